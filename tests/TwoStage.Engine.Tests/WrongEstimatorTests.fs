/// A law is worth having only if a wrong estimator fails it.
module TwoStage.Engine.Tests.WrongEstimatorTests

open TwoStage.Engine
open TwoStage.Laws
open Xunit

/// An estimator that is right but for one change.
let private spoil (estimator: Estimator) (change: Regime -> Estimate -> Estimate) =
    Estimator.derive "wrong" change estimator

let private shifted estimator (amount: Regime -> float) =
    spoil estimator (fun regime estimate -> estimate + amount regime)

/// Divides by the size of the arm as if a patient's weight did not move it.
let private fixedCount =
    Estimator.create "wrong" (fun regime estimand ->
        Regime.total (Regime.outcome estimand regime) regime / float regime.Size)

/// Treats the estimated weights as if they were known.
let private forgetful =
    Estimator.create "wrong" (fun regime estimand ->
        let weights = Array.map2 (*) (Regime.weights regime) (Regime.censoringWeights regime)
        Regime.average (Array.map2 (*) weights (Regime.outcome estimand regime)) regime)

/// Counts every gate as a change of treatment, even one at which all stay.
let private countsGates = shifted Estimators.wkm (fun regime -> 0.01 * float (Spell.all regime).Length)

/// Takes the amount at the last recorded time before the horizon, and so loses the interval that the horizon cuts.
let private lastRecorded =
    Estimator.create "wrong" (fun regime _ ->
        let amounts =
            Accrued.recordedTimes regime
            |> Array.mapi (fun i times ->
                (Accrued.by (Array.findBack (fun time -> time <= regime.Horizon) times) regime)[i])

        Regime.mean amounts regime)
    |> Estimator.forAccruedAmounts
    |> Estimator.meansOnly

let private completeCases =
    Estimator.create "wrong" (fun regime estimand ->
        let complete = Regime.censoringWeights regime |> Array.map (fun w -> if w > 0.0 then 1.0 / w else 0.0)

        Regime.mean (Array.map2 (*) complete (Regime.outcome estimand regime)) regime
        / Regime.mean complete regime)

let private counterexamples =
    [ Laws.unbiased, Estimators.naive
      Laws.meanZero,
      Estimator.create "wrong" (fun regime estimand -> Regime.imbalance (Regime.outcome estimand regime) regime)
      Laws.rowOrder, shifted Estimators.wkm (Regime.patients >> Array.last >> float >> (*) 0.01)
      Laws.labels, shifted Estimators.wkm (fun regime -> 0.01 * float (int regime.Label[0]))
      Laws.timeUnit, shifted Estimators.wkm (fun _ -> 0.01)
      Laws.analysisRowOrder, shifted Estimators.wkm (Regime.patients >> Array.last >> float >> (*) 0.01)
      Laws.analysisLabels, shifted Estimators.wkm (fun regime -> 0.01 * float (int regime.Label[0]))
      Laws.analysisTimeUnit, shifted Estimators.wkm (fun regime -> 0.01 * float regime.Size)
      Laws.covariateScale,
      shifted Estimators.wkm (fun regime -> 0.01 * Array.average (snd (Regime.covariates regime).Head))
      Laws.doublingInClusters, spoil Estimators.wkm (fun regime e -> (float regime.Size / float (regime.Size + 1)) * e)
      Laws.oneVisit, shifted Estimators.pa (fun regime -> 0.01 * regime.Horizon)
      Laws.doubling, spoil Estimators.wkm (fun regime e -> (float regime.Size / float (regime.Size + 1)) * e)
      Laws.universalConsent, countsGates
      Laws.classSplit,
      shifted Estimators.wkm (fun regime -> 0.01 * float (Spell.all regime |> Array.distinctBy _.Gate).Length)
      Laws.centredInfluence, fixedCount
      Laws.finiteDifference, forgetful
      Laws.kaplanMeier, completeCases
      Laws.completeData, Estimators.wrse
      Laws.causesAddUp, Estimators.ipmw
      Laws.oneCause, shifted Estimators.pa (fun _ -> 0.01) |> Estimator.alsoForCompetingRisks
      Laws.fullUtility, spoil Estimators.bangTsiatis (fun _ e -> 0.99 * e)
      Laws.splitting, lastRecorded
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

    // An estimator never sees clusters of one, which intake turns into patients. ClusterTests shows that it may.
    let covered = Laws.bestIsInBestSet :: Laws.clustersOfOne :: List.map fst counterexamples
    Assert.Equal<string>(Array.sort laws, covered |> List.map _.Name |> List.sort)

/// No estimator can break this law, which is about the analysis. So it is shown a best set that has lost a member.
[<Fact>]
let ``a best set without the best regime is caught`` () =
    let analysis = analyze Settings.defaults (prognostic 100)
    let without (set: BestRow) = { set with Groups = [||] }
    let spoiled = { analysis with Rows = { analysis.Rows with Best = List.map without analysis.Rows.Best } }
    Assert.True (WholeAnalyses.keepsBest (Results.AnalysisResult analysis)).IsHolds
    Assert.True (WholeAnalyses.keepsBest (Results.AnalysisResult spoiled)).IsBroken

[<Fact>]
let ``a law that never applies does not pass`` () =
    Assert.True (Law.check 1 20 Estimators.wkm Laws.fullUtility).IsError
