namespace TwoStage.Tests;

/// <summary>What the tool concludes from trials that break its assumptions or sit at a boundary.</summary>
public class VerdictTests
{
    private const string Salvaged = "arm,time,event,stage2,stage2_time|a,3,1,x,5|a,8,1,x,2|a,9,0,y,2|a,6,1,y,1|a,7,1,,";

    private static readonly string Relapses = InRepository("examples/data/simulated-relapses.csv");

    private static string Table(string header, IEnumerable<string> rows) => string.Join('|', rows.Prepend(header));

    private static string Counts(params (string Arm, int Events, int Patients)[] groups) =>
        Table(
            "arm,outcome",
            groups.SelectMany(group =>
                Enumerable.Range(0, group.Patients).Select(k => $"{group.Arm},{(k < group.Events ? 1 : 0)}")
            )
        );

    private static string Words(Run run) =>
        string.Join(' ', run.Output.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries));

    private static string Words(string table, string flags) =>
        Words(
            Pipe(System.Text.Encoding.UTF8.GetBytes(table.Replace('|', '\n')), ["analyze", "-", .. flags.Split(' ')])
        );

    private static IEnumerable<string?> Codes(Run run) => run.Rows("warnings").Select(row => (string?)row["code"]);

    [Fact]
    public void A_margin_with_no_direction_gives_no_bare_verdict()
    {
        var harm = Counts(("control", 45, 300), ("new", 90, 300));
        const string margin = "--reference control --margin 0.1";
        Assert.Contains("direction-assumed", Codes(On(harm, $"analyze {margin}")));
        Assert.StartsWith(
            "Findings Non-inferiority of new to control depends on which way is better",
            Words(harm, margin)
        );
        Assert.Contains(
            "new is not shown to be non-inferior to control, taking a lower chance",
            Words(harm, $"{margin} --best lowest")
        );
    }

    [Theory]
    [InlineData("incidence=0.1", "incidence")]
    [InlineData("time-lost=1", "time-lost")]
    [InlineData("hazard-ratio=1.3", "hazard")]
    public void With_competing_risks_fewer_events_are_better_whichever_end_is_called_best(
        string margin,
        string estimand
    )
    {
        foreach (var best in new[] { "highest", "lowest" })
        {
            var flags =
                $"--event-value relapse --competing-value death --times 24 --horizon 24 --reference reduced/observe --format json --margin {margin} --best {best}";
            var row = Call(["analyze", Relapses, .. flags.Split(' ')]).Rows("non_inferiority").First();
            Assert.Equal(
                ("full/maintain", estimand, "non-inferior"),
                ((string?)row["group"], (string?)row["estimand"], (string?)row["verdict"])
            );
            Assert.True((double)row["limit"]! > (double)row["estimate"]!);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --bootstrap 50")]
    public void Groups_in_which_all_succeed_are_not_shown_to_be_alike(string flags) =>
        Assert.Contains(
            "not shown to be non-inferior to old, taking a higher chance of the outcome as better: the difference in chance of the outcome was 0.000 (95% CI -0.288 to 0.288)",
            Words(Counts(("new", 10, 10), ("old", 10, 10)), $"--reference old --margin 0.05 --best highest{flags}")
        );

    [Fact]
    public void Cost_effectiveness_warns_where_pooling_unlike_arms_decides_it()
    {
        var rows = Enumerable
            .Range(0, 200)
            .Select(k => $"{k / 100},{(k % 100 < 40 + 20 * (k / 100) ? "m" : "o")},0,1,1,{1000 * (k / 100) + k % 5}");
        Assert.Contains(
            "arms-unbalanced",
            Codes(
                On(
                    Table("arm,stage2,stage2_time,time,event,cost", rows),
                    "cost-effectiveness --compare stage2 --willingness 1"
                )
            )
        );
    }

    [Fact]
    public void A_margin_on_incidence_needs_competing_risks() =>
        On("arm,time,event|a,1,1|b,2,1", "analyze --reference a --times 1 --margin incidence=0.1")
            .IsRefusalNaming("--margin", "competing risks");

    [Theory]
    [InlineData("PFS", true)]
    [InlineData("progression-free-survival", true)]
    [InlineData("OS", false)]
    [InlineData("Overall_Survival_(months)", false)]
    [InlineData("time-to-death", false)]
    public void Only_an_event_that_is_not_death_may_precede_a_randomization(string endpoint, bool accepted)
    {
        var named = On(Salvaged, $"analyze --endpoint {endpoint}");
        var stated = On(
            Table(
                "arm,time,event,stage2,stage2_time,PARAM",
                Salvaged.Split('|').Skip(1).Select(row => $"{row},{endpoint}")
            )
        );
        foreach (var run in new[] { named, stated })
        {
            if (accepted)
            {
                Assert.Contains("gate-after-event", Codes(run));
                Assert.Equal(
                    On(Salvaged.Replace("x,5", ",")).Json["estimates"]!.ToJsonString(),
                    run.Json["estimates"]!.ToJsonString()
                );
            }
            else
            {
                run.IsRefusalNaming("--endpoint");
            }
        }
    }

    [Fact]
    public void Censoring_by_path_needs_the_times_of_the_randomizations() =>
        On("time,event,stage2|3,1,x|4,0,y", "analyze --censoring-model path")
            .IsRefusalNaming("--censoring-model", "--stage2-time");

    [Fact]
    public void The_findings_withdraw_a_difference_that_its_cross_check_does_not_show()
    {
        var run = Call("analyze", InRepository("examples/data/designs/short-follow-up.csv"));
        Assert.Contains("an apparent one does not survive the repeated analysis", Words(run));
        Assert.Contains("--censoring-model path", run.Errors);
        var analysis = IO.TrialReader.Read(InRepository("examples/data/designs/short-follow-up.csv")).Analyze();
        Assert.All(analysis.CrossChecks, row => Assert.Equal("censoring-by-path", row.Doubt));
        Assert.Contains(analysis.CrossChecks, row => row.Contrast is { AdjustedLower: < 0, AdjustedUpper: > 0 });
    }

    [Fact]
    public void A_covariate_that_differs_between_the_arms_draws_a_warning()
    {
        var rows = Enumerable.Range(0, 60).Select(k => $"{k % 2},{k % 7},{k % 11 + 8 * (k % 2)},{k % 5}");
        var messages = On(Table("arm,outcome,later,age", rows), "analyze --covariates later,age")
            .Rows("warnings")
            .Where(row => (string?)row["code"] == "covariate-unbalanced");
        Assert.StartsWith("later differs", (string?)Assert.Single(messages)["message"]);
    }

    [Fact]
    public void Covariates_change_a_cost_effectiveness_analysis()
    {
        // Within each age, the arms cost the same.
        var rows = Enumerable
            .Range(0, 80)
            .Select(k => (Arm: k % 2, Age: k % 10 + (k < 20 ? 4 * (k % 2) : 0)))
            .Select(one => $"{one.Arm},1,1,{one.Age},{100 * one.Age}");
        double Gap(string flags) =>
            (double)
                On(Table("arm,time,event,age,cost", rows), $"cost-effectiveness{flags}")
                    .Rows("contrasts")
                    .First(row => (string?)row["estimand"] == "cost")["estimate"]!;
        Assert.Equal(200, Gap(""), 1e-9);
        Assert.InRange(Gap(" --covariates age"), -20, 20);
    }

    [Fact]
    public void Strata_whose_values_hold_a_plus_stay_apart()
    {
        double Statistic(string weak, string strong)
        {
            var rows = Enumerable
                .Range(0, 40)
                .Select(k =>
                    $"{k % 2},{(k < 20 ? $"{weak},{strong}" : $"{strong},{weak}")},{1 + k * 7 % 20 + k / 20 * 9},1"
                );
            return (double)
                On(Table("arm,er,pr,time,event", rows), "analyze --strata er,pr")
                    .Rows("tests")
                    .First(row => (string?)row["test"] == "log-rank")["statistic"]!;
        }

        Assert.Equal(Statistic("weak", "strong"), Statistic("+", "++"), 1e-12);
    }

    [Fact]
    public void A_covariate_that_the_strata_explain_is_left_out_of_a_hazard_ratio()
    {
        Run Adjusted(string covariates) =>
            Call(
                "analyze",
                ExampleTrial,
                "--strata",
                "age_group",
                "--covariates",
                covariates,
                "--adjust-hazard-ratios",
                "--format",
                "json"
            );
        static double Ratio(Run run) =>
            (double)run.Rows("contrasts").First(row => (string?)row["measure"] == "hazard-ratio")["estimate"]!;
        Assert.Equal(Ratio(Adjusted("age")), Ratio(Adjusted("age_group,age")), 1e-9);
        Assert.Contains("covariate-dropped", Codes(Adjusted("age_group,age")));
    }

    [Theory]
    [InlineData("time,event", "--bootstrap 40", "estimates", "upper")]
    [InlineData("outcome,ignored", "--bootstrap 40", "estimates", "upper")]
    [InlineData("time,event", "--randomization-test 99", "tests", "p_randomization")]
    public void Row_order_changes_no_seeded_result(string columns, string flags, string table, string field)
    {
        var rows = Enumerable
            .Range(0, 40)
            .Select(k => $"{k % 2},{"xy"[k * 3 % 7 % 2]},{1 + k % 3},{(k % 5 > 0 ? 1 : 0)}")
            .ToList();
        IEnumerable<double?> Found(IEnumerable<string> ordered) =>
            On(Table($"arm,stage2,{columns}", ordered), $"analyze {flags}")
                .Rows(table)
                .Select(row => (double?)row[field]);
        Assert.Equal(Found(rows), Found(Enumerable.Reverse(rows)));
    }
}
