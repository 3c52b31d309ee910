/// Checks an influence against what it claims to be: the derivative with respect to a case weight.
module internal TwoStage.Laws.Influence

open TwoStage.Engine
open Outputs

let sumsToZero (_: Trial) (outputs: Output list) : Verdict =
    verdictOf
        [ for output in outputs do
              for estimate in Option.toList output.Estimate ->
                  differ 1e-8 "the sum of the influence" output (Seq.sum estimate.Influence) 0.0 ]

/// In this many copies of a trial, one patient more or fewer is a small change in that patient's weight.
[<Literal>]
let private Copies = 24

/// Central differences at two steps, combined so that their leading errors cancel (Richardson). What is left
/// is a small share of that correction. The margin allows for it, since it shows where the true influence is zero.
/// `ofRows` makes the trial of some of its rows, which may repeat.
let matchesDifference
    (estimator: Estimator)
    (ofRows: int[] -> Trial option)
    (trial: Trial)
    (outputs: Output list)
    : Verdict =
    let patient = trial.Size / 2

    let values (extra: int) =
        let rows =
            [| for row in 0 .. trial.Size - 1 do
                   yield! Array.create (Copies + (if row = patient then extra else 0)) row |]

        ofRows rows |> Option.bind (ofTrial 1.0 (horizonOf trial) estimator)

    match List.choose values [ -2; -1; 1; 2 ] with
    | [ _; _; _; _ ] as moved ->
        verdictOf
            [ for output, around in List.zip outputs (List.transpose moved) do
                  match output.Estimate, around |> List.choose _.Estimate |> List.map _.Value with
                  | Some estimate, [ farBelow; below; above; farAbove ] ->
                      let slope = float Copies * (8.0 * (above - below) - (farAbove - farBelow)) / 12.0
                      let correction = abs (slope - float Copies * (above - below) / 2.0)
                      let claimed = Seq.tryItem patient estimate.Influence |> Option.defaultValue 0.0

                      differ
                          (1e-3 * estimate.StandardError + 1e-7 + correction / float Copies)
                          $"the influence of patient {patient + 1}"
                          output
                          claimed
                          slope
                  | _ -> () ]
    | _ -> DoesNotApply
