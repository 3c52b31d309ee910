using TwoStage.Planning;

namespace TwoStage.Tests;

public class PlanTests
{
    private const string TwoArms = "version: 1|arms:|  a: {outcome: {mean: 0, sd: 1}}|  b: {outcome: {mean: 1, sd: 1}}";
    private const string Staged =
        "version: 1|follow-up: 20|arms:|  a:|    survival: {median: 9}|    classes:|      responders:|        share: 0.5|        at: 2|        options:|          x: {survival: {median: 30}}|          y: {survival: {median: 10}}";
    private static readonly PowerOptions Formula = new() { Replicates = 0 };

    public static TheoryData<string> Starters() => [.. PlanFile.Starters];

    [Fact]
    public void A_stored_plan_of_version_1_keeps_its_meaning()
    {
        var timed = PlanFile.Read(InRepository("tests/TwoStage.Tests/Released/plan-version-1.yaml")).Plan;
        static PlanOption Option(string name, Duration life, double? probability = null) =>
            new()
            {
                Name = name,
                Prognosis = Prognosis.Survival(life),
                Probability = probability,
            };
        var inCode = new Plan
        {
            Accrual = 20,
            FollowUp = 10,
            Dropout = Duration.OfSurvival(12, 0.9),
            Arms =
            [
                new()
                {
                    Name = "new",
                    Probability = 2.0 / 3,
                    Prognosis = Prognosis.Survival(Duration.OfMedian(8, shape: 2)),
                    Classes =
                    [
                        new()
                        {
                            Name = "complete",
                            Share = 0.5,
                            At = Duration.Exactly(4),
                            Options =
                            [
                                Option("keep", Duration.OfRate(0.05), 0.6),
                                Option("stop", Duration.Piecewise([2], [0.2, 0.1])),
                            ],
                        },
                        new()
                        {
                            Name = "partial",
                            Share = 0.25,
                            At = Duration.OfMedian(3),
                            Prognosis = Prognosis.Survival(Duration.OfMedian(6)),
                        },
                    ],
                },
                new() { Name = "old", Prognosis = Prognosis.Survival(Duration.OfMedian(5, shape: 2)) },
            ],
        };
        var sizing = timed.Size(Formula with { Patients = 300 });
        Assert.Equal(inCode.Size(Formula).FormulaPatients, timed.Size(Formula).FormulaPatients);
        Assert.Equal(
            Math.Pow(0.5, 4),
            sizing.TrueValues.Single(value => value is { Group: "old", At: 10, Estimand: "survival" }).Value!.Value,
            1e-12
        );
        Assert.Equal(
            200 * 0.5 * 0.6 * Math.Pow(0.5, 0.25) * Math.Pow(0.9, 1.0 / 3),
            sizing.Arms[0].Children[0].Children[0].Patients,
            0.02
        );

        var measured = PlanFile.Read(InRepository("tests/TwoStage.Tests/Released/plan-version-1.json")).Plan;
        Assert.Equal(0.2, measured.Missing);
        Assert.Equal(
            [("a", 1.0), ("b/x", 4.0)],
            measured.Size(Formula).TrueValues.Select(value => (value.Group, value.Value!.Value))
        );
    }

    [Theory]
    [MemberData(nameof(Starters))]
    public void A_starter_plan_sizes_an_ordinary_trial_without_a_warning(string design)
    {
        var run = On(Call("plan", design).Output, "power --replicates 0");
        Assert.InRange((int)run.Rows("sample_size").Single()["n"]!, 100, 400);
        Assert.Equal(["not-simulated"], run.Rows("warnings").Select(row => (string?)row["code"]));
    }

    [Theory]
    [InlineData("mean: 1", "maen: 1", "line 4|'maen'|Did you mean 'mean'")]
    [InlineData("  b:", "  a:", "line 4|twice|line 3")]
    [InlineData("  b:", "  A:", "line 4|reads as 'a'")]
    [InlineData("version: 1", "version: 2|phase: 3", "version 2|later TwoStage")]
    [InlineData("version: 1|", "", "no 'version'")]
    [InlineData("mean: 1, sd: 1", "mean: 1, sd: 0", "line 4|above 0")]
    [InlineData("mean: 1, sd: 1", "mean: 1", "line 4|{mean, sd}")]
    [InlineData("mean: 1, sd: 1", "chance: 0.5", "line 4|another kind")]
    [InlineData("mean: 1,", "mean: 10%,", "line 4|plain number")]
    [InlineData("mean: 1,", "mean: .inf,", "line 4|plain number")]
    [InlineData("mean: 1,", "mean: 0,", "a and b do not differ")]
    [InlineData("arms:", "dropout: {median: 9}|arms:", "line 2|missing")]
    [InlineData("  b: {", "  b: {probability: 1, ", "line 4|leaves nothing")]
    [InlineData("sd: 1}}|  b", "sd: 1}|  b", "not YAML")]
    [InlineData("  b:", "---|  b:", "second document")]
    [InlineData("{mean: 1, sd: 1}", "*other", "line 4|&other")]
    public void A_slip_in_a_measured_plan_is_refused_with_its_line(string sound, string slip, string words) =>
        On(TwoArms.Replace(sound, slip), "power").IsRefusalNaming(words.Split('|'));

