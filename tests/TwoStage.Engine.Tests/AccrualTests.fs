module TwoStage.Engine.Tests.AccrualTests

open FsCheck.FSharp
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private trials = Generators.withAccruals Generators.trials

[<Fact>]
let ``a history gives the sum of its intervals at any time`` () =
    forTrialsOf trials 60 (fun case trial ->
        for row, patient in List.indexed case.Sketches do
            for time in [ 0.0; 1.0; 2.5; patient.Time ] do
                near 1e-9 (Classical.accrued patient time) (History.amountAt trial.Data.History row time))

/// The costs are 10, 20 and 60 for the complete patients, and K falls to 2/3 at time 2, when those at risk have
/// accrued 8, 20 and 30. So the correction is (8 - 58/3) / (2/3) = -17.
[<Fact>]
let ``zhao-tian corrects by the censored patient's distance from the risk set`` () =
    let trial =
        [ Patient.died 1.0 |> Patient.accruing 0.0 1.0 10.0
          Patient.censored 2.0 |> Patient.accruing 0.0 2.0 8.0
          Patient.died 3.0 |> Patient.accruing 1.0 1.0 20.0
          Patient.died 4.0 |> Patient.accruing 0.0 4.0 60.0 ]
        |> Trial.ofPatients []
        |> ok

    let mean estimator =
        (Fit.upTo 4.0 estimator trial |> ok |> Fit.estimate "all" Estimand.Mean |> ok).Value

    same ((10.0 + 1.5 * 80.0) / 4.0) (mean Estimators.bangTsiatis)
    same ((10.0 + 1.5 * 80.0 - 17.0) / 4.0) (mean Estimators.zhaoTian)

[<Fact>]
let ``discounting integrates the falling value of each moment`` () =
    let history =
        Intervals.history
            1
            0.1
            { Patient = [| 0; 0 |]; Start = [| 1.0; 2.0 |]; Stop = [| 3.0; 2.0 |]; Amount = [| 10.0; 7.0 |] }

    same (5.0 * (exp -0.1 - exp -0.25) / 0.1 + 7.0 * exp -0.2) (History.amountAt history 0 2.5)

[<Fact>]
let ``time in the states adds up to the restricted mean, and with utilities to the quality`` () =
    forTrialsOf (Generators.trialsWith []) 60 (fun case trial ->
        let records = { Records.empty with Time = Some trial.Data.Time; Died = Some trial.Data.Died }

        let share fraction =
            [| for p in case.Sketches -> p.Time * fraction * (p.Covariates["x"] % 1.0) |]

        let design =
            Design.standard
            |> Design.withOutcome OutcomeKind.quality
            |> Design.withUtilities [ "TOX", -0.2; "TWiST", 1.0; "REL", 0.6 ]

        let quality =
            records
            |> Records.add Column.toxicityTime (share 0.4)
            |> Records.add Column.progressionTime (share 0.9)
            |> Trial.ofRecords design
            |> ok

        let analysis = analyze { Settings.defaults with Estimators = [| Estimators.zhaoTian |] } quality

        let lifetime =
            Intake.trial 1 Design.standard records
            |> ok
            |> Fit.upTo analysis.Settings.Horizon.Value Estimators.wkm
            |> ok
            |> Fit.estimate "all" Estimand.Mean
            |> ok

        near 1e-9 lifetime.Value (analysis.States |> Array.sumBy _.Reading.Value.Value)

        near
            1e-9
            analysis.Rows.Estimates.Head.Reading.Value.Value
            (analysis.States |> Array.sumBy (fun s -> s.Utility * s.Reading.Value.Value)))

[<Theory; InlineData(true, false); InlineData(false, true); InlineData(true, true)>]
let ``influence runs through the models of censoring and treatment`` (cox: bool) (propensity: bool) =
    forAll 6 (Gen.choose (1, 1000)) (fun seed ->
        let trial =
            simulated
                Scenarios.observational
                { Design.standard with
                    Censoring = (if cox then CensoringBy.Covariates else CensoringBy.Arm)
                    Propensity = propensity }
                []
                120
                seed
        // The law's horizon and thresholds are small numbers, so time is counted in units of 30.
        let shrink = Array.map (fun time -> time / 30.0)
        let history = trial.Data.History
        let endpoint = Endpoint.Accrued { history with Time = shrink history.Time; Level = shrink history.Level }
        let small = Trials.assemble 1 { trial.Data with Time = shrink trial.Data.Time; Endpoint = endpoint } |> ok

        for estimator in [ Estimators.ipcw; Estimators.bangTsiatis ] do
            Assert.Equal(
                Holds,
                Influence.matchesDifference
                    estimator
                    (fun rows -> Trials.assemble 1 (Data.rows rows small.Data) |> Result.toOption)
                    small
                    (Outputs.ofTrial 1.0 (Outputs.horizonOf small) estimator small).Value
            )

        true)

[<Fact>]
let ``one-step takes a caller's model, and is ipcw if the model knows nothing`` () =
    let trial = simulated Scenarios.laanHubbard Design.standard [ "sigma", "0" ] 300 1

    let at estimator =
        Fit.upTo 200.0 estimator trial |> ok |> Fit.estimate "all" (Estimand.Survival 20.0) |> ok

    let supplied predict =
        at (Estimators.oneStepWith (WorkingModel.create (fun data -> (Map data.Predictors).["W"] |> Array.map predict)))

    same (at Estimators.ipcw).Value (supplied (fun _ -> 0.0)).Value

    Assert.True(
        (supplied (fun w -> if w <= 20.0 then 1.0 else 0.0)).StandardError < 0.9 * (at Estimators.ipcw).StandardError
    )

[<Fact>]
let ``refunds are taken for means, and refused where the amount must not fall`` () =
    let trial =
        Trial.ofPatients [] [ Patient.died 2.0 |> Patient.accruing 0.0 1.0 5.0 |> Patient.accruing 1.0 2.0 -8.0 ]
        |> ok

    same -3.0 (Fit.create Estimators.zhaoTian trial |> ok |> Fit.estimate "all" Estimand.Mean |> ok).Value
    Assert.Contains("Use ipcw", (faultsOf (Fit.create Estimators.zhaoTsiatis trial)).Head.Message)
