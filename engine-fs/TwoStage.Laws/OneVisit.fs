/// An outcome at a single visit, against the same as an ordinary measured outcome.
module internal TwoStage.Laws.OneVisit

open TwoStage.Engine
open Outputs

/// Each patient's time stands for their outcome. The gates are all at entry, since an ordinary outcome makes no use of their times.
let isOrdinary (estimator: Estimator) (case: Case) : Verdict =
    let atEntry (p: Sketch) =
        { p with Crossings = p.Crossings |> List.map (fun (gate, option, _) -> gate, option, 0.0) }

    let means (measure: float -> Patient) =
        case.Sketches
        |> List.map (fun p -> Sketch.complete (atEntry p) (measure p.Time))
        |> Trial.ofPatients case.Gates
        |> Result.bind (Fit.create estimator)
        |> Result.map (fun fit ->
            [ for regime in fit.Regimes ->
                  { Regime = regime
                    Estimand = Estimand.Mean
                    Estimate = Fit.estimate regime Estimand.Mean fit |> Result.toOption } ])

    match means Patient.measured, means (fun value -> Patient.seenAt [ 6.0, value ]) with
    | Error _, _ -> DoesNotApply
    | _, Error faults -> Broken $"The trial with a visit is refused: {faults.Head.Message}"
    | Ok ordinary, Ok atVisit ->
        (ordinary, atVisit)
        ||> List.map2 (fun expected own ->
            unless own (expected.Estimate |> Option.map (fun e -> e.Value, e.StandardError)))
        |> verdictOf
