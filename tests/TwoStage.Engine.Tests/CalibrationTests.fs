/// Calibrated inference: against its literal definition, against R where there are no gates, and in small trials.
module TwoStage.Engine.Tests.CalibrationTests

open MathNet.Numerics.Distributions
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private sandwich = Design.withSandwichInference Design.standard
let private groups = List.replicate 5 "A" @ List.replicate 4 "B" @ List.replicate 3 "C"

let private testOf test hypothesis (rows: Rows) =
    rows.Tests |> List.find (fun row -> row.Test = test && row.Hypothesis = hypothesis)

let private measured gates (patients: (string * string option * float) list) =
    Trial.ofPatients
        gates
        [ for arm, option, outcome in patients ->
              Patient.measured outcome
              |> Patient.inArm arm
              |> Option.foldBack (fun taken -> Patient.through "second" taken 0.0) option ]
    |> ok

/// The values are from R's t.test and oneway.test.
[<Fact>]
let ``with one stage a measured outcome has Student's and Welch's results`` () =
    let outcomes = [ 1.0; 4.0; 2.0; 8.0; 5.0; 9.0; 14.0; 11.0; 30.0; 3.0; 3.5; 4.0 ]

    let rows =
        (analyze Settings.defaults (measured [] [ for arm, y in List.zip groups outcomes -> arm, None, y ])).Rows

    near 1e-9 0.1399463445261 (testOf Test.Wald Hypothesis.AllEqual rows).P.Value
    near 1e-9 0.08312825676303 rows.Contrasts.Head.P.Value
    near 1e-9 -2.71193023757 rows.Contrasts.Head.Reading.Lower.Value
    near 1e-9 7.400436903291 rows.Estimates.Head.Reading.Upper.Value

/// The values are from R's survdiff, coxph and survfit.
[<Fact>]
let ``with one stage survival has R's results`` () =
    let times = [ 1.0; 2.0; 2.0; 5.0; 7.0; 2.0; 3.0; 5.0; 9.0; 4.0; 6.0; 8.0 ]
    let trial = oneStage (List.zip3 groups times (List.init 12 (fun i -> not (List.contains i [ 2; 7; 10 ]))))
    let rows = (analyze (Settings.withTimes [ 3.0 ] Settings.defaults) trial).Rows

    let ratio =
        rows.Contrasts
        |> List.find (fun row -> row.Measure.IsHazardRatio && (row.Group, row.Versus) = ("C", "A"))

    near 1e-9 1.829184347246 (testOf Test.LogRank Hypothesis.AllEqual rows).Statistic.Value
    near 1e-9 1.615727422038 (testOf Test.LogRank (Hypothesis.Pair("C", "A")) rows).Statistic.Value
    near 1e-7 1.126730016035 ratio.Reading.Error.Value
    near 1e-9 0.1257301829944 rows.Estimates.Head.Reading.Lower.Value

/// Everyone is randomized, so a regime's estimate is its path's mean: 3 of three patients, and 12 of five.
[<Fact>]
let ``two paths give the moderated t test, worked by hand`` () =
    let path option outcomes =
        [ for y in outcomes -> "A", Some option, y ]

    let trial =
        measured [ Gate.estimated "second" ] (path "a" [ 2.0; 3.0; 4.0 ] @ path "b" [ 6.0; 9.0; 12.0; 15.0; 18.0 ])

    let pooled = (2.0 / 9.0 + 90.0 / 25.0) / (2.0 / 9.0 + 4.0 / 25.0)
    let a, b = (2.0 + 3.0 * pooled) / 5.0 / 3.0, (90.0 + 3.0 * pooled) / 7.0 / 5.0
    let freedom = pown (a + b) 2 / (a * a / 5.0 + b * b / 7.0)
    let contrast = (analyze Settings.defaults trial).Rows.Contrasts.Head
    near 1e-9 (2.0 * StudentT.CDF(0.0, 1.0, freedom, -9.0 / sqrt (a + b))) contrast.P.Value
    near 1e-7 (9.0 + StudentT.InvCDF(0.0, 1.0, freedom, 0.975) * sqrt (a + b)) contrast.Reading.Upper.Value

[<Fact>]
let ``arithmetic on estimates gives the tables' intervals and p-values`` () =
    forTrials 60 (fun _ trial ->
        let analysis = analyze (Settings.withTimes [ 2.0 ] Settings.defaults) trial

        for row in analysis.Rows.Contrasts do
            if row.P.IsSome && (row.Measure.IsDifference || row.Measure.IsRatio) then
                let read regime =
                    Fit.estimate regime row.Target.Quantity.Estimand.Value analysis.Fits[0] |> ok

                let combined = (if row.Measure.IsRatio then (/) else (-)) (read row.Group) (read row.Versus)
                near 1e-6 row.P.Value combined.PValue.Value
                near 1e-6 row.Reading.Lower.Value (fst (combined.Interval 0.95).Value))

