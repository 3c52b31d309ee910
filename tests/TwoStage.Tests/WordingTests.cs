using System.Security.Cryptography;
using System.Text.RegularExpressions;
using TwoStage.IO;

namespace TwoStage.Tests;

/// <summary>Every sentence is true of the endpoint, the estimand and the model that were used.</summary>
public class WordingTests
{
    private static string Findings(params string[] args) =>
        string.Join(' ', Call([.. args, "--format", "json"]).Rows("findings").Select(row => (string?)row["text"]));

    /// <summary>All the words of a report, with those of its figures.</summary>
    private static string Page(params string[] args)
    {
        using var folder = new Folder();
        var run = Call([.. args, "--report", folder["report.html"]]);
        Assert.True(run.Status == 0, run.Errors);
        return System.Net.WebUtility.HtmlDecode(Regex.Replace(File.ReadAllText(folder["report.html"]), "<[^>]*>", " "));
    }

    [Theory]
    [InlineData("Time to First Rash (days)", "restricted mean time to first rash", "Freedom from rash", "rate of rash")]
    [InlineData("recurrence", "Median time to recurrence", "Freedom from recurrence", "free of recurrence")]
    [InlineData(
        "PROGRESSION FREE SURVIVAL",
        "mean progression free survival",
        "Progression free survival by",
        "rate of the event"
    )]
    [InlineData("PFS", "mean PFS", "PFS by regime", "events")]
    [InlineData("Crohn's Flare", "time to Crohn's flare", "Freedom from Crohn's flare", "events")]
    [InlineData(
        "Duration of Response",
        "mean duration of response",
        "Event-free rate (duration of response)",
        "events"
    )]
    public void An_endpoint_is_named_and_never_called_death(string name, params string[] phrases)
    {
        var page = Page(
            "analyze",
            ExampleTrial,
            "--endpoint",
            name,
            "--subgroup",
            "age_group",
            "--times",
            "1,365",
            "--bands"
        );
        Assert.All(phrases, phrase => Assert.Contains(phrase, page));
        Assert.DoesNotMatch("death|died|alive", page);
    }

    [Theory]
    [InlineData("cost-effectiveness", "event-free time")]
    [InlineData("cost", "nothing after that event is counted")]
    [InlineData("mark-test", "times to the event")]
    public void Every_command_on_a_file_takes_the_endpoint(string command, string phrase)
    {
        var page = Page(command, command == "mark-test" ? ExampleTrial : ExampleCosts, "--endpoint", "rash");
        Assert.Contains(phrase, page);
        Assert.DoesNotMatch(@"\d deaths|life year|survival times", page);
    }

    [Fact]
    public void A_category_is_named_once_among_the_covariates() =>
        Assert.Contains("adjusted for age_group.", Findings("analyze", ExampleTrial, "--covariates", "age_group"));

    [Theory]
    [InlineData("-1,")]
    [InlineData("99,")]
    [InlineData("0,0")]
    public void A_numeric_filler_without_a_time_is_no_treatment(string filler) =>
        Assert.Equal(
            ["all/1", "all/2"],
            On($"time,event,stage2,stage2_time|5,1,1,2|6,1,2,2|7,1,1,3|8,1,2,3|3,1,{filler}|9,1,{filler}")
                .Rows("regimes")
                .Select(row => (string?)row["group"])
        );

    [Fact]
    public void Overall_survival_counts_deaths() =>
        Assert.Matches(
            "(?s)mean overall survival.*deaths.*death rate",
            Page("analyze", ExampleTrial, "--endpoint", "OS")
        );

    [Fact]
    public void A_word_for_the_event_names_it_and_so_does_a_plans_endpoint()
    {
        Assert.DoesNotMatch(
            "deaths|death rate|alive",
            Page("analyze", InRepository("examples/data/simulated-relapses.csv"), "--event-value", "relapse")
        );
        Assert.DoesNotMatch(
            "[Dd]eath|alive",
            Page("power", InRepository("examples/plans/responders.yaml"), "--replicates", "0", "--endpoint", "relapse")
        );
        Assert.Contains("relapse\\u0002", Page("analyze", ExampleTrial, "--endpoint", "relapse\u0002"));
    }

    [Fact]
    public void Competing_causes_are_counted_apart()
    {
        var run = On(
            "arm,time,event|a,1,relapse|a,2,death|a,3,death|a,4,0|b,1,relapse|b,2,relapse|b,4,0",
            "analyze --event-value relapse --competing-value death"
        );
        Assert.Equal(
            [(3, 1, 2), (2, 2, 0)],
            run.Rows("arms").Select(row => ((int)row["deaths"]!, (int)row["events"]!, (int)row["competing_events"]!))
        );
        Assert.Contains("time lost to relapse", run.Json["findings"]!.ToJsonString());
    }

