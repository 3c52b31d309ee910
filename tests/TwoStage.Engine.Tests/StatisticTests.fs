/// A user's own estimates, joint tests, regressions and statistics.
module TwoStage.Engine.Tests.StatisticTests

open System
open NewEstimator
open TwoStage.Engine
open Xunit

let private own =
    Settings.defaults |> Settings.withStatistics [ FlemingHarrington.test 1.0; WinRatio.statistic () ]

let private isOwn (row: TestRow) = row.Test.IsOwn

[<Fact>]
let ``an estimate made from another's influence is that estimate`` () =
    let trial = prognostic 100
    let regime = (Regime.all 1.0 trial)[2]
    let given, times = Process.at 0.5 (Process.kaplanMeier regime), Regime.times regime
    sameEstimate given (Trial.estimate given.Value given.Influence trial)

    let mean = Array.average times

    Regime.estimate mean (times |> Array.map (fun time -> (time - mean) / float times.Length)) regime
    |> sameEstimate (Regime.average times regime)

    for influence in [ [ 1.0 ]; List.replicate trial.Size nan ] do
        Assert.Throws<ArgumentException>(fun () -> Trial.estimate 1.0 influence trial |> ignore) |> ignore

[<Fact>]
let ``a joint test is the analysis's Wald test, and of one estimate is its own test`` () =
    let trial = prognostic 120
    let analysis = analyze (Settings.withTimes [ 0.5 ] Settings.defaults) trial

    let estimates =
        [ for regime in trial.Regimes -> Fit.estimate regime (Estimand.Survival 0.5) analysis.Fits[0] |> ok ]

    let expected, actual = analysis.Rows.Tests.Head, JointTest.allEqual estimates
    Assert.Equal(expected.Freedom, actual.DegreesOfFreedom)
    near 1e-9 expected.Statistic.Value actual.Statistic.Value
    near 1e-9 expected.P.Value actual.PValue.Value

    for contrast in [ estimates[0] - estimates[2]; 100.0 * estimates[0] / estimates[1] ] do
        near 1e-9 contrast.PValue.Value (JointTest.noEffect [ contrast ]).PValue.Value

[<Fact>]
let ``a joint test ignores units and repeats, and is absent without variance`` () =
    let regimes = Regime.all 1.0 (prognostic 120)

    let survival k =
        Process.at 0.5 (Process.kaplanMeier regimes[k])

    let a, b = survival 0 - survival 1, survival 0 - survival 2
    let expected, actual = JointTest.noEffect [ a; b ], JointTest.noEffect [ 1e-9 * a; 1e9 * b; a + b ]
    Assert.Equal(Some 2, actual.DegreesOfFreedom)
    near 1e-7 expected.PValue.Value actual.PValue.Value

    for absent in
        [ JointTest.allEqual [ a; a ]
          JointTest.allEqual [ a ]
          JointTest.noEffect []
          JointTest.noEffect [ a / 0.0 ] ] do
        Assert.Equal(None, absent.PValue)

[<Fact>]
let ``a regression on the regimes alone gives their weighted means`` () =
    let regimes = (Regime.all 1.0 (prognostic 150))[0..1]

    let second =
        [ "second",
          (fun (regime: Regime) -> Array.create regime.Size (if regime.Label = regimes[1].Label then 1.0 else 0.0)) ]

    let alive = Regime.outcome (Estimand.Survival 0.5)

    let pa k =
        Estimator.formula Estimators.pa regimes[k] (Estimand.Survival 0.5)

    let logit (p: Estimate) = log p - log (1.0 - p)
    sameEstimate (pa 1 - pa 0) (snd (Regression.linear alive second regimes |> ok).[1])
    sameEstimate (logit (pa 1) - logit (pa 0)) (snd (Regression.logistic alive second regimes |> ok).[1])

    for terms, why in
        [ second @ second, "follows from"
          [ "alive", alive ], "infinite"
          [ "lost", alive >> Array.map (fun _ -> nan) ], "lacks" ] do
        match Regression.logistic alive terms regimes with
        | Ok _ -> Assert.Fail why
        | Error reason -> Assert.Contains(why, reason.Message)

[<Fact>]
let ``with no weight, the Fleming-Harrington example is the log-rank test`` () =
    // With a model of consent, the built-in test is calibrated by paths too.
    let trial = simulated Scenarios.consent (Design.withConstantConsent Design.standard) [] 300 1
    let tests = (analyze (Settings.withStatistics [ FlemingHarrington.test 0.0 ] Settings.defaults) trial).Rows.Tests
    Assert.Equal(2, (List.filter isOwn tests).Length)

    for expected, actual in List.zip (tests |> List.filter _.Test.IsLogRank) (List.filter isOwn tests) do
        Assert.Equal((expected.Hypothesis, expected.Freedom), (actual.Hypothesis, actual.Freedom))
        near 1e-8 expected.Statistic.Value actual.Statistic.Value
        near 1e-3 expected.P.Value actual.P.Value

[<Fact>]
let ``a statistic has its own interval in an analysis, and takes the bootstrap and the randomization test`` () =
    let trial = prognostic 120
    let analysis = analyze own trial
    let regimes = analysis.Fits[0].Members

    let first (rows: Rows) =
        rows.Contrasts |> List.find _.Target.Quantity.IsStatistic

    let expected, row = WinRatio.ratio regimes[1] regimes[0], first analysis.Rows
    Assert.Equal(expected.Interval 0.95, Some(row.Reading.Lower.Value, row.Reading.Upper.Value))
    near 1e-7 expected.PValue.Value row.P.Value
    Assert.InRange(row.Adjusted.Value, row.P.Value, 6.0 * row.P.Value)

    let resampled = (analyze (own |> Settings.withBootstrap 100 |> Settings.withRandomizationTest 19) trial).Rows
    Assert.InRange((first resampled).Resampled.Value / expected.StandardError, 0.7, 1.4)
    Assert.True((List.find isOwn resampled.Tests).RandomizationP.IsSome)

[<Fact>]
let ``a study counts how often a statistic rejects`` () =
    let study =
        Study.runWith (Settings.withEstimators [ Estimators.wkm ] own) Design.standard (Maintenance.scenario ()) 600 40
        |> ok

    for rate in
        [ study.Rejections |> Seq.find (fun rate -> rate.Test = "fleming-harrington")
          study.Rejections |> Seq.find (fun rate -> rate.Estimator = Some "win-ratio") ] do
        Assert.Equal(0, rate.Failures)
        Assert.InRange(rate.Rate.Value.Value, 0.1, 0.9)

[<Fact>]
let ``a statistic is refused where it cannot be right`` () =
    let refusal settings trial =
        (faultsOf (Analyses.run settings trial)).Head.Message

    let standard scenario =
        simulated scenario Design.standard [] 100 1

    let second = simulated Scenarios.prognostic (Design.comparingSecondTreatments Design.standard) [] 100 1
    Assert.Contains("survival times", refusal own (standard Scenarios.missingOutcomes))
    Assert.Contains("competing risks", refusal own (standard Scenarios.competingRisks))
    Assert.Contains("stratified", refusal own second)

    Assert.Contains(
        "name",
        refusal (Settings.withStatistics [ Statistic.ofPair "efficient" WinRatio.ratio ] own) (prognostic 100)
    )
