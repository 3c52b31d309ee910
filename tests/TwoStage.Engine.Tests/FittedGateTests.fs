/// The influence through a propensity and through the chance of an outcome, against finite differences.
module TwoStage.Engine.Tests.FittedGateTests

open TwoStage.Engine
open Xunit

let private registry = Design.withPropensity Design.standard

let private trials =
    Map
        [ "survival with a propensity", lazy (simulated Scenarios.prognostic registry [] 80 1)
          "three stages with a propensity", lazy (simulated Scenarios.threeStage registry [] 120 1)
          "missing outcomes by path", lazy (simulated Scenarios.missingOutcomes Design.standard [] 100 1)
          "missing outcomes by covariates, with a propensity",
          lazy
              (simulated Scenarios.missingOutcomes (Design.withLogisticMissingness registry) [ "missing", "0.4" ] 240 1) ]

let names: obj[] seq = trials.Keys |> Seq.map (fun name -> [| name |])

[<Theory; MemberData(nameof names)>]
let ``the influence is the finite difference`` (name: string) =
    let trial = trials[name].Value

    for estimator in [ Estimators.wkm; Estimators.pa; Estimators.ipmw ] do
        if (Estimator.objection trial estimator).IsNone then
            trial
            |> isDerivative (fun trial -> Estimator.formula estimator (Regime.all 0.8 trial).[0] Estimand.Mean)

[<Fact>]
let ``a hazard ratio's influence runs through the propensity`` () =
    for pair in [ 1, 0; 2, 0 ] do
        trials["survival with a propensity"].Value
        |> isDerivative (fun trial -> HazardRatios.logRatio Settings.defaults (Pooled.create 1 trial) pair |> ok)

[<Fact>]
let ``a curve's errors in one sweep are those of its points, with a propensity`` () =
    for estimator in [ Estimators.wkm; Estimators.pa; Estimators.ipmw ] do
        let fit = Fit.upTo 0.8 estimator trials["three stages with a propensity"].Value |> ok

        for time, _, error in Fit.curve fit.Regimes.Head fit |> ok |> Array.filter (fun (time, _, _) -> time <= 0.8) do
            near 1e-7 (Fit.estimate fit.Regimes.Head (Estimand.Survival time) fit |> ok).StandardError error

[<Fact>]
let ``an estimator that is not defined for a design is refused by name`` () =
    for estimator in [ Estimators.ldt; Estimators.imp; Estimators.ls; Estimators.rale; Estimators.aipw ] do
        let fault = (faultsOf (Fit.create estimator trials["survival with a propensity"].Value)).Head
        Assert.Equal((estimator.Name, true), (fault.Value, fault.Message.Contains "wkm, pa or efficient"))
