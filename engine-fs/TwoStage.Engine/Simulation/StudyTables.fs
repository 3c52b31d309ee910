/// The tables of a study.
module internal TwoStage.Engine.StudyTables

open TwoStage.Engine.Fields

let cells: Layout<Cell> =
    let averages: (string * (Cell -> Average)) list =
        [ "bias", _.Bias
          "sd", _.Deviation
          "mean_se", _.MeanError
          "mse", _.SquaredError
          "coverage", _.Coverage ]

    Layout<Cell>(
        "cells",
        [ text "group" _.Group
          yield! within (fun (cell: Cell) -> cell.Target) RowTables.target
          number "truth" _.Truth
          for name, average in averages do
              numberIfAny name (average >> _.Mean)
          count "failures" _.Failures
          for name, average in averages do
              numberIfAny (name + "_mcse") (average >> _.Error) ]
    )

/// What a rate is of, in the words of the JSON format.
type RateLabel =
    { Method: string
      Claim: string
      OfGroup: string option
      Against: string option
      ByEstimator: string option
      About: Target option
      DeathWeight: string option }

let labelOf (rate: Rate) : RateLabel =
    let plain (method: string) (target: Target option) =
        { Method = method
          Claim = "covers"
          OfGroup = None
          Against = None
          ByEstimator = target |> Option.map _.Estimator
          About = target
          DeathWeight = None }

    match rate.Event with
    | Event.Rejection(test, hypothesis, target) ->
        { plain test.Name target with
            Claim = hypothesis.Name
            DeathWeight = test.Weight |> Option.map _.Name }
    | Event.BestSetCovers target -> plain "best-set" (Some target)
    | Event.FiellerCovers(estimator, group, versus) ->
        { plain "fieller" None with
            ByEstimator = Some estimator
            OfGroup = Some group
            Against = Some versus }
    | Event.BandCovers(estimator, group, versus) ->
        { plain "band" None with ByEstimator = Some estimator; OfGroup = Some group; Against = versus }

let private rateFields: Field<Rate> list =
    within
        labelOf
        [ text "test" _.Method
          text "hypothesis" _.Claim
          textIfAny "group" _.OfGroup
          textIfAny "versus" _.Against
          textIfAny "estimator" _.ByEstimator
          yield! withinIfAny (_.About >> Option.map _.Quantity) RowTables.quantity
          textIfAny "weight" _.DeathWeight ]
    @ [ numberIfAny "rate" _.Share.Mean
        numberIfAny "rate_mcse" _.Share.Error
        count "failures" _.Failures ]

let rejections: Layout<Rate> = Layout("rejections", rateFields)
let coverages: Layout<Rate> = Layout("coverages", rateFields)
