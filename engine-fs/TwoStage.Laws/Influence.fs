/// Checks an influence against what it claims to be: the derivative with respect to a case weight.
module internal TwoStage.Laws.Influence

open TwoStage.Engine
open Outputs

let sumsToZero (_: Trial) (outputs: Output list) : Verdict =
    verdictOf
        [ for output in outputs do
              for estimate in Option.toList output.Estimate ->
                  differ 1e-8 "the sum of the influence" output (Vector.sum estimate.Derivatives) 0.0 ]

/// In this many copies of a trial, one patient more or fewer is a small change in that patient's weight.
[<Literal>]
let private Copies = 24

/// Central differences at two steps, combined so that their leading errors cancel (Richardson).
let matchesDifference (estimator: Estimator) (trial: Trial) (outputs: Output list) : Verdict =
    let order = trial.Arms |> Array.collect _.Rows
    let position = trial.Size / 2

    let values (extra: int) =
        let rows =
            [| for row in 0 .. trial.Size - 1 do
                   yield! Array.create (Copies + (if row = order[position] then extra else 0)) row |]

        Trials.assemble 1 (Data.rows rows trial.Data)
        |> Result.toOption
        |> Option.bind (ofTrial 1.0 (horizonOf trial) estimator)

    match List.choose values [ -2; -1; 1; 2 ] with
    | [ _; _; _; _ ] as moved ->
        verdictOf
            [ for output, around in List.zip outputs (List.transpose moved) do
                  match output.Estimate, around |> List.choose _.Estimate |> List.map _.Value with
                  | Some estimate, [ farBelow; below; above; farAbove ] ->
                      let slope = float Copies * (8.0 * (above - below) - (farAbove - farBelow)) / 12.0
                      let claimed = (Estimate.influenceOver trial.Everyone estimate)[position]

                      differ
                          (1e-3 * estimate.StandardError + 1e-7)
                          $"the influence of patient {order[position]}"
                          output
                          claimed
                          slope
                  | _ -> () ]
    | _ -> DoesNotApply