    [Theory]
    [InlineData("--covariates age --adjust-hazard-ratios", "The adjusted hazard ratio was", "adjusted for age.")]
    [InlineData(
        "--covariates age --strata age_group",
        "without covariates and stratified by age_group",
        "adjusted restricted mean"
    )]
    [InlineData("--compare stage2", "after the second randomization", "Only the 333 patients")]
    [InlineData("--consent-model constant", "(had everyone consented)", "those who refused would have fared")]
    public void The_findings_say_which_question_they_answer(string flags, params string[] phrases)
    {
        var (asked, plain) = (
            Findings(["analyze", ExampleTrial, .. flags.Split(' ')]),
            Findings("analyze", ExampleTrial)
        );
        Assert.All(phrases, phrase => Assert.Equal((true, false), (asked.Contains(phrase), plain.Contains(phrase))));
    }

    [Fact]
    public void A_subgroups_row_counts_those_who_followed_either_regime_once()
    {
        var row = Call("analyze", ExampleTrial, "--subgroup", "age_group", "--format", "json")
            .Rows("subgroups")
            .Where(row => (string?)row["subgroup"] == "under 65" && (string?)row["versus"] == "intensive/maintain")
            .DistinctBy(row => (string?)row["group"])
            .ToDictionary(row => (string)row["group"]!);
        var young = File.ReadLines(ExampleTrial)
            .Select(line => line.Split(','))
            .Where(cells => cells[10] == "under 65")
            .ToList();
        void Holds(string group, Predicate<string[]> counted) =>
            Assert.Equal(
                (young.FindAll(counted).Count, young.FindAll(counted).Count(cells => cells[3] == "1"), "age_group"),
                ((int)row[group]["patients"]!, (int)row[group]["events"]!, (string)row[group]["column"]!)
            );
        Holds("intensive/observe", cells => cells[1] == "intensive");
        Holds("standard/maintain", cells => cells[7] != "observe");
    }

    [Fact]
    public void Categories_are_what_words_would_be()
    {
        static string Table(string mark) =>
            "arm,outcome,race|"
            + string.Join(
                '|',
                Enumerable.Range(0, 90).Select(k => $"{k % 2},{(k % 3 == 1 ? 5 : 0) + (k * k % 7)},{mark}{k % 3}")
            );
        double Error(Run run) => (double)run.Rows("estimates").First()["se"]!;
        var coded = On(Table(""), "analyze --covariates race --categories race --baseline race");
        Assert.Equal(Error(On(Table("r"), "analyze --covariates race")), Error(coded), 12);
        Assert.True(Error(coded) < Error(On(Table(""), "analyze --covariates race")));
        Assert.Equal(["0", "1", "2"], coded.Rows("baseline").Select(row => (string?)row["level"]).Distinct());
        Assert.Contains("[option-unused]", On(Table(""), "analyze --categories outcome").Errors);
        On(Table(""), "analyze --categories ecog").IsRefusalNaming("--categories", "ecog");
    }

    [Theory]
    [InlineData(
        "analyze",
        "--times 365.25,730.5 --margin mean=30.4375 --reference standard/observe --subgroup age_group --bands",
        "--times 12,24 --margin mean=1 --reference standard/observe --subgroup age_group --bands"
    )]
    [InlineData("quality", "--times 182.625,365.25", "--times 6,12")]
    public void Days_shown_as_months_read_as_months_would(string command, string inDays, string inMonths)
    {
        using var folder = new Folder();
        var lines = File.ReadAllLines(ExampleTrial).Select(line => line.Split(',')).ToList();
        string Month(string cell, int k) =>
            cell.Length > 0 && lines[0][k].EndsWith("time", StringComparison.Ordinal)
                ? FormattableString.Invariant($"{int.Parse(cell) / 30.4375}")
                : cell;
        File.WriteAllLines(
            folder["months.csv"],
            lines.Select((cells, row) => string.Join(',', row == 0 ? cells : cells.Select(Month)))
        );

        // Converted times have three figures, so the numbers are compared to that, from the results to the methods.
        static double[] Numbers(string page) =>
            [
                .. Regex
                    .Matches(
                        page[
                            page.IndexOf("Findings", StringComparison.Ordinal)..page.IndexOf(
                                "How the data were understood",
                                StringComparison.Ordinal
                            )
                        ],
                        @"\d+(\.\d+)?"
                    )
                    .Select(found => double.Parse(found.Value, System.Globalization.CultureInfo.InvariantCulture)),
            ];
        var shown = Numbers(
            Page([
                command,
                ExampleTrial,
                "--time-unit",
                "days",
                "--show-unit",
                "months",
                "--horizon",
                "730.5",
                .. inDays.Split(' '),
            ])
        );
        var direct = Numbers(
            Page([command, folder["months.csv"], "--time-unit", "months", "--horizon", "24", .. inMonths.Split(' ')])
        );
        Assert.Equal(direct, shown, (a, b) => Math.Abs(a - b) <= 0.005 * a);
    }

