/// Covariates that cannot bear a model never crash it, and never give a falsely small error.
module TwoStage.Engine.Tests.CovariateTests

open TwoStage.Engine
open Xunit

let private estimators =
    [ Estimators.imp
      Estimators.ls
      Estimators.logistic
      Estimators.loess 0.75
      Estimators.gam
      Estimators.rale
      Estimators.aipw
      Estimators.efficient ]

let private at estimator trial =
    Fit.upTo 1.0 estimator trial |> ok |> Fit.estimate "A1/B1" (Estimand.Survival 0.5) |> ok

let private withCovariates (change: Predictor[] -> Predictor[]) (trial: Trial) =
    Trials.assemble 1 { trial.Data with Covariates = change trial.Data.Covariates } |> ok

[<Fact>]
let ``constant and collinear columns are named and change nothing`` () =
    let plain = prognostic 400

    let padded =
        plain
        |> withCovariates (fun given ->
            let column name change =
                { given[0] with Name = name; Values = Array.map change given[0].Values }

            Array.append given [| column "site" (fun _ -> 3.0); column "twice" (fun x -> 2.0 * x + 1.0) |])

    for estimator in estimators do
        let estimate = at estimator padded
        near 1e-6 (at estimator plain).Value estimate.Value

        for name in [ "site"; "twice" ] do
            Assert.Contains(estimate.Notes, fun note -> note.Code = "covariate-dropped" && note.Message.StartsWith name)

[<Theory; InlineData 10; InlineData 25; InlineData 60>]
let ``useless covariates do not shrink the error`` (noise: int) =
    let trial = simulated Scenarios.prognostic Design.standard [ "noise", string noise ] 200 1
    let informed = trial |> withCovariates (Array.take 1)

    for estimator in estimators do
        Assert.True((at estimator trial).StandardError > 0.9 * (at estimator informed).StandardError, estimator.Name)

[<Fact>]
let ``separation is met with Firth's penalty`` () =
    let x = Array.init 20 float

    let data =
        ModelData(
            Estimand.Mean,
            [| { Name = "dose"; Values = x; Named = true } |],
            x |> Array.map (fun v -> if v > 9.0 then 1.0 else 0.0),
            Array.create 20 1.0
        )

    let prediction = WorkingModel.logistic.Predict data
    Assert.Contains(prediction.Notes, fun note -> note.Code = "separation" && note.Message.Contains "dose")
    Assert.All(prediction.Fitted, fun p -> Assert.InRange(p, 1e-6, 1.0 - 1e-6))

[<Fact>]
let ``efficient gains on wkm where covariates predict survival`` () =
    let trial = prognostic 4000
    let efficient, wkm = at Estimators.efficient trial, at Estimators.wkm trial
    Assert.True(efficient.StandardError < 0.95 * wkm.StandardError)
    same wkm.StandardError efficient.IntervalRule.Unadjusted.Value
