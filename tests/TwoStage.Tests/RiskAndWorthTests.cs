using System.Text;

namespace TwoStage.Tests;

/// <summary>Competing risks and cost-effectiveness, through the tool and C#.</summary>
public class RiskAndWorthTests
{
    private const string Causes = "time,event|1,relapse|2,death|3,alive|4,relapse|5,death|6,alive";
    private const string Totals = "arm,time,event,cost|a,1,1,10|a,2,1,50|a,4,1,20|b,1,1,30|b,3,1,15|b,4,1,45";

    [Fact]
    public void A_competing_code_gives_the_incidence_worked_by_hand() =>
        Assert.Equal(
            (1.0 / 6) + (2.0 / 9),
            On(Causes, "analyze --event-value relapse --competing-value death --times 4").Estimate("incidence"),
            12
        );

    [Fact]
    public void A_third_code_points_to_competing_risks() =>
        Assert.Contains("--competing-value", On(Causes, "analyze --event-value relapse").Errors);

    [Fact]
    public void A_code_cannot_compete_with_itself() =>
        On(Causes, "analyze --event-value relapse --competing-value relapse").IsRefusalNaming("--competing-value");

    [Fact]
    public void An_unbounded_set_is_described_and_has_no_limits()
    {
        var ratio = On(Totals, "cost-effectiveness --horizon 4").Rows("ratios").Single();
        Assert.Equal(10, (double)ratio["estimate"]!, 9);
        Assert.Equal(
            ("whole-line", "more costly and more effective"),
            ((string?)ratio["shape"], (string?)ratio["quadrant"])
        );
        Assert.Null(ratio["lower"]);
        Assert.Contains(
            "any value",
            Pipe(Encoding.UTF8.GetBytes(Totals.Replace('|', '\n')), "cost-effectiveness", "-").Output
        );
    }

    [Fact]
    public void Equal_effects_have_no_ratio()
    {
        var run = On("arm,time,event,cost|a,4,0,10|a,4,0,50|b,4,0,30|b,4,0,45", "cost-effectiveness");
        Assert.Null(run.Rows("ratios").Single()["estimate"]);
        Assert.Contains("the effects are equal", run.Errors);
    }

    [Theory]
    [InlineData("--willingness -1", "--willingness")]
    [InlineData("--estimator ipcw", "no mean")]
    [InlineData("--utility well=1", "no states")]
    [InlineData("--where arm=a", "two groups")]
    public void What_cannot_be_appraised_is_refused(string flags, string words) =>
        On(Totals, "cost-effectiveness " + flags).IsRefusalNaming(words);

    [Fact]
    public void Effects_are_the_quality_command_s_means_in_years()
    {
        var worth = Call(
            "cost-effectiveness",
            ExampleCosts,
            "--horizon",
            "900",
            "--time-unit",
            "days",
            "--format",
            "json"
        );
        Assert.Equal(
            Call("quality", ExampleTrial, "--horizon", "900", "--format", "json").Estimate("restricted-mean") / 365.25,
            worth.Estimate("effect"),
            10
        );
    }

    [Fact]
    public void A_simulated_file_of_histories_reads_back_as_it_was_drawn()
    {
        var options = new TrialOptions
        {
            CostEffectiveness = true,
            Utilities = new Dictionary<string, double> { ["well"] = 0.9, ["ill"] = 0.5 },
        };
        var direct = Trial.FromColumns(Scenario.CostEffectiveness.Simulate(100), options).AnalyzeCostEffectiveness();
        var file = Encoding.UTF8.GetBytes(Call("simulate", "cost-effectiveness", "--n", "100").Output);
        Assert.Equal(
            direct.Estimates[0].Estimate,
            On(file, "cost-effectiveness --utility well=0.9,ill=0.5").Estimate("cost")
        );
    }
}
