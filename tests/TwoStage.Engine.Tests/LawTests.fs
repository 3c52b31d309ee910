/// Every built-in estimator against every law that it claims.
module TwoStage.Engine.Tests.LawTests

open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private weighted = [ Estimators.wkm; Estimators.wrse; Estimators.naive; Estimators.ipmw; Estimators.pa ]

let private augmented =
    [ Estimators.ldt
      Estimators.imp
      Estimators.ls
      Estimators.logistic
      Estimators.loess 0.75
      Estimators.gam
      Estimators.rale ]

let private anyGates = [ Estimators.aipw; Estimators.efficient ]
let private means = [ Estimators.bangTsiatis; Estimators.zhaoTian ]
let private amounts = means @ [ Estimators.ipcw; Estimators.zhaoTsiatis ]
let private accrued = Estimators.oneStep :: amounts
let private all = weighted @ augmented @ anyGates @ accrued

/// With its working model held fixed, an augmented estimator is as exact as a weighted one.
let private fixedModel =
    Estimators.augmented "fixed-model" (WorkingModel.create (fun data -> snd (List.last data.Predictors)))

let private fixedOneStep =
    Estimators.oneStepWith (
        WorkingModel.create (fun data -> Array.map Logistic.expit (snd (List.last data.Predictors)))
    )

let private imbalance =
    Estimator.create "imbalance" (fun regime _ -> Regime.imbalance (snd (Regime.covariates regime).Head) regime)

let private normalized =
    [ Estimators.wkm; Estimators.wrse; Estimators.naive; Estimators.pa; Estimators.efficient ]

/// The estimators that conclusions rest on by default.
let private concluding = [ Estimators.wkm; Estimators.pa; Estimators.efficient; Estimators.zhaoTian ]

let private claims =
    [ Laws.unbiased, [ Estimators.ipmw; fixedModel ]
      Laws.meanZero, [ imbalance ]
      Laws.rowOrder, all
      Laws.labels, all
      Laws.timeUnit, all
      Laws.covariateScale, all
      Laws.analysisRowOrder, concluding
      Laws.analysisLabels, concluding
      Laws.analysisTimeUnit, concluding
      Laws.bestIsInBestSet, concluding
      Laws.doubling, fixedModel :: weighted @ amounts
      Laws.clustersOfOne, all
      Laws.doublingInClusters, fixedModel :: weighted @ amounts
      Laws.oneVisit, [ Estimators.pa; Estimators.ipmw; Estimators.aipw; Estimators.efficient; Estimators.regression ]
      Laws.universalConsent, Estimators.aipw :: weighted @ accrued
      Laws.classSplit, Estimators.rale :: Estimators.ls :: Estimators.imp :: weighted @ amounts
      Laws.centredInfluence, all
      Laws.finiteDifference, fixedModel :: weighted @ amounts
      Laws.kaplanMeier,
      [ Estimators.wkm; Estimators.naive; Estimators.ipmw; Estimators.pa; Estimators.imp; Estimators.ls ]
      Laws.completeData,
      Estimator.rename "fixed-one-step" fixedOneStep
      :: (all |> List.filter (fun e -> e.Name <> "wrse" && e.Name <> "efficient"))
      Laws.causesAddUp, normalized
      Laws.oneCause, normalized
      Laws.fullUtility, means
      Laws.splitting, accrued
      Laws.currency, accrued ]

let names: obj[] seq =
    seq {
        for law, estimators in claims do
            for estimator in estimators -> [| law.Name; estimator.Name |]
    }

[<Theory; MemberData(nameof names)>]
let ``an estimator obeys a law that it claims`` (law: string) (estimator: string) =
    let found, estimators = claims |> List.find (fun (claimed, _) -> claimed.Name = law)
    Law.check 1 60 (estimators |> List.find (fun e -> e.Name = estimator)) found |> ok
