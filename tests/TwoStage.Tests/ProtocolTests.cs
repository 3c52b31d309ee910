using System.Globalization;
using System.Text.Json.Nodes;

namespace TwoStage.Tests;

/// <summary>The protocol's analyses through the tool.</summary>
public class ProtocolTests
{
    private const string Ages = "age,seen,site,outcome|50,2020-01-05,a,1|65,2020-03-01,b,2|70.5,2021-01-01,c,4|,,,8";
    private const string Groups = "arm,site,time,event|a,x,1,1|b,x,2,1|a,x,3,1|b,x,4,0|a,y,2,1|a,y,5,0|a,z,3,0|b,z,6,0";

    /// <summary>The example trial with its times in hundreds of days, rounded up, so that most deaths are tied.</summary>
    private static Run Tied(string flags)
    {
        var rows = File.ReadLines(ExampleTrial)
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells =>
                $"{cells[1]},{(int.Parse(cells[2], CultureInfo.InvariantCulture) + 99) / 100},{cells[3]},{cells[9]},{cells[10]}"
            );
        return On(
            string.Join('|', rows.Prepend("arm,time,event,age,age_group")),
            $"analyze --reference standard {flags}"
        );
    }

    private static JsonNode Row(Run run, string table, string field, string value) =>
        run.Rows(table).First(row => (string?)row[field] == value);

    /// <summary>The values are from R's coxph, with strata(age_group) and age.</summary>
    [Theory]
    [InlineData("--ties efron", 0.797529373228, 0.106789381704)]
    [InlineData("--ties efron --inference sandwich", 0.797529373228, 0.105504770044)]
    [InlineData("--ties breslow", 0.818784471953, 0.106731849866)]
    [InlineData("--inference sandwich", 0.818784471953, 0.0950006756646)]
    public void A_stratified_hazard_ratio_is_that_of_r(string flags, double ratio, double error)
    {
        var row = Row(
            Tied($"--strata age_group --covariates age --adjust-hazard-ratios {flags}"),
            "contrasts",
            "measure",
            "hazard-ratio"
        );
        Assert.Equal(ratio, (double)row["estimate"]!, 1e-9);
        Assert.Equal(error, (double)row["se"]!, 1e-9);
    }

    /// <summary>The values are from R's survdiff, and from coxph with an effect in each stratum.</summary>
    [Fact]
    public void The_stratified_test_and_the_test_of_interaction_are_those_of_r()
    {
        var run = Tied("--strata age_group --subgroup age_group");
        Assert.Equal(3.13839005675, (double)Row(run, "tests", "test", "log-rank")["statistic"]!, 1e-9);
        Assert.Equal(0.171253096298, (double)Row(run, "tests", "estimand", "hazard")["statistic"]!, 1e-8);
    }

    [Theory]
    [InlineData("age>=65", 3)]
    [InlineData("age>65", 4)]
    [InlineData("age<65", 1)]
    [InlineData("age<=65", 1.5)]
    [InlineData("seen>2020-02-01", 3)]
    [InlineData("site!=a --where site!=c", 5)]
    [InlineData("age>50 --where site=b", 2)]
    public void Rows_are_kept_by_comparisons(string condition, double mean) =>
        Assert.Equal(mean, On(Ages, $"analyze --where {condition}").Estimate("mean"), 12);

    [Fact]
    public void Rows_that_cannot_be_compared_are_counted() =>
        Assert.Contains("missing in 1 row", On(Ages, "analyze --where age>=65").Errors);

    [Theory]
    [InlineData(Ages, "--where site>3", "line 2|'a' cannot be compared")]
    [InlineData(Ages, "--where age>old", "--where|a number")]
    [InlineData(Ages, "--where site!=d", "--where|no row has this")]
    [InlineData(Ages, "--strata site", "--strata|covariates")]
    [InlineData(Ages, "--compare arms", "--compare|one arm")]
    [InlineData(Groups, "--compare stage2", "--stage2")]
    [InlineData(Groups, "--reference c", "--reference|a, b")]
    [InlineData(Groups, "--margin hazard-ratio=1.3", "--reference")]
    [InlineData(Groups, "--reference a --margin 1.3", "hazard-ratio=1.3")]
    [InlineData(Groups, "--reference a --margin hazard-ratio=0.8", "must be above 1")]
    [InlineData(Groups, "--subgroup event", "not yet known")]
    [InlineData("time,event,stage2|1,1,a|2,1,b", "--compare stage2", "--stage2-time")]
    [InlineData("outcome,response,stage2|1,1,a|2,1,b|3,0,c|4,0,d", "--compare stage2", "different options|--where")]
    public void An_analysis_that_cannot_be_is_refused(string table, string flags, string words) =>
        On(table, $"analyze {flags}").IsRefusalNaming(words.Split('|'));

    [Theory]
    [InlineData("--strata site", "stratum 'y'|stratum 'z'")]
    [InlineData(
        "--subgroup site",
        "subgroup 'y': it has nobody for b|subgroup 'z': nobody in it had an event|subgroup 'x': it has 2 patients"
    )]
    public void A_stratum_or_subgroup_that_tells_nothing_is_named_and_the_rest_goes_on(string flags, string words)
    {
        var run = On(Groups, $"analyze {flags}");
        Assert.NotNull(Row(run, "tests", "test", "log-rank")["p"]);
        Assert.All(words.Split('|'), word => Assert.Contains(word, run.Errors));
    }

    /// <summary>Three of four against one of four, with Woolf's error for the log.</summary>
    [Fact]
    public void A_binary_outcome_has_an_odds_ratio()
    {
        var row = Row(On("arm,outcome|a,1|a,0|a,0|a,0|b,1|b,1|b,1|b,0"), "contrasts", "measure", "odds-ratio");
        Assert.Equal(9, (double)row["estimate"]!, 10);
        Assert.Equal(9 * Math.Sqrt(8.0 / 3), (double)row["se"]!, 10);
    }

    /// <summary>At time 2 one of four is censored, counting the death; then one of two, which leaves 3/8.</summary>
    [Fact]
    public void Whoever_dies_at_a_censoring_time_is_at_risk_for_median_follow_up() =>
        Assert.Equal(5, (double)On("time,event|2,1|2,0|5,0|9,0").Rows("arms").Single()["median_follow_up"]!);

    /// <summary>The arm's mean is that of its two treatments, though one lost more outcomes.</summary>
    [Fact]
    public void Arms_are_compared_with_missing_outcomes_weighted_for_by_treatment() =>
        Assert.Equal(
            6,
            On("arm,stage2,outcome|A,x,2|A,x,2|A,y,10|A,y,|B,x,1|B,y,1", "analyze --compare arms").Estimate("mean"),
            12
        );

    [Fact]
    public void The_findings_give_a_verdict_and_the_table_says_which_way_a_ratio_runs()
    {
        var text = Call(
            "analyze",
            ExampleTrial,
            "--compare",
            "arms",
            "--reference",
            "intensive",
            "--margin",
            "hazard-ratio=1.1"
        ).Output;
        Assert.Contains("standard is not shown to be non-inferior to intensive", text);
        Assert.Contains("below 1 means that standard has a lower death rate than intensive", text);
    }
}
