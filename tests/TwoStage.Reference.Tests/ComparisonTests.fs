/// Log-rank tests and hazard ratios against R/comparisons.R.
module TwoStage.Reference.Tests.ComparisonTests

open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

/// Each design with the tolerance of its variances.
let designs () : TheoryData<string, float> =
    let data = TheoryData<string, float>()
    data.Add("responders one-stage", Agree.Rounding)
    data.Add("responders known", Agree.Rounding)
    data.Add("strata known", Agree.Rounding)
    data.Add("responders", Agree.Differenced)
    data.Add("consent logistic-consent", Agree.Differenced)
    data

let private prepare (design: string) =
    let answer, trial = load "comparisons" |> where "design" design |> Array.exactlyOne, Trials.lifetime design

    let index label =
        List.findIndex ((=) (text label)) trial.Regimes

    answer, Pooled.create 1 trial, [ for pair in items answer?pairs -> pair, (index pair?group, index pair?versus) ]

[<Theory; MemberData(nameof designs)>]
let ``log-rank tests match the robust score test of coxph`` (design: string, tolerance: float) =
    let answer, pooled, pairs = prepare design

    let check (what: string) expected (row: TestRow) =
        Assert.Equal(int (number expected?freedom), row.Freedom.Value)
        Agree.one $"log-rank, {design}, {what}" tolerance (number expected?statistic) row.Statistic.Value

    check "all" answer?logRank (LogRank.ofScores Test.LogRank pooled (LogRank.scores 1 pooled))

    for expected, pair in pairs do
        check $"{pair}" expected?logRank (LogRank.pair pooled pair)

/// The adjusted fit takes its information from before its last Newton step, which is under 1e-9.
[<Theory; MemberData(nameof designs)>]
let ``plain and adjusted hazard ratios match coxph`` (design: string, tolerance: float) =
    let _, pooled, pairs = prepare design

    for answer, pair in pairs do
        for adjust, expected in [ false, answer?plain; true, answer?adjusted ] do
            let beta =
                HazardRatios.logRatio { Settings.defaults with AdjustHazardRatios = adjust } pooled pair
                |> Trials.orFail

            let what = $"hazard ratio, {design}, {pair}, adjusted {adjust}"
            Agree.one what Agree.Rounding (exp (number expected?value)) (exp beta.Value)

            Agree.one
                $"{what}, error"
                (if adjust then max tolerance 1e-9 else tolerance)
                (number expected?error)
                beta.StandardError
