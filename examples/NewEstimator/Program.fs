module NewEstimator.Program

open TwoStage.Engine
open TwoStage.Laws

let private obeysItsLaws (balanced: Estimator) : bool =
    [ Laws.rowOrder; Laws.timeUnit; Laws.covariateScale; Laws.doubling; Laws.centredInfluence ]
    |> List.forall (fun law ->
        match Law.check 1 100 balanced law with
        | Ok() ->
            printfn $"holds: {law.Name}"
            true
        | Error counterexample ->
            printfn $"{counterexample}"
            false)

let private compare (balanced: Estimator) : bool =
    match Study.run (Maintenance.scenario ()) 200 200 1 [ Estimators.wkm; balanced ] with
    | Ok cells ->
        for cell in
            cells
            |> List.filter (fun cell -> cell.Regime = "induction/observe" && cell.Estimand = Estimand.Mean) do
            printfn $"{cell.Estimator}: MSE %.5f{cell.MeanSquaredError}, coverage %.3f{cell.Coverage}"

        true
    | Error faults ->
        faults |> List.iter (printfn "%O")
        false

let private compareRegimes () : bool =
    let settings = Settings.defaults |> Settings.withStatistics [ FlemingHarrington.test 1.0; WinRatio.statistic () ]

    match
        Scenario.trial Design.standard 300 1 (Maintenance.scenario ())
        |> Result.bind (Analysis.run settings)
    with
    | Ok analysis ->
        analysis.Tests |> Seq.filter (fun row -> row.Test = "fleming-harrington") |> Seq.iter (printfn "%O")

        analysis.Contrasts
        |> Seq.filter (fun row -> row.About.Estimator = "win-ratio")
        |> Seq.iter (printfn "%O")

        true
    | Error faults ->
        faults |> List.iter (printfn "%O")
        false

[<EntryPoint>]
let main (_: string[]) : int =
    let balanced = Balanced.estimator ()
    if obeysItsLaws balanced && compare balanced && compareRegimes () then 0 else 1
