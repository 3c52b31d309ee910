/// The examples, written against the public API alone, equal the built-in estimators and obey their laws.
module TwoStage.Engine.Tests.ExampleTests

open NewEstimator
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private equals (builtIn: Estimator) (example: Estimator) =
    let check (trial: Trial) =
        let expected, actual = Fit.create builtIn trial |> ok, Fit.create example trial |> ok

        for regime in trial.Regimes do
            for estimand in [ Estimand.Mean; Estimand.Survival 0.5; Estimand.Survival 2.0 ] do
                match Fit.estimate regime estimand expected, Fit.estimate regime estimand actual with
                | Ok a, Ok b -> sameEstimate a b
                | a, b -> Assert.Equal(a.IsOk, b.IsOk)

            for (time, value, error), (ownTime, ownValue, ownError) in
                Array.zip (Fit.curve regime expected |> ok) (Fit.curve regime actual |> ok) do
                List.iter2 (near 1e-9) [ time; value; error * error ] [ ownTime; ownValue; ownError * ownError ]

    check (prognostic 200)
    forTrials 60 (fun _ -> check)

let private invariances =
    [ Laws.rowOrder
      Laws.labels
      Laws.timeUnit
      Laws.covariateScale
      Laws.universalConsent
      Laws.centredInfluence ]

[<Fact>]
let ``the risk set example is wrse`` () =
    equals Estimators.wrse (RiskSet.estimator ())

[<Fact>]
let ``the augmented mean example is aipw`` () =
    equals Estimators.aipw (AugmentedMean.estimator ())

[<Fact>]
let ``the risk set example obeys its laws`` () =
    for law in Laws.doubling :: Laws.finiteDifference :: invariances do
        Law.check 1 40 (RiskSet.estimator ()) law |> ok

[<Fact>]
let ``the augmented mean example obeys its laws`` () =
    for law in Laws.completeData :: invariances do
        Law.check 1 40 (AugmentedMean.estimator ()) law |> ok
