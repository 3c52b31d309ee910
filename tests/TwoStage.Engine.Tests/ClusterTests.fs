/// Clusters as the independent unit.
module TwoStage.Engine.Tests.ClusterTests

open TwoStage.Engine
open Xunit

let private clinics settings size seed =
    simulated Scenarios.clusters Design.standard settings size seed

let private independent (trial: Trial) =
    Trials.assemble 1 { trial.Data with Unit = IndependentUnit.Patient } |> ok

[<Theory; InlineData("normal", "all"); InlineData("survival", "first"); InlineData("binary", "none")>]
let ``the variance is the sum of the squares of the clusters' total influences`` (outcome: string) (assigned: string) =
    let trial = clinics [ "outcome", outcome; "assigned", assigned ] 400 1

    let difference (own: Trial) =
        let fit = Fit.create (if outcome = "survival" then Estimators.wkm else Estimators.pa) own |> ok
        (Fit.estimate "A2/B1" Estimand.Mean fit |> ok) - (Fit.estimate "A1/B2" Estimand.Mean fit |> ok)

    let plain, clustered = difference (independent trial), difference trial
    let clusterOf = trial.Data.Unit.Clusters.Value.OfRow

    let totals =
        Seq.indexed plain.Influence
        |> Seq.groupBy (fst >> Array.get clusterOf)
        |> Seq.map (snd >> Seq.sumBy snd)

    same plain.Value clustered.Value
    same (sqrt (totals |> Seq.sumBy (fun total -> total * total))) clustered.StandardError

[<Fact>]
let ``the sums over clusters of one are those over patients`` () =
    let trial = prognostic 120
    let alone = IndependentUnit.Cluster { ClusterNames = Array.init 120 string; OfRow = Array.init 120 id }
    let clustered = Trials.assemble 1 { trial.Data with Unit = alone } |> ok

    for estimator in [ Estimators.wkm; Estimators.pa; Estimators.aipw ] do
        let survival (own: Trial) =
            Fit.create estimator own |> ok |> Fit.estimate "A1/B2" (Estimand.Survival 0.5) |> ok

        near 1e-9 (survival trial).Value (survival clustered).Value
        near 1e-9 (survival trial).StandardError (survival clustered).StandardError

/// How many of 200 trials of 30 clinics reject at 5%. If the true rate is that, the count is outside 2 to 21 once in a thousand.
let private rejections (p: Trial -> float option) settings =
    Loop.count 200 (fun seed ->
        p (clinics (("assigned", "first") :: ("icc", "0.3") :: settings) 300 seed)
        |> Option.exists ((>) 0.05))

let private allEqual (wanted: Test) (trial: Trial) =
    let estimator = if trial.Data.Endpoint.IsTimeToEvent then Estimators.wkm else Estimators.pa

    (analyze (Settings.defaults |> Settings.withEstimators [ estimator ] |> Settings.withThreads 1) trial).Rows.Tests
    |> List.find (fun row -> row.Test = wanted && row.Hypothesis.IsAllEqual)
    |> _.P

[<Fact>]
let ``declaring the clusters brings the false positives back to their level`` () =
    Assert.InRange(rejections (independent >> allEqual Test.Wald) [], 35, 200)
    Assert.InRange(rejections (allEqual Test.Wald) [], 2, 21)
    Assert.InRange(rejections (allEqual Test.LogRank) [ "outcome", "survival" ], 2, 21)
    Assert.InRange(rejections (allEqual Test.Wald) [ "effect", "0.8" ], 150, 200)

/// Thirty clinics of ten, whose marks share a clinic's own level and differ between the arms by `effect`.
let private marked (declared: bool) (effect: float) (seed: int) =
    let random = System.Random seed

    let levels, times =
        Array.init 30 (fun _ -> random.NextDouble()), Array.init 300 (fun _ -> -log(1.0 - random.NextDouble()))

    let ends = Array.init 300 (fun _ -> 4.0 * (1.0 - random.NextDouble()))

    Records.empty
    |> Records.add Column.arm (Array.init 300 (fun i -> $"A{i / 10 % 2}"))
    |> Records.add Column.time (Array.map2 min times ends)
    |> Records.add Column.died (Array.map2 (<=) times ends)
    |> Records.add
        Column.mark
        (Array.init 300 (fun i -> levels[i / 10] + random.NextDouble() + effect * float (i / 10 % 2)))
    |> (if declared then Records.add Column.cluster (Array.init 300 (fun i -> $"C{i / 10}")) else id)
    |> Trial.ofRecords Design.standard
    |> ok

[<Fact>]
let ``the mark tests allow for clusters`` () =
    for test in [ MarkTest.logRank 0.95 None; MarkTest.gehan 0.95 (Some [ 0.0 ]) ] do
        let count declared effect =
            Loop.count 200 (fun seed -> (test (marked declared effect seed) |> ok).ShowsDifference)

        Assert.InRange(count false 0.0, 35, 200)
        Assert.InRange(count true 0.0, 2, 21)
        Assert.InRange(count true 0.5, 150, 200)

[<Fact>]
let ``one cluster on a path gives a warning in place of a p-value`` () =
    let patients =
        [ for k, (arm, option) in List.indexed [ "A", "x"; "A", "y"; "A", "y"; "A", "y"; "A", ""; "A", "" ] do
              for i in 0..7 ->
                  Patient.measured (float ((i * 7 + k * k) % 5))
                  |> Patient.inArm arm
                  |> Patient.inCluster $"C{k}"
                  |> (if option = "" then id else Patient.through "second" option 0.0) ]

    let rows = (Trial.ofPatients [ Gate.estimated "second" ] patients |> ok |> analyze Settings.defaults).Rows
    Assert.All(rows.Contrasts, fun row -> Assert.Equal(None, row.P))
    Assert.Contains(rows.Notes, fun (_, note) -> note.Code = "path-too-small")
