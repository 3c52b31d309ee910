/// Estimates and their covariances against the literal formulas of R/efficient.R, R/aipw.R and R/accrual.R.
module TwoStage.Reference.Tests.EstimatorTests

open System
open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

let private matches (fixture: string) (trialOf: string -> Trial) (tolerance: float) (estimator: Estimator) =
    for answer in load fixture |> where "estimator" estimator.Name do
        let design, at = text answer?design, number answer?at
        let estimand = if Double.IsNaN at then Estimand.Mean else Estimand.Survival at
        let fit = trialOf design |> Fit.upTo (number answer?horizon) estimator |> Trials.orFail

        let estimate regime =
            Fit.estimate (text regime) estimand fit |> Trials.orFail

        let estimates = Array.map estimate (items answer?regimes)
        let what = $"{estimator.Name}, {design}, {estimand}"
        Agree.all what tolerance (numbers answer?values) (estimates |> Array.map _.Value)

        Array.collect (fun a -> Array.map (Estimate.covariance a) estimates) estimates
        |> Agree.all $"{what}, covariance" (max tolerance Agree.Differenced) (Array.concat (matrix answer?covariance))

[<Fact>]
let ``wkm allows for estimated probabilities`` () =
    matches "wkm" Trials.lifetime Agree.Rounding Estimators.wkm

[<Fact>]
let ``aipw matches its formula`` () =
    matches "aipw" Trials.lifetime Agree.Rounding Estimators.aipw

/// The engine's Cox fit ends with a Newton step under 1e-3, which leaves an error of the order of its square.
[<Fact>]
let ``efficient matches its formula`` () =
    matches "efficient" Trials.lifetime 1e-6 Estimators.efficient

[<Fact>]
let ``bang-tsiatis matches its formula`` () =
    matches "accrual" Trials.qualityAdjusted Agree.Rounding Estimators.bangTsiatis

[<Fact>]
let ``zhao-tian matches its formula`` () =
    matches "accrual" Trials.qualityAdjusted Agree.Rounding Estimators.zhaoTian

[<Fact>]
let ``zhao-tsiatis matches its formula`` () =
    matches "accrual" Trials.qualityAdjusted Agree.Rounding Estimators.zhaoTsiatis

[<Fact>]
let ``ipcw matches its formula`` () =
    matches "accrual" Trials.qualityAdjusted Agree.Rounding Estimators.ipcw
