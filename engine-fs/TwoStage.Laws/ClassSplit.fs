/// Splits a class of patients into two with the same options and the same known probabilities.
module internal TwoStage.Laws.ClassSplit

open FsCheck
open TwoStage.Engine
open Outputs

let private gate (name: string) =
    Gate.withEveryOption (Generators.known name id)

let trials: Gen<Case> = Generators.trialsWithClasses [ [ gate "whole" ]; [ gate "other" ] ]

let private split (case: Case) =
    let move (row: int) (p: Sketch) =
        { p with
            Crossings =
                [ for name, option, time in p.Crossings ->
                      (if name = "whole" && row % 2 = 1 then "half" else name), option, time ] }

    Case((fun _ -> [ gate "whole"; gate "half"; gate "other" ]), List.mapi move case.Sketches)

/// A regime that takes one option in both halves is the regime that took it in the whole class.
let changesNothing (estimator: Estimator) (case: Case) : Verdict =
    case
    |> judge estimator (fun trial before ->
        let rule (regime: Regime) =
            regime.Label.Split('/').[0],
            [ "whole"; "half" ] |> List.choose (fun name -> Regime.optionAt [] name regime) |> List.distinct,
            Regime.optionAt [] "other" regime

        let horizon, divided = horizonOf trial, (build (split case)).Value
        let rules = Map [ for regime in Regime.all horizon trial -> regime.Label, rule regime ]
        let regimes = Map [ for regime in Regime.all horizon divided -> rule regime, regime ]

        verdictOf
            [ for output in before do
                  if output.Estimate.IsSome then
                      let after = Estimator.formula estimator regimes[rules[output.Regime]] output.Estimand

                      unless
                          { output with Estimate = Some after }
                          (output.Estimate |> Option.map (fun e -> e.Value, e.StandardError)) ])
