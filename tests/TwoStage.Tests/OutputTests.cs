using System.Text;
using System.Xml.Linq;
using TwoStage.Cli;

namespace TwoStage.Tests;

public class OutputTests
{
    [Fact]
    public void Text_from_a_file_stays_text()
    {
        var file = Encoding.UTF8.GetBytes("arm,time,event\n<b>A&B</b>,1,1\n=1+1,2,1\n\u001B[31mred,3,1\n");
        using var folder = new Folder();
        var table = Pipe(file, "analyze", "-", "--report", folder["report.html"], "--figures", folder["figures"]);
        Assert.DoesNotContain('\u001B', table.Output + table.Errors);
        Assert.DoesNotContain("<b>A&B", File.ReadAllText(folder["report.html"]));
        Assert.Contains("<b>A&B</b>", XDocument.Load(folder["figures/curves.svg"]).Root!.Value);
        Assert.Contains("estimates,'=1+1,", Pipe(file, "analyze", "-", "--format", "csv").Output);
    }

    [Fact]
    public void The_input_is_never_overwritten()
    {
        using var folder = new Folder();
        File.Copy(ExampleTrial, folder["trial.csv"]);
        Call("analyze", folder["trial.csv"], "--out", folder["./trial.csv"]).IsRefusalNaming("--out", "input");
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(folder["link"], folder.Path);
            Call("analyze", folder["trial.csv"], "--report", folder["link/trial.csv"])
                .IsRefusalNaming("--report", "input");
        }

        Assert.Equal(File.ReadAllText(ExampleTrial), File.ReadAllText(folder["trial.csv"]));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new Folder();
        File.WriteAllText(folder["out.txt"], "old");
        Assert.Throws<IOException>(() => OutputFile.Write(folder["out.txt"], writer =>
            {
                writer.Write(new string('x', 200_000));
                throw new IOException("No space left on device");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Theory]
    [InlineData("study prognostic --n 60 --replicates 30 --bands --quantiles 0.3 --times 0.5")]
    [InlineData("study huang-lovato --n 30 --replicates 30 --set groups=3")]
    public void One_seed_gives_one_result_on_any_number_of_threads(string command)
    {
        string With(string flags) => Call($"{command} --format json {flags}".Split(' ')).Output;
        Assert.Equal(With("--threads 1"), With("--threads 3"));
        Assert.NotEqual(With("--threads 1"), With("--seed 2"));
    }

    [Theory]
    [InlineData("wahed-tsiatis", "analyze")]
    [InlineData("feng-wahed", "analyze")]
    [InlineData("prognostic", "analyze --covariates V1 --stage2-covariates V2")]
    [InlineData("consent", "analyze --consent-model logistic")]
    [InlineData("laan-hubbard", "quality --utility TOX=0,TWiST=1")]
    [InlineData("observational", "quality --covariates W --propensity --censoring-model cox")]
    [InlineData("huang-lovato", "mark-test")]
    public void A_simulated_trial_is_read_with_no_column_flags(string scenario, string command) =>
        Assert.NotNull(
            On(Call("simulate", scenario, "--n", "200").Output, command).Rows("estimates").First()["estimate"]
        );

    [Theory]
    [InlineData(0, "do not show a difference")]
    [InlineData(30, "higher for b than for a")]
    public void The_findings_claim_only_what_the_interval_supports(int gap, string words)
    {
        var patients = Enumerable
            .Range(0, 60)
            .Select(k => new Patient
            {
                Arm = k % 2 == 0 ? "a" : "b",
                Time = k + 1 + (k % 2 * gap),
                Died = true,
            });
        Assert.Contains(words, Trial.From(patients).Analyze().Findings()[0]);
    }

    [Fact]
    public void A_report_of_twelve_large_regimes_is_small()
    {
        var columns = Scenario.Prognostic.Simulate(30_000);
        var trial = Trial.FromColumns(
            columns with
            {
                Arm = [.. Enumerable.Range(0, 30_000).Select(row => $"arm {row % 6}")],
            }
        );
        using var page = new StringWriter();
        trial.Analyze(new() { Estimators = [Estimator.Wkm] }).WriteReport(page);
        Assert.Equal(12, trial.Regimes.Count);
        Assert.InRange(page.ToString().Length, 100_000, 2_000_000);
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("quality")]
    [InlineData("cost")]
    [InlineData("mark-test")]
    [InlineData("simulate")]
    [InlineData("study")]
    public void Help_shows_an_example(string command) =>
        Assert.Contains($"Example:\n  twostage {command} ", Call(command, "--help").Output);
}
