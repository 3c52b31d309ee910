/// Inference where a group is at the end of its range, and for a comparison that the data picked.
module TwoStage.Engine.Tests.BoundaryTests

open TwoStage.Engine
open Xunit

let private counts (groups: (int * int) list) =
    Trial.ofPatients
        []
        [ for arm, (successes, patients) in List.indexed groups do
              for k in 1..patients ->
                  Patient.measured (if k <= successes then 1.0 else 0.0) |> Patient.inArm (string arm) ]
    |> ok

let private difference (trial: Trial) =
    (analyze Settings.defaults trial).Claims.Value.Differences.Head

/// Miettinen and Nurminen's deviate, with the restricted maximum found by trying a fine grid.
let private byGrid (first: int, size: int) (second: int, otherSize: int) (tested: float) =
    let part successes patients p =
        (if successes > 0 then float successes * log p else 0.0)
        + (if successes < patients then float (patients - successes) * log (1.0 - p) else 0.0)

    let low, high = max 0.0 tested, min 1.0 (1.0 + tested)

    let p =
        [ for k in 0..100_000 -> low + (high - low) * float k / 1e5 ]
        |> List.maxBy (fun p -> part first size p + part second otherSize (max 0.0 (min 1.0 (p - tested))))

    let total, q = float (size + otherSize), p - tested

    (float first / float size - float second / float otherSize - tested)
    / sqrt ((p * (1.0 - p) / float size + q * (1.0 - q) / float otherSize) * total / (total - 1.0))

[<Theory>]
[<InlineData(30, 30, 29, 30)>]
[<InlineData(0, 10, 0, 20)>]
[<InlineData(56, 70, 48, 80)>]
[<InlineData(0, 12, 7, 9)>]
let ``the limits of a difference of two chances invert the score test``
    (first: int, size: int, second: int, otherSize: int)
    =
    let reading = (difference (counts [ second, otherSize; first, size ])).Reading
    near 1e-4 1.959964 (byGrid (first, size) (second, otherSize) reading.Lower.Value)
    near 1e-4 -1.959964 (byGrid (first, size) (second, otherSize) reading.Upper.Value)

[<Fact>]
let ``three chances of none, a half and all take Pearson's test`` () =
    // Each outer group is ten from its expected ten successes, and ten from its failures.
    let test = (analyze Settings.defaults (counts [ 0, 20; 10, 20; 20, 20 ])).Claims.Value.AllEqual.Value
    near 1e-6 -20.0 (log test.P.Value)

[<Fact>]
let ``a test that would miss a difference with no variance has no p-value`` () =
    let trial =
        Trial.ofPatients
            []
            [ for arm, value in [ "a", 0.0; "a", 0.0; "b", 1.0; "b", 3.0; "c", 4.0; "c", 4.0 ] ->
                  Patient.measured value |> Patient.inArm arm ]
        |> ok

    Assert.Equal(None, (analyze Settings.defaults trial).Rows.Tests.Head.P)

/// Two regimes in which nobody dies, beside two with some deaths and two with many.
let private tiedAtTheTop =
    Trial.ofPatients
        [ Gate.estimated "second" ]
        [ for arm, deaths in [ "a", 4; "b", 0; "c", 18 ] do
              for k in 1..20 ->
                  (if k <= deaths then Patient.died (float (2 + k % 3)) else Patient.censored 12.0)
                  |> Patient.inArm arm
                  |> Patient.through "second" (if k % 2 = 0 then "x" else "y") 1.0 ]
    |> ok

[<Fact>]
let ``regimes in which nobody died are in the best set, and are not known exactly`` () =
    let claims = (analyze Settings.defaults tiedAtTheTop).Claims.Value
    Assert.Equal<string>([ "a/x"; "a/y"; "b/x"; "b/y" ], claims.CouldBeBest)

    let own, tie =
        claims.Main[2].Reading, claims.Differences |> List.find (fun row -> (row.Group, row.Versus) = ("b/y", "b/x"))

    same (12.0 * 0.025 ** 0.1) own.Lower.Value
    Assert.Equal((Some 12.0, Some 1.0), (own.Upper, tie.P))
    Assert.InRange(tie.Reading.Upper.Value, 3.0, 4.0)

[<Fact>]
let ``arithmetic on estimates gives the limits that an analysis does`` () =
    for trial, estimator in [ counts [ 29, 30; 30, 30 ], Estimators.pa; tiedAtTheTop, Estimators.wkm ] do
        let fit = Fit.create estimator trial |> ok

        for row in (analyze Settings.defaults trial).Claims.Value.Differences do
            let gap =
                (Fit.estimate row.Group Estimand.Mean fit |> ok) - (Fit.estimate row.Versus Estimand.Mean fit |> ok)

            let lower, upper = ((5.0 + -100.0 * gap).Interval 0.95).Value
            near 1e-7 (5.0 - 100.0 * row.Reading.Upper.Value) lower
            near 1e-7 (5.0 - 100.0 * row.Reading.Lower.Value) upper
            near 1e-7 row.P.Value gap.PValue.Value

[<Fact>]
let ``a simultaneous limit is on no effect at the level that its adjusted p-value gives`` () =
    let trial = simulated Scenarios.smallTrial Design.standard [ "effect", "1" ] 150 1

    let contrasts level =
        (analyze (Settings.withLevel level Settings.defaults) trial).Rows.Contrasts

    for k, row in List.indexed (contrasts 0.95) do
        if row.Versus = "A1/B1" && row.Adjusted.Value < 0.9 then
            let lower, upper = (contrasts (1.0 - row.Adjusted.Value)).[k].AdjustedLimits.Value
            let noEffect = if row.Measure.IsDifference then 0.0 else 1.0
            near 1e-5 0.0 (min (abs (lower - noEffect)) (abs (upper - noEffect)))

[<Fact>]
let ``no ratio has a limit that overflows`` () =
    forTrials 300 (fun _ trial ->
        for row in
            (analyze (Settings.withEstimators [ Estimators.wrse; Estimators.efficient ] Settings.defaults) trial)
                .Rows.Contrasts do
            if not row.Measure.IsDifference then
                Assert.All(
                    Option.toList row.Reading.Upper,
                    fun limit -> Assert.True(limit <= 1e6 * row.Reading.Value.Value)
                ))
