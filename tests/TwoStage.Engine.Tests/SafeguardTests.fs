/// Answers that would be confidently wrong without a safeguard.
module TwoStage.Engine.Tests.SafeguardTests

open TwoStage.Engine
open Xunit

[<Fact>]
let ``wrse is zero after the last patient has died`` () =
    let fit = oneStage [ "A", 1.0, true; "A", 2.0, true ] |> Fit.upTo 1000.0 Estimators.wrse |> ok
    same (1.0 + exp -0.5) (Fit.estimate "A" Estimand.Mean fit |> ok).Value
    Assert.Equal(0.0, (Fit.estimate "A" (Estimand.Survival 3.0) fit |> ok).Value)

[<Fact>]
let ``an estimator of complete cases stops where ten are at risk, unless a later time is asked for`` () =
    let trial = oneStage [ for k in 1..40 -> "A", float k, k % 2 = 1 ]

    let horizon estimator times =
        (analyze (Settings.defaults |> Settings.withEstimators [ estimator ] |> Settings.withTimes times) trial)
            .Settings.Horizon.Value

    Assert.Equal(
        (40.0, 31.0, 35.0),
        (horizon Estimators.wkm [], horizon Estimators.pa [ 50.0 ], horizon Estimators.pa [ 35.0 ])
    )

    let late estimator =
        (Fit.create estimator trial |> ok |> Fit.estimate "A" (Estimand.Survival 35.5) |> ok).Value

    same (late Estimators.wkm) (late Estimators.pa)

[<Fact>]
let ``a constant added to every cost changes no difference under a propensity`` () =
    let difference (shift: float) =
        let patients =
            [ for k in 0..29 ->
                  Patient.died 1.0
                  |> Patient.inArm (if k * k % 7 + k / 10 > 3 then "A" else "B")
                  |> Patient.withCovariate "x" (float k)
                  |> Patient.accruing 0.0 1.0 (shift + float k) ]

        let fit =
            Records.ofPatients [] patients
            |> Trial.ofRecords (Design.withPropensity Design.standard)
            |> ok
            |> Fit.create Estimators.bangTsiatis
            |> ok

        (Fit.estimate "A" Estimand.Mean fit |> ok) - (Fit.estimate "B" Estimand.Mean fit |> ok)

    near 1e-7 (difference 0.0).Value (difference 1e4).Value

[<Fact>]
let ``a model that memorizes its patients gains nothing by it`` () =
    let memorizing =
        WorkingModel.create (fun data -> Array.map2 (fun y w -> if w > 0.0 then y else 0.0) data.Response data.Weights)

    let error estimator =
        (Fit.upTo 1.0 estimator (prognostic 200) |> ok |> Fit.estimate "A1/B1" Estimand.Mean |> ok).StandardError

    same (error Estimators.ipmw) (error (Estimators.augmented "memorizing" memorizing))

[<Fact>]
let ``an interpolated curve is marked, and a quantile is read from fitted points`` () =
    let fit = Fit.upTo 1.0 (Estimators.loess 0.75) (prognostic 400) |> ok

    let curve, at =
        (Curves.ofRegime "A1/B1" fit).Value, fun time -> (Fit.estimate "A1/B1" (Estimand.Survival time) fit |> ok).Value

    let between, fitted = Array.partition curve.IsInterpolated [| 0 .. curve.Count - 1 |]
    Assert.NotEmpty between
    Assert.All(fitted, fun point -> same (at (curve.Time point)) (curve.Value point))
    let quartile = Fit.quantile "A1/B1" 0.25 fit |> ok
    Assert.True(at quartile <= 0.75 && at (quartile - 1e-7) > 0.75)

[<Fact>]
let ``labels that differ only in spelling are one, with a warning`` () =
    let trial = oneStage [ for arm in [ "Drug"; "drug "; "Drug"; "1"; "1.0" ] -> arm, 1.0, true ]
    Assert.Equal<string>([ "1"; "Drug" ], trial.Regimes)
    Assert.Equal<string>([ "labels-merged"; "labels-merged" ], trial.Notes |> List.map _.Code)
