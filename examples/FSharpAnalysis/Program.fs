/// Analyzes a simulated trial from F#: estimates, two outcomes together, the tables and the report.
module FSharpAnalysis.Program

open System
open TwoStage.Engine
open TwoStage.Engine.Planning
open TwoStage.IO

type private Visit = { Id: string; Years: float; Died: bool; Second: (string * float) option; Cost: float }

let private visits: Visit list =
    let random = Random 1

    [ for k in 1..200 do
          let lifetime, ending = -2.0 * log (1.0 - random.NextDouble()), 1.0 + 4.0 * random.NextDouble()
          let years = min lifetime ending

          { Id = $"P{k}"
            Years = years
            Died = lifetime <= ending
            Second = if years > 0.5 then Some((if random.Next 2 = 0 then "maintain" else "observe"), 0.5) else None
            Cost = years * (5000.0 + 10000.0 * random.NextDouble()) } ]

let private orFail (result: Result<'T, 'Reason>) : 'T =
    result |> Result.defaultWith (fun reason -> failwith $"%A{reason}")

let private patient (visit: Visit) : Patient =
    let followed = (if visit.Died then Patient.died else Patient.censored) visit.Years |> Patient.withId visit.Id

    match visit.Second with
    | Some(option, time) -> Patient.through "second" option time followed
    | None -> followed

let private nextTrial () : PowerResult =
    let median = Duration.ofMedian >> Prognosis.survival
    let options = [ PlanOption.create "maintain" (median 48.0); PlanOption.create "observe" (median 20.0) ]
    let responders = PlanClass.create "responders" 0.6 options |> PlanClass.at (Duration.exactly 3.0)

    Plan.create [ PlanArm.create "induction" [ responders ] |> PlanArm.withPrognosis (median 12.0) ]
    |> Plan.withAccrual 24.0
    |> Plan.withFollowUp 18.0
    |> Power.sampleSize 0.9 (Question.standard |> Question.withReplicates 500)
    |> orFail

[<EntryPoint>]
let main (_: string[]) : int =
    let trial = Trial.ofPatients [ Gate.estimated "second" ] (List.map patient visits) |> orFail
    let fit = Fit.upTo 3.0 Estimators.wkm trial |> orFail

    let life regime =
        Fit.estimate regime Estimand.Mean fit |> orFail

    let gain = life "all/maintain" - life "all/observe"
    printfn $"Years gained: {gain}, interval %A{gain.Interval 0.95}, p = %A{gain.PValue}"

    let costs =
        visits
        |> List.map (fun visit -> patient visit |> Patient.accruing 0.0 visit.Years visit.Cost)
        |> Trial.ofPatients [ Gate.estimated "second" ]
        |> orFail

    let cost =
        Fit.upTo 3.0 Estimators.zhaoTian costs
        |> orFail
        |> Fit.estimate "all/maintain" Estimand.Mean
        |> orFail

    let netBenefit = 20000.0 * life "all/maintain" - cost
    printfn $"Net benefit: {netBenefit}"

    let analysis = Analysis.run (Settings.defaults |> Settings.withHorizon 3.0) trial |> orFail

    for test in analysis.Tests do
        printfn $"{test.Test}, {test.Hypothesis}: p = %A{test.PValue}"

    let report = TwoStage.Trial.FromEngine(trial).Analyze(TwoStage.AnalysisOptions(Horizon = 3.0))
    report.WriteTable Console.Out
    printfn $"The next trial needs {(nextTrial ()).Patients} patients."
    0
