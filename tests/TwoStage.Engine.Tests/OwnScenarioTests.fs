/// Scenarios that a user writes.
module TwoStage.Engine.Tests.OwnScenarioTests

open TwoStage.Engine
open Xunit

let private rateOf option = if option = "a" then 1.0 else 2.0

/// Everyone is randomized at entry, so a regime's lifetime is exponential.
let private exponential (choose: Draw -> string) (observe: Draw -> Patient -> Patient) =
    Scenario.create "own" [ "A" ] [ Gate.estimated "second" ] (fun draw ->
        let option = choose draw

        Patient.died (draw.Exponential(rateOf option))
        |> Patient.through "second" option 0.0
        |> observe draw)
    |> Scenario.withTimes [ 0.5 ]
    |> Scenario.withHorizon 1.0
    |> Scenario.withEstimators [ Estimators.wkm ]

let private byDraw (draw: Draw) =
    draw.Option("second", [ "a", 0.3; "b", 0.7 ])

let private censored (draw: Draw) patient =
    draw.Censor(3.0 * draw.Uniform(), patient)

let private byHand (draw: Draw) =
    if draw.Uniform() < 0.5 then "a" else "b"

let private closedForm (regime: string) estimand =
    let rate = rateOf regime[2..]

    match estimand with
    | Estimand.Survival time -> exp (-rate * time)
    | Estimand.Mean -> (1.0 - exp -rate) / rate

[<Fact>]
let ``a scenario works out its own truth, and a study finds no bias`` () =
    let cells = Study.run (exponential byDraw censored) 200 200 1 [] |> ok
    Assert.Equal(4, cells.Length)

    for cell in cells do
        near 1e-4 (closedForm cell.Regime cell.Estimand) cell.Truth
        Assert.InRange(cell.Bias / sqrt (cell.MeanSquaredError / 200.0), -4.0, 4.0)

[<Fact>]
let ``a truth that cannot be worked out is refused with the remedy`` () =
    let refusal scenario =
        (faultsOf (Study.run scenario 50 2 1 [])).Head.Message

    Assert.Contains("draw.Option", refusal (exponential byHand censored))

    Assert.Contains(
        "draw.Censor",
        refusal (exponential byDraw (fun draw p -> if draw.Uniform() < 0.2 then Patient.censored 2.0 else p))
    )

    Assert.Contains("horizon", refusal (Scenario.create "own" [ "A" ] [] (fun draw -> Patient.died (draw.Uniform()))))

[<Fact>]
let ``a stated truth serves means, survival and quantiles`` () =
    let scenario = exponential byHand censored |> Scenario.withTruth (fun regime -> closedForm regime.Label)
    let study = Study.runWith (Settings.withQuantiles [ 0.5 ] Settings.defaults) Design.standard scenario 50 2 |> ok

    let truths =
        [ for cell in study.Cells do
              if cell.Group = "A/b" then
                  cell.Truth ]

    List.iter2 (near 1e-9) [ exp -1.0; (1.0 - exp -2.0) / 2.0; log 2.0 / 2.0 ] truths

[<Fact>]
let ``costs and measured outcomes have truths too`` () =
    let meanOf estimator patient scenario =
        (Scenario.create "own" [ "A" ] [] patient
         |> scenario
         |> fun own -> Study.run own 50 2 1 [ estimator ] |> ok)
            .Head.Truth

    let costly (draw: Draw) =
        let lifetime = draw.Exponential 1.0
        censored draw (Patient.died lifetime |> Patient.accruing 0.0 lifetime (10.0 * lifetime))

    near 1e-4 (10.0 * (1.0 - exp -1.0)) (meanOf Estimators.zhaoTian costly (Scenario.withHorizon 1.0))
    near 1e-4 -3.0 (meanOf Estimators.pa (fun draw -> Patient.measured (draw.Normal() - 3.0)) id)

/// Four standard errors of a share of 524,288 independent points are 0.003.
[<Fact>]
let ``draws past the lattice's dimensions are independent of earlier ones`` () =
    let truth = Truth.ofPotentialOutcomes infinity (fun uniform -> min (uniform 0) (min (uniform 256) (uniform 512)))
    near 0.003 0.125 (truth.Survival 0.5)

[<Fact>]
let ``an estimator that never gives a number is reported`` () =
    let barren = Estimator.create "barren" (fun _ _ -> Estimate.constant nan)
    Assert.Equal("barren", (faultsOf (Study.run Scenarios.fengWahed 50 2 1 [ barren ])).Head.Value)