    [Theory]
    [InlineData("share: 0.5", "share: 60", "line 8|from 0 to 1")]
    [InlineData("      responders:", "      other: {share: 0.7}|      responders:", "line 9|add up to 1.2")]
    [InlineData("{median: 9}", "{median: -9}", "line 5|above 0")]
    [InlineData("{median: 9}", "9", "line 5|needs a law")]
    [InlineData("{median: 9}", "{median: 9, rate: 1}", "line 5|not a law")]
    [InlineData("{median: 9}", "{at: 9, surviving: 1}", "line 5|between 0 and 1")]
    [InlineData("{median: 9}", "{breaks: [4, 2], rates: [1, 1, 1]}", "line 5|increase")]
    [InlineData("{median: 9}", "{breaks: [4], rates: [1]}", "line 5|give 2 rates")]
    [InlineData("    survival: {median: 9}|", "", "line 4|needs a survival")]
    [InlineData("follow-up", "accrual", "line 2|needs a follow-up")]
    [InlineData("{survival: {median: 10}}", "{}", "line 12|'y' needs")]
    public void A_slip_in_a_survival_plan_is_refused_with_its_line(string sound, string slip, string words) =>
        On(Staged.Replace(sound, slip), "power").IsRefusalNaming(words.Split('|'));

    [Theory]
    [InlineData("--test survival", "--times")]
    [InlineData("--test restricted-mean --horizon 25", "--horizon|past 20")]
    [InlineData("--test mean", "log-rank")]
    [InlineData("--aim a/x,a/z", "a/x, a/y")]
    [InlineData("--aim arms", "one arm")]
    [InlineData("--probability x=0.75,y=0.25", "--probability|biased")]
    [InlineData("--set at=25", "nobody reaches the class")]
    [InlineData("--aim best", "--margin")]
    [InlineData("--aim best --margin 50", "smaller margin")]
    [InlineData("--power 80", "0.8")]
    [InlineData("--power 0.9 --n 100", "not both")]
    [InlineData("--set shear=0.4", "arms.a.classes.responders.share")]
    [InlineData("--set share=0.4,1.4", "share=1.4|from 0 to 1")]
    [InlineData("--set y.median=20,30 --replicates 0", "with y.median=30|do not differ")]
    public void A_question_that_the_plan_cannot_answer_is_refused(string flags, string words) =>
        On(Staged, "power " + flags).IsRefusalNaming(words.Split('|'));

    [Fact]
    public void A_plan_past_a_limit_is_refused()
    {
        var doubling = Enumerable.Range(1, 14).Select(k => $"k{k}: &k{k} [*k{k - 1}, *k{k - 1}]");
        On("k0: &k0 1|" + string.Join('|', doubling), "power").IsRefusalNaming("10000 values");
        On(new string('[', 5000), "power").IsRefusalNaming("16 levels");
        On("a: &a [[[[[[[[[[1]]]]]]]]]]|b: [[[[[[[[*a]]]]]]]]", "power").IsRefusalNaming("16 levels");
        On(TwoArms + new string(' ', 300_000), "power").IsRefusalNaming("256 KB");
    }

    [Fact]
    public void A_list_of_values_gives_the_sizes_of_the_plans_that_have_them()
    {
        static double Size(System.Text.Json.Nodes.JsonNode row) => (double)row["n_formula"]!;
        var rows = On(Staged, "power --replicates 0 --set share=0.3,0.5,accrual=6").Rows("sample_size").ToList();
        Assert.Equal(["share=0.3, accrual=6", "share=0.5, accrual=6"], rows.Select(row => (string?)row["setting"]));
        Assert.Equal(
            Size(On(Staged.Replace("0.5", "0.3") + "|accrual: 6", "power --replicates 0").Rows("sample_size").Single()),
            Size(rows[0])
        );
        Assert.True(Size(rows[0]) > Size(rows[1]));
    }

