using System.Text;
using TwoStage.IO;

namespace TwoStage.Tests;

/// <summary>Files that could be taken for something that they are not.</summary>
public class MisreadingTests
{
    private const string Plan = "version: 1|arms:|  a: {survival: {median: 9}}|  b: {survival: {median: 12}}|";

    private static Run Joined(string ids, string others)
    {
        using var folder = new Folder();
        File.WriteAllLines(
            folder["arms.csv"],
            others.Split(' ').Select((id, k) => $"{id},{(char)('A' + k)}").Prepend("id,arm")
        );
        return On(
            "id,time,event|" + string.Join('|', ids.Split(' ').Select((id, k) => $"{id},{k + 1},1")),
            $"analyze --join {folder["arms.csv"]}"
        );
    }

    [Theory]
    [InlineData("100000 1", "001 1e+05")]
    [InlineData("1.10 1.1", "1.1 1.10")]
    [InlineData("b-2 7.0", "7 B-2")]
    public void Identifiers_match_as_text_or_else_as_numbers(string ids, string others) =>
        Assert.Equal(
            [2, 1],
            Joined(ids, others)
                .Rows("estimates")
                .Where(row => (string?)row["estimand"] == "quantile")
                .Select(row => (double)row["estimate"]!)
        );

    [Theory]
    [InlineData("1.10 1.1", "1.1 2", "1.10")]
    [InlineData("1.1 1.10", "1.1 2", "1.10")]
    [InlineData("1.100 2", "1.1 1.10 2", "1.100")]
    [InlineData("12345678901234567 2", "12345678901234568 2", "12345678901234567")]
    public void Numbers_that_are_not_one_to_one_match_nobody(string ids, string others, string lost) =>
        Joined(ids, others).IsRefusalNaming($"'{lost}'");

    [Theory]
    [InlineData("202011", "202101")]
    [InlineData("2020.11", "2021.01")]
    [InlineData("112020", "122020")]
    [InlineData("201130", "201215")]
    [InlineData("30112020", "30122020")]
    public void The_digits_of_a_date_are_not_subtracted_as_days(string from, string to) =>
        On($"dx,last,event|{from},{to},1|{from},{to},1", "analyze --origin dx --time last")
            .IsRefusalNaming("dx", "2020-12-21");

    [Fact]
    public void An_event_may_be_written_as_numpy_writes_it() =>
        Assert.Equal(1, (int)On("time,event|1,1.000000000000000000e+00|2,0.0e+00").Rows("arms").Single()["events"]!);

    [Fact]
    public void Julian_days_are_days() =>
        Assert.Equal(30, On("dx,last,event|2459000,2459030,1", "analyze --origin dx --time last").Estimate("quantile"));

    [Theory]
    [InlineData("subject", "", true)]
    [InlineData("Record ID", "", true)]
    [InlineData("subject", " --ignore subject", false)]
    [InlineData("STUDYID", "", false)]
    public void A_row_for_each_visit_is_noticed(string header, string flags, bool warns)
    {
        var run = On($"{header},outcome|1,1|1,2|2,3|2,5|3,4|3,9", "analyze" + flags);
        Assert.Equal(warns, run.Errors.Contains("[repeated-patients]"));
        Assert.Equal(warns, run.Json["findings"]!.ToJsonString().Contains("several rows for a patient"));
    }

    [Fact]
    public void Odd_characters_neither_crash_nor_pass_into_csv()
    {
        var run = Pipe(
            Encoding.UTF8.GetBytes("arm,time,event\na\uFFFE,1,1\nb\u001B[2J,2,1\n"),
            "analyze",
            "-",
            "--format",
            "csv"
        );
        Assert.Contains("b\\u001B[2J", run.Output);
        Assert.DoesNotContain(run.Output, letter => letter is (< ' ' and not '\n') or '\uFFFE');
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200_000)]
    public void Zeros_may_follow_a_whole_gzip_file(int zeros)
    {
        var whole = MadeFiles.Gzip("time,event\n1,1\n3,1\n"u8.ToArray());
        Assert.Equal(2, On([.. whole, .. new byte[zeros]]).Estimate("restricted-mean"));
        On([.. whole[..^10], .. new byte[zeros]]).IsRefusalNaming("cut short");
        On([.. whole, .. new byte[zeros], .. whole]).IsRefusalNaming("damaged");
    }

    [Fact]
    public void A_filler_code_is_no_second_treatment()
    {
        static string Table(string filler, string time) =>
            "arm,time,event,stage2,stage2_time,response|"
            + string.Join(
                '|',
                File.ReadLines(ExampleTrial)
                    .Skip(1)
                    .Take(120)
                    .Select(line => line.Split(','))
                    .Select(cells =>
                        $"{cells[1]},{cells[2]},{cells[3]},{(cells[7] == "" ? $"{filler},{time},0" : $"{cells[7]},{cells[8]},1")}"
                    )
            );
        foreach (var command in new[] { "analyze", "analyze --compare stage2" })
        {
            foreach (var run in new[] { On(Table("none", ""), command), On(Table("none", "0"), command) })
            {
                Assert.Equal(
                    On(Table("", ""), command).Estimate("restricted-mean"),
                    run.Estimate("restricted-mean"),
                    8
                );
                Assert.DoesNotContain("wrong", run.Errors);
            }
        }
    }

    [Fact]
    public void A_file_with_no_time_is_pointed_to_the_outcome()
    {
        var run = On("arm,severity|a,1");
        run.IsRefusalNaming("--outcome");
        Assert.DoesNotContain("'severity'", run.Errors);
    }

    [Fact]
    public void A_plan_is_read_as_people_and_programs_write_it()
    {
        const string Size = "power --replicates 0";
        Assert.Equal(
            On(Plan, Size).Json["sample_size"]!.ToJsonString(),
            On(Plan + "dropout: null|accrual: ~|follow-up:", Size).Json["sample_size"]!.ToJsonString()
        );
        On(Plan + "  c: null", Size).IsRefusalNaming("line 5");
        On(Plan.Replace("  b:", "\tb:"), Size).IsRefusalNaming("line 4", "tab");
        On("version: 1|accrual: 3|\tfollow-up: 2", Size).IsRefusalNaming("line 3", "tab");
        var western = CodePagesEncodingProvider
            .Instance.GetEncoding(1252)!
            .GetBytes(Plan.Replace("a:", "œ:").Replace('|', '\n'));
        Assert.Equal("œ", PlanFile.ReadStream(new MemoryStream(western), "plan").Plan.Arms[0].Name);
    }

    [Fact]
    public void A_plan_with_a_name_that_means_missing_opens_but_writes_no_trial()
    {
        var plan = Plan.Replace("  a:", "  NA:");
        Assert.Contains("[missing-word]", On(plan, "power --replicates 0").Errors);
        Pipe(Encoding.UTF8.GetBytes(plan.Replace('|', '\n')), "simulate", "-").IsRefusalNaming("'NA'");
    }
}
