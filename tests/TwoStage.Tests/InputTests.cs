namespace TwoStage.Tests;

/// <summary>Untidy files that have one meaning.</summary>
public class InputTests
{
    [Theory]
    [InlineData("Export, March||\"\", Time ,EVENT,,|1,10,Dead,,|,,,,|2,30,alive,,", "")]
    [InlineData("#,time,event|#1,10,1|#2,30,0", "")]
    [InlineData("time, event, arm|10, 1, \"a\"|30, 0, a", "")]
    [InlineData("sep=;|time;event|10,0;yes|30;NO", "")]
    [InlineData("\"time\" \"event\"|\"1\" 10 TRUE|\"2\" 30 FALSE", "")]
    [InlineData("USUBJID,PARAMCD,AVAL,CNSR|a,OS,10,0|a,PFS,3,0|b,OS,30,2", " --where paramcd=os")]
    [InlineData("X,TR,R,Z,U,delta|0,99,0,0,10,1|0,0,0,1,30,0", "")]
    [InlineData("time,status|10,2|30,1", " --event status --event-value 2.0")]
    [InlineData("in,time,event|2020-02-25,2020-03-06,1|01JAN2020,31jan2020,0", " --origin in")]
    [InlineData("in,time,event|01/02/2020,11/02/2020,1|01/01/2020,31/01/2020,0", " --origin in")]
    [InlineData(
        "in,time,event|02/01/2020,02/11/2020,1|04/01/2020,05/01/2020,0",
        " --origin in --date-order month-first"
    )]
    [InlineData("in,time,event|43831,2020-01-11,1|43831,43861,0", " --origin in")]
    [InlineData("in,time,event|20200125,20200204,1|20200101,20200131,0", " --origin in")]
    [InlineData("time,event,note|10,1,\"two|lines, one cell\"|30,0,5\" disk", "")]
    public void One_death_at_10_and_one_survivor_at_30_give_a_mean_of_20(string table, string flags) =>
        Assert.Equal(20, On(table, "analyze" + flags).Estimate("restricted-mean"), 9);

    [Theory]
    [InlineData("$1,234.50", 1234.5)]
    [InlineData("1.234,5 €", 1234.5)]
    [InlineData("1 234,5", 1234.5)]
    [InlineData("CHF 1'234.50", 1234.5)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("($25.00)", -25)]
    [InlineData("-£25", -25)]
    [InlineData("1,5E3", 1500)]
    public void A_cost_is_read_in_any_locale(string cell, double cost) =>
        Assert.Equal(cost, On($"time\tevent\tcost|1\t1\t{cell}", "cost").Estimate("restricted-mean"), 9);

    [Fact]
    public void Another_column_can_settle_the_decimal_mark() =>
        Assert.Equal(1234, On("time;event;cost|1,5;1;1.234", "cost").Estimate("restricted-mean"), 9);

    [Theory]
    [InlineData("arm,time,event|Drug,1,1|drug ,2,1|Drug,3,1", "labels-merged", 1)]
    [InlineData("arm,time,event|1,1,1|1.0,2,1", "labels-merged", 1)]
    [InlineData("arm,time,event|caf\u00E9,1,1|cafe\u0301,2,1", "labels-merged", 1)]
    [InlineData("arm,time,event|placebo,1,1|placebo,2,1|palcebo,3,1", "similar-labels", 2)]
    [InlineData("time,event,stage2,stage2_time|5,0,a,9|6,1,b,1", "gate-after-censoring", 1)]
    [InlineData("time,event,stage2|5,1,None|6,1,None", "lone-treatment", 1)]
    [InlineData("time,event,stage2|5,1|6,1,b", "short-rows", 1)]
    public void What_is_repaired_gets_a_warning(string table, string code, int regimes)
    {
        var run = On(table);
        Assert.Contains(run.Rows("warnings"), row => (string?)row["code"] == code);
        Assert.Equal(regimes, run.Rows("regimes").Count());
    }

    [Fact]
    public void Total_costs_are_summed_up_by_the_estimator_that_needs_no_history() =>
        Assert.Equal(
            1000,
            On("time,event,cost|1,1,1000|2,0,1000|5,1,1000|10,1,1000", "cost --horizon 10").Estimate("restricted-mean"),
            9
        );

    [Fact]
    public void Labels_sort_as_numbers_if_all_are() =>
        Assert.Equal(
            ["2", "10"],
            On("arm,time,event|10,1,1|2,2,1").Rows("regimes").Select(row => (string?)row["group"])
        );

    [Fact]
    public void A_history_may_mark_a_death_on_its_last_row_alone() =>
        Assert.Equal(
            12,
            On("id,start,stop,cost,event|p,0,2,5,0|p,2,4,7,1|q,0,8,12,0", "cost --estimator bang-tsiatis")
                .Estimate("restricted-mean"),
            9
        );

    [Fact]
    public void Both_strata_are_randomized_with_their_own_probabilities()
    {
        const string Table = "outcome,response,stage2|1,1,a|3,1,b|10,0,a|30,0,b";
        var run = On(Table, "analyze --estimator ipmw --probability responders/a=0.25,responders/b=0.75,a=0.5,b=0.5");
        Assert.Equal(
            ["all/a/a", "all/a/b", "all/b/a", "all/b/b"],
            run.Rows("regimes").Select(row => (string?)row["group"])
        );
        Assert.Equal(((1 / 0.25) + (10 / 0.5)) / 4, run.Estimate("mean"), 9);
    }

    [Fact]
    public void A_consent_model_changes_nothing_when_everyone_consents()
    {
        var rows = File.ReadLines(ExampleTrial).Where(line => line.Split(',')[6] != "0");
        string Estimates(string flags) =>
            On(string.Join('|', rows), "analyze --covariates age" + flags).Json["estimates"]!.ToJsonString();
        Assert.Equal(Estimates(""), Estimates(" --consent-model logistic"));
    }
}