    [Fact]
    public void The_unit_that_is_shown_changes_no_table_and_needs_the_files_own()
    {
        string[] plain = ["analyze", ExampleTrial, "--time-unit", "days", "--times", "1", "--format", "json"];
        var shown = Call([.. plain, "--show-unit", "weeks"]);
        Assert.Equal(Call(plain).Json["contrasts"]!.ToJsonString(), shown.Json["contrasts"]!.ToJsonString());
        Assert.Contains("by 0.143 weeks", shown.Errors);
        Call("analyze", ExampleTrial, "--show-unit", "months").IsRefusalNaming("--show-unit", "--time-unit");
    }

    [Fact]
    public void Warnings_use_the_names_of_treatments() =>
        Assert.Contains(
            "“Drug, then Surgery”: one patient, on 'Surgery'",
            On("arm,outcome,stage2|1,1,x|1,2,y|1,3,y|1,5,y|1,4,", "analyze --label 1=Drug --label x=Surgery").Errors
        );

    [Fact]
    public void A_run_records_every_input()
    {
        using var folder = new Folder();
        File.WriteAllLines(folder["sex.csv"], Enumerable.Range(1, 500).Select(id => $"{id},F").Prepend("id,sex"));
        static string Sum(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));
        string[] args = ["analyze", ExampleTrial, "--join", folder["sex.csv"], "--title", "Main analysis"];
        var run = Call([.. args, "--format", "json"]).Rows("run").Single();
        Assert.Equal(
            (Sum(ExampleTrial), Sum(folder["sex.csv"])),
            ((string?)run["sha256"], (string?)run["join_sha256"])
        );
        Assert.Contains("--title 'Main analysis'", (string?)run["command"]);
        Assert.Matches($"(?s)^\\s*Main analysis.*{Sum(ExampleTrial)}.*{Sum(folder["sex.csv"])}", Page(args));

        var plan = InRepository("examples/plans/responders.yaml");
        Assert.Equal(
            Sum(plan),
            (string?)Call("study", plan, "--replicates", "2", "--format", "json").Rows("run").Single()["sha256"]
        );
    }

    [Fact]
    public void Numbers_are_rounded_as_clinical_tables_are()
    {
        Assert.Equal(
            ["61.3", "-3", "0.29", "0.00"],
            new[] { Format.Fixed(61.25, 1), Format.Fixed(-2.5, 0), Format.Fixed(0.285, 2), Format.Fixed(-0.001, 2) }
        );
        Assert.Equal(["0%", "<1%", "13%", ">99%", "100%"], new[] { 0, 0.004, 0.125, 0.996, 1 }.Select(Format.Share));
        Assert.Equal(
            ["0.0004 to 0.100", "-0.04 to 0", "3e-9 to 1.00"],
            new[] { Format.Range(0.0004, 0.1, 3), Format.Range(-0.04, 0, 0), Format.Range(3e-9, 1, 2) }
        );
    }

    [Fact]
    public void A_protocol_has_the_hazard_ratio_of_its_plan()
    {
        var run = On(
            "version: 1|follow-up: 20|arms:|  a: {survival: {median: 9}}|  b: {survival: {median: 12}}",
            "power --replicates 0"
        );
        Assert.Equal(9.0 / 12, (double)run.Rows("hazard_ratios").Single()["hazard_ratio"]!, 0.002);
        var page = Page(
            "power",
            InRepository("examples/plans/responders.yaml"),
            "--replicates",
            "0",
            "--time-unit",
            "months"
        );
        Assert.All(
            [
                "a median of 48 months on maintain",
                "(hazard ratio 0.50 for maintain)",
                "imply hazard ratios, against standard/observe",
            ],
            phrase => Assert.Contains(phrase, page)
        );
        Assert.DoesNotContain("takes over", page);
    }

    [Fact]
    public void Each_row_of_a_table_of_sizes_has_its_own_aim()
    {
        const string Plan =
            "version: 1|arms:|  a: {outcome: {mean: 9, sd: 4}}|  b: {outcome: {mean: 5, sd: 4}}|  c: {outcome: {mean: 4, sd: 4}}";
        var findings = On(Plan, "power --replicates 0 --aim best --margin 3 --set b.mean=5,8")
            .Rows("findings")
            .Select(row => (string)row["text"]!);
        Assert.Collection(
            findings,
            first => Assert.Matches("^With b.mean=5, .* namely b and c,", first),
            second => Assert.Matches("^With b.mean=8, .* namely c,", second)
        );
    }
}
