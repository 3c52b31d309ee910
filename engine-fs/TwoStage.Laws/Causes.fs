/// The laws of competing risks.
module internal TwoStage.Laws.Causes

open TwoStage.Engine
open Outputs

/// Judges each survival or mean, given what it leaves to the causes and the estimates of each. `causeOf` takes a row.
let private judgeWith
    (causeOf: int -> string)
    (evidence: Output -> Estimate -> Estimate -> Estimate -> string option)
    (estimator: Estimator)
    (case: Case)
    =
    let records =
        Records.ofPatients case.Gates case.Patients
        |> Records.add Column.cause (Array.init case.Sketches.Length causeOf)

    let ofFit (fit: Fit) =
        [ for output in ofTrial 1.0 fit.Horizon estimator fit.Trial |> Option.defaultValue [] do
              let whole, own, other =
                  match output.Estimand with
                  | Estimand.Mean ->
                      fit.Horizon, Fit.timeLost output.Regime fit, Fit.competingTimeLost output.Regime fit
                  | Estimand.Survival time ->
                      1.0, Fit.incidence output.Regime time fit, Fit.competingIncidence output.Regime time fit

              match output.Estimate, own, other with
              | Some free, Ok own, Ok other -> evidence output (whole - free) own other
              | _ -> () ]

    Trial.ofRecords (Design.standard |> Design.withCausesOfInterest [ "relapse" ]) records
    |> Result.bind (fun trial -> Fit.upTo (horizonOf trial) estimator trial)
    |> Result.map ofFit
    |> function
        | Ok(_ :: _ as found) -> verdictOf found
        | _ -> DoesNotApply

let private isAll (output: Output) (left: Estimate) (lost: Estimate) =
    unless { output with Estimate = Some lost } (Some(left.Value, left.StandardError))
    |> Option.map (fun evidence -> $"The causes do not make up what survival leaves. {evidence}")

let addUp: Estimator -> Case -> Verdict =
    judgeWith (fun row -> if row % 3 = 0 then "toxicity" else "relapse") (fun output left own other ->
        isAll output left (own + other))

let oneIsAll: Estimator -> Case -> Verdict =
    judgeWith (fun _ -> "relapse") (fun output left own _ -> isAll output left own)
