/// Whole curves against R/curves.R.
module TwoStage.Reference.Tests.CurveTests

open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

let private matchesSurvfit (estimator: Estimator) =
    for answer in load "curves" |> where "estimator" estimator.Name do
        let design, regime = text answer?design, text answer?regime
        let fit = Trials.lifetime design |> Fit.create estimator |> Trials.orFail
        let curve = Fit.curve regime fit |> Trials.orFail

        let step time =
            curve |> Array.find (fun (jump, _, _) -> jump = time)

        let _, values, errors = numbers answer?times |> Array.map step |> Array.unzip3

        let pointwise time =
            (Fit.estimate regime (Estimand.Survival time) fit |> Trials.orFail).StandardError
        // survfit has no error where the curve is zero.
        let expected =
            numbers answer?errors |> Array.map (fun error -> if System.Double.IsNaN error then 0.0 else error)

        let what = $"{estimator.Name}, {design}, {regime}"
        Agree.all $"{what}, curve" Agree.Rounding (numbers answer?values) values
        Agree.all $"{what}, errors" Agree.Rounding expected errors
        Agree.all $"{what}, pointwise errors" Agree.Rounding expected (Array.map pointwise (numbers answer?times))

[<Fact>]
let ``wkm and its errors match survfit`` () = matchesSurvfit Estimators.wkm

[<Fact>]
let ``wrse and its errors match survfit`` () = matchesSurvfit Estimators.wrse
