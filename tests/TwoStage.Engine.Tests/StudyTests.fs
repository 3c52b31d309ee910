module TwoStage.Engine.Tests.StudyTests

open TwoStage.Engine
open Xunit

let private truth (scenario: Scenario) horizon =
    match scenario.Population().Aim with
    | Aim.Regimes truthOf -> truthOf (Regime.upTo horizon (simulated scenario Design.standard [] 200 1)).[0] |> ok
    | _ -> failwith "The scenario has no true distribution."

/// The lifetime must outlast the onset by q: exp(-q / 120) times the mean of exp(-onset / 120).
[<Fact>]
let ``laan-hubbard's truth is its closed form`` () =
    near
        1e-4
        (exp (-65.0 / 120.0) * 1.2 * (1.0 - exp (-100.0 / 120.0)))
        ((truth Scenarios.laanHubbard infinity).Survival 65.0)

/// A responder's lifetime on B1 is the sum of two exponentials.
[<Fact>]
let ``feng-wahed's truth is its closed form`` () =
    let a, b = 6.67, exp 0.29

    near
        1e-4
        (0.6 * exp -2.22 + 0.4 * (a * exp -b - b * exp -a) / (a - b))
        ((truth Scenarios.fengWahed 1.5).Survival 1.0)

let scenarios: obj[] seq = seq { for index in 0..5 -> [| index |] }

[<Theory; MemberData(nameof scenarios)>]
let ``a large simulated trial is within four errors of the truth`` (index: int) =
    let scenario, design, estimator =
        [ Scenarios.wahedTsiatis, Design.standard, Estimators.gam
          Scenarios.fengWahed, Design.standard, Estimators.rale
          Scenarios.prognostic, Design.standard, Estimators.efficient
          Scenarios.consent, { Design.standard with Consent = ConsentModel.Logistic }, Estimators.aipw
          Scenarios.laanHubbard, Design.standard, Estimators.oneStep
          Scenarios.observational,
          { Design.standard with Censoring = CensoringBy.Covariates; Propensity = true },
          Estimators.oneStep ][index]

    let horizon, time = defaultArg scenario.Recipe.Horizon 250.0, scenario.Recipe.Times[0]
    let fit = simulated scenario design [] 30_000 1 |> Fit.upTo horizon estimator |> ok
    let estimate = Fit.estimate fit.Regimes.Head (Estimand.Survival time) fit |> ok
    Assert.InRange((estimate.Value - (truth scenario horizon).Survival time) / estimate.StandardError, -4.0, 4.0)

[<Fact>]
let ``a tally gives the bias, error and coverage of its readings`` () =
    let key = "A", { Estimator = "e"; Quantity = Quantity.Mean }

    let replicate reading =
        { Readings = [ key, reading ]; Events = [] }

    let readings =
        Confidence.absent
        :: [ for value in [ 1.0; 2.0; 6.0 ] -> Confidence.read Scale.Plain 0.95 value (Confidence.normal 1.0) ]

    let tally = Tally(fun _ -> 2.0)
    List.iter (replicate >> tally.Add) readings
    let cell = tally.Cells[0]

    List.iter2
        same
        [ 1.0; sqrt 7.0; 17.0 / 3.0; 2.0 / 3.0 ]
        [ for average in [ cell.Bias; cell.Deviation; cell.SquaredError; cell.Coverage ] -> average.Mean.Value ]

    Assert.Equal(1, cell.Failures)