    [Fact]
    public void A_value_that_is_set_in_one_use_of_an_alias_leaves_the_other()
    {
        var plan = PlanFile.Parse(PlanFile.Starter("non-responders")).With("standard.switch.median", 5).Plan;
        Assert.Equal(
            ["survival is exponential with median 8", "survival is exponential with median 5"],
            plan.Arms.Select(arm => arm.Classes[0].Options[1].Prognosis.ToString())
        );
    }

    [Theory]
    [InlineData("intensive.survival.median", "arms.intensive.survival.median")]
    [InlineData("arms.intensive.probability", "arms.intensive.probability")]
    [InlineData("at", "arms.intensive.classes.responders.at and arms.standard.classes.responders.at")]
    [InlineData("dropout.median", "dropout.median")]
    public void A_name_reaches_only_the_values_that_it_fits_best(string name, string reached)
    {
        var run = Call(
            "power",
            InRepository("examples/plans/responders.yaml"),
            "--replicates",
            "0",
            "--set",
            $"{name}=0.6"
        );
        Assert.Contains($"Set to 0.6: {reached}.", run.Output);
    }

    [Fact]
    public void Every_row_of_a_table_has_one_horizon()
    {
        var file = PlanFile.Parse(Staged.Replace('|', '\n'));
        var table = SizingTable.Run(
            [file.Plan, file.With("follow-up", 16).Plan],
            Formula with
            {
                Test = PowerTest.RestrictedMean,
            }
        );
        Assert.Equal([16.0, 16.0], table.Rows.Select(row => row.At!.Value));
    }

    [Theory]
    [InlineData("--times 12", "option-unused")]
    [InlineData("--set follow-up=2.1,a.survival.median=900,x.median=3000", "rare-events")]
    public void A_size_that_may_not_be_the_one_meant_has_a_warning(string flags, string code) =>
        Assert.Contains(code, On(Staged, "power --replicates 0 " + flags).Errors);

    [Fact]
    public void A_response_that_leaves_some_patients_out_has_a_warning() =>
        Assert.Contains(
            "shares-short",
            On(Call("plan", "both").Output, "power --replicates 0 --set responders.share=0.2").Errors
        );

    [Fact]
    public void A_plan_is_a_scenario_whose_study_rejects_as_often_as_its_power_says()
    {
        var study = On(Staged, "study --n 150 --replicates 200 --estimator wkm --times 12");
        var power = On(Staged, "power --n 150 --replicates 200").Rows("sample_size").Single();
        Assert.Equal(
            (double)power["power"]!,
            (double)study.Rows("rejections").Single(row => (string?)row["test"] == "log-rank")["rate"]!,
            1e-9
        );
        Assert.Equal(
            (0.5 * Math.Pow(0.5, 12.0 / 9)) + (0.5 * Math.Pow(0.5, (2.0 / 9) + (10.0 / 30))),
            (double)study.Rows("cells").First(row => (string?)row["group"] == "a/x")["truth"]!,
            1e-12
        );
        var trial = Pipe(System.Text.Encoding.UTF8.GetBytes(Staged.Replace('|', '\n')), "simulate", "-", "--n", "80");
        Assert.Equal(["a/x", "a/y"], On(trial.Output).Rows("regimes").Select(row => (string?)row["group"]));
    }

    [Fact]
    public void The_report_has_the_figures_and_a_paragraph_with_every_assumption()
    {
        var sizing = PlanFile.Parse(Staged.Replace('|', '\n')).Plan.Size(new() { Replicates = 50 });
        using var page = new StringWriter();
        sizing.WriteReport(page);
        Assert.Equal(["design", "true-curves", "power"], sizing.Figures().Select(figure => figure.Name));
        Assert.All(
            [
                "followed for 20",
                "median of 9",
                "50% of the patients",
                "alive at 2",
                "median of 30",
                "median of 10",
                $"With {sizing.Patients} patients",
            ],
            words => Assert.Contains(words, page.ToString())
        );
    }

    [Fact]
    public void No_command_writes_over_a_plan()
    {
        using var folder = new Folder();
        Assert.Equal(0, Call("plan", "binary", "--out", folder["plan.yaml"]).Status);
        Call("plan", "both", "--out", folder["plan.yaml"]).IsRefusalNaming("exists");
        Call("simulate", folder["plan.yaml"], "--out", folder["plan.yaml"]).IsRefusalNaming("never overwritten");
    }
}