[<Fact>]
let ``calibration moves no estimate, error or statistic, and makes nothing look surer`` () =
    forTrials 60 (fun case trial ->
        let rowsOf = analyze (Settings.withTimes [ 2.0 ] Settings.defaults) >> _.Rows

        let calibrated, large =
            rowsOf trial, rowsOf (Records.ofPatients case.Gates case.Patients |> Trial.ofRecords sandwich |> ok)

        let compare (own: Reading) (other: Reading) =
            // A difference of two groups at an end of their range has limits only once calibrated, and then an error of 0.
            Assert.Equal((other.Value, defaultArg other.Error 0.0), (own.Value, defaultArg own.Error 0.0))
            Assert.False(Option.map2 (fun a b -> a > b + 1e-9) own.Lower other.Lower = Some true)

        if not case.Gates.IsEmpty then
            List.iter2 compare (calibrated.Estimates |> List.map _.Reading) (large.Estimates |> List.map _.Reading)
            List.iter2 compare (calibrated.Contrasts |> List.map _.Reading) (large.Contrasts |> List.map _.Reading)

            for own, other in List.zip calibrated.Tests large.Tests do
                Assert.Equal(other.Freedom, own.Freedom)
                same (defaultArg other.Statistic -1.0) (defaultArg own.Statistic -1.0)
                // The log-rank test has a variance of its own, and so has a test that the sandwich's lower rank spoils.
                Assert.True(
                    own.P.IsNone
                    || own.P >= other.P
                    || own.Test.IsLogRank
                    || large.Notes |> List.exists (fun (_, note) -> note.Code = "lower-rank")
                ))

[<Fact>]
let ``two outcomes of the same patients combine with calibration`` () =
    let life (trial: Trial) =
        Fit.upTo 1.0 Estimators.wkm trial |> ok |> Fit.estimate "A1/B1" Estimand.Mean |> ok

    let first, second = life (prognostic 60), life (prognostic 60)
    near 1e-9 (first + first - 1.0).PValue.Value (first + second - 1.0).PValue.Value

[<Fact>]
let ``a path of one patient gives a reason in place of a p-value`` () =
    let trial =
        measured [ Gate.estimated "second" ] (("A", Some "a", 50.0) :: [ for y in 1.0 .. 9.0 -> "A", Some "b", y ])

    let analysis = analyze Settings.defaults trial
    Assert.All(analysis.Rows.Contrasts, fun row -> Assert.Equal(None, row.P))
    Assert.Equal(2, analysis.Rows.Best.Head.Groups.Length)
    Assert.Contains(analysis.Warnings, fun note -> note.Code = "path-too-small")

[<Fact>]
let ``five of five has the exact binomial limit`` () =
    let trial =
        measured
            [ Gate.estimated "second" ]
            [ for k in 0..9 -> "A", Some(if k < 5 then "a" else "b"), (if k < 8 then 1.0 else 0.0) ]

    same (0.025 ** 0.2) (analyze Settings.defaults trial).Rows.Estimates.Head.Reading.Lower.Value

/// With 2,000 trials a rate near 5% has a Monte Carlo error of half a point, and the bounds are the targets.
[<Fact>]
let ``tests and intervals hold in a trial of sixty with uneven odds`` () =
    let scenario = Scenario.withSetting "allocation" "0.3333" Scenarios.smallTrial |> ok

    let run design =
        Studies.run
            { Scenario = scenario
              Population = scenario.Population()
              Size = 60
              Replicates = 2000
              Design = design
              Settings = Settings.withEstimators [ Estimators.wkm ] Settings.defaults }
        |> ok

    let omnibus (study: FinishedStudy) =
        [ for rate in study.Rates do
              match rate.Event with
              | Event.Rejection(_, Hypothesis.AllEqual, _) -> rate.Share.Mean.Value
              | _ -> () ]

    let study = run Design.standard
    Assert.All(omnibus study, fun rate -> Assert.InRange(rate, 0.025, 0.065))
    Assert.All(study.Cells, fun cell -> Assert.InRange(cell.Coverage.Mean.Value, 0.93, 0.98))
    Assert.All(omnibus (run sandwich), fun rate -> Assert.True(rate > 0.09))

[<Fact>]
let ``asking for each regime in turn fits each only once`` () =
    let fits = ResizeArray<string>()

    let counted =
        Estimator.create "counted" (fun regime estimand ->
            fits.Add regime.Label
            Regime.mean (Regime.outcome estimand regime) regime)

    let fit = Fit.upTo 1.0 counted (prognostic 200) |> ok

    for regime in fit.Regimes do
        Fit.estimate regime Estimand.Mean fit |> ok |> ignore
        System.GC.Collect()

    Assert.Equal<string>(fit.Regimes, fits)
