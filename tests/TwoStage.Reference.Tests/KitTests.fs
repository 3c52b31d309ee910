/// What users build with the kit, against R/kit.R.
module TwoStage.Reference.Tests.KitTests

open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

[<Fact>]
let ``the Fleming-Harrington example gives survdiff's score with rho = 1`` () =
    let regimes = Regime.all 1.0 (Trials.lifetime "responders one-stage") |> List.ofArray

    for expected, score in Seq.zip (numbers (load "kit")?scores) (NewEstimator.FlemingHarrington.scores 1.0 regimes) do
        Agree.one "Fleming-Harrington score" Agree.Rounding expected score.Value

[<Theory; InlineData("linear", "time"); InlineData("logistic", "died")>]
let ``regressions give glm's coefficients and their sandwich errors`` (model: string, outcome: string) =
    let data, answer = load "trial-responders", (?) (load "kit") model

    let trial =
        Records.empty
        |> Records.add Column.outcome (numbers ((?) data outcome))
        |> Records.add (Column.covariate "age") (numbers data?age)
        |> Records.add (Column.covariate "sex") (numbers data?sex)
        |> Trial.ofRecords Design.standard
        |> Trials.orFail

    let terms = [ for name in [ "age"; "sex" ] -> name, Regime.covariates >> Map >> Map.find name ]
    let fit = if model = "linear" then Regression.linear else Regression.logistic
    let coefficients = fit (Regime.outcome Estimand.Mean) terms (Regime.all 0.0 trial) |> Trials.orFail

    for value, error, (name, estimate) in Seq.zip3 (numbers answer?value) (numbers answer?error) coefficients do
        Agree.one $"{model}, {name}" 1e-8 value estimate.Value
        Agree.one $"{model}, {name}, error" 1e-8 error estimate.StandardError
