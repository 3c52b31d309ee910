/// A law is worth having only if a wrong estimator fails it.
module TwoStage.Engine.Tests.WrongEstimatorTests

open TwoStage.Engine
open TwoStage.Laws
open Xunit

/// An estimator that is right but for one change.
let private spoil (estimator: Estimator) (change: Regime -> Estimate -> Estimate) =
    let fit (regime: Regime) =
        Pointwise.formula 5 regime (Estimator.formula estimator regime >> change regime)

    Estimator("wrong", estimator.Objection, (fun data estimand -> estimator.Gives(data, estimand)), Array.map fit)

let private shifted estimator (amount: Regime -> float) =
    spoil estimator (fun regime estimate -> estimate + Estimate.constant (amount regime))

let private withTerms (change: float -> float) =
    spoil Estimators.wkm (fun _ e -> Estimate(e.Value, e.Cohort, Array.map change e.Derivatives, []))

/// Treats estimated probabilities as if they were known.
let private forgetful =
    Estimator.create "wrong" (fun regime ->
        (Hazards.formulaOf
            { regime.Weights with Nuisances = [] }
            regime.Horizon
            (Hazards.sweep Hazards.ProductLimit regime.Weights))
            .At)

let private completeCases =
    Estimator.create "wrong" (fun regime estimand ->
        let complete = Regime.censoringWeights regime |> Array.map (fun w -> if w > 0.0 then 1.0 / w else 0.0)

        Regime.mean (Array.map2 (*) complete (Regime.outcome estimand regime)) regime
        / Regime.mean complete regime)

let private counterexamples =
    [ Laws.unbiased, Estimators.naive
      Laws.meanZero,
      Estimator.create "wrong" (fun regime estimand -> Regime.imbalance (Regime.outcome estimand regime) regime)
      Laws.rowOrder, shifted Estimators.wkm (fun regime -> 0.01 * regime.Data.Time[0])
      Laws.labels, shifted Estimators.wkm (fun regime -> 0.01 * float regime.Arm.Index)
      Laws.timeUnit, shifted Estimators.wkm (fun _ -> 0.01)
      Laws.covariateScale,
      shifted Estimators.wkm (fun regime -> 0.01 * Array.average (snd (Regime.covariates regime).Head))
      Laws.doubling, spoil Estimators.wkm (fun regime e -> (float regime.Size / float (regime.Size + 1)) * e)
      Laws.universalConsent, shifted Estimators.wkm (fun regime -> 0.01 * float regime.Arm.Crossings.Time.Length)
      Laws.centredInfluence, withTerms abs
      Laws.finiteDifference, forgetful
      Laws.kaplanMeier, completeCases
      Laws.completeData, Estimators.wrse
      Laws.fullUtility, spoil Estimators.bangTsiatis (fun _ e -> 0.99 * e)
      Laws.splitting,
      shifted Estimators.bangTsiatis (fun regime -> 0.01 * float (Array.last (Course.historyOf regime.Data).Stop))
      Laws.currency, spoil Estimators.bangTsiatis (fun _ e -> e * e) ]

let names: obj[] seq = seq { for law, _ in counterexamples -> [| law.Name |] }

[<Theory; MemberData(nameof names)>]
let ``a wrong estimator fails the law`` (name: string) =
    let law, estimator = counterexamples |> List.find (fun (law, _) -> law.Name = name)

    match Law.check 1 100 estimator law with
    | Ok() -> Assert.Fail "The law held."
    | Error report -> Assert.Contains("and should be", report)

[<Fact>]
let ``every law has a counterexample`` () =
    let laws =
        typeof<Law>.Assembly.GetType("TwoStage.Laws.Laws").GetProperties()
        |> Array.map (fun p -> (p.GetValue null :?> Law).Name)

    Assert.Equal<string>(Array.sort laws, counterexamples |> List.map (fun (law, _) -> law.Name) |> List.sort)

[<Fact>]
let ``a law that never applies does not pass`` () =
    Assert.True (Law.check 1 20 Estimators.wkm Laws.fullUtility).IsError
