/// The tables of a cost-effectiveness analysis.
module internal TwoStage.Engine.AppraisalTables

open TwoStage.Engine.Fields

let quadrant (increment: Increment) : string =
    let word (gap: float) =
        if gap > 0.0 then "more"
        elif gap < 0.0 then "less"
        else "equally"

    $"{word increment.Cost} costly and {word increment.Effect} effective"

/// The shape of Fieller's set in words, its limits if it is an interval, and what it leaves out if it is two rays.
let shape (increment: Increment) : string * (float * float) option * (float * float) option =
    match increment.Set with
    | RatioSet.Interval(lower, upper) -> "interval", Some(lower, upper), None
    | RatioSet.TwoRays(from, until) -> "two-rays", None, Some(from, until)
    | RatioSet.WholeLine -> "whole-line", None, None
    | RatioSet.Undefined -> "undefined", None, None

let ratios: Layout<Increment> =
    Layout<Increment>(
        "ratios",
        [ text "group" _.Group
          text "versus" _.Versus
          number "extra_cost" _.Cost
          number "extra_effect" _.Effect
          numberIfAny "estimate" _.Ratio
          text "quadrant" quadrant
          text "shape" (shape >> fun (name, _, _) -> name)
          yield! withinIfAny (shape >> fun (_, limits, _) -> limits) [ number "lower" fst; number "upper" snd ]
          yield! withinIfAny (shape >> fun (_, _, gap) -> gap) [ number "excluded_from" fst; number "excluded_to" snd ] ]
    )

/// Where one regime stands against the frontier.
[<NoEquality; NoComparison>]
type FrontierPlace =
    {
        Label: string
        MeanCost: float
        MeanEffect: float
        Status: string
        DominatedBy: string list
        /// On the frontier, its increment over the next cheaper regime there.
        Step: Increment option
    }

let places (appraisal: Appraisal) : FrontierPlace[] =
    [| for index, rank in Frontier.ranks appraisal.Tradeoff.OfCosts.Values appraisal.Tradeoff.OfEffects.Values ->
           let status, dominatedBy, cheaper =
               match rank with
               | Rank.Efficient cheaper -> "frontier", [], cheaper
               | Rank.Dominated by -> "dominated", [ by ], None
               | Rank.ExtendedlyDominated(cheaper, dearer) -> "extendedly-dominated", [ cheaper; dearer ], None

           { Label = appraisal.Labels[index]
             MeanCost = appraisal.Tradeoff.Costs[index].Value
             MeanEffect = appraisal.Tradeoff.Effects[index].Value
             Status = status
             DominatedBy = List.map (Array.get appraisal.Labels) dominatedBy
             Step = cheaper |> Option.map (fun versus -> Appraisal.increment appraisal (index, versus)) } |]

let frontier: Layout<FrontierPlace> =
    Layout<FrontierPlace>(
        "frontier",
        [ text "group" _.Label
          number "cost" _.MeanCost
          number "effect" _.MeanEffect
          text "status" _.Status
          textIfAny "dominated_by" (_.DominatedBy >> List.tryItem 0)
          textIfAny "mixed_with" (_.DominatedBy >> List.tryItem 1)
          textIfAny "versus" (_.Step >> Option.map _.Versus)
          numberIfAny "icer" (_.Step >> Option.bind _.Ratio) ]
    )

/// The three tables of the choice at some amounts, each with its decision and its differences in net benefit.
let choices (suffix: string) (labels: string[]) (valued: (float * Decision * Rows)[]) : Results.ResultTable list =
    let acceptability: Field<ContrastRow> list =
        [ text "group" _.Group
          text "versus" _.Versus
          numberIfAny "willingness" _.Target.Quantity.At
          numberIfAny "probability" Decision.acceptability ]

    let best: Field<float * Decision * int> list =
        [ text "group" (fun (_, _, r) -> labels[r])
          number "willingness" (fun (worth, _, _) -> worth)
          number "net_benefit" (fun (_, decision, r) -> decision.NetBenefits[r])
          number "probability" (fun (_, decision, r) -> decision.ChancesOfBest[r]) ]

    [ Layout("acceptability" + suffix, acceptability).Of
          [ for _, _, rows in valued do
                yield! rows.Contrasts ]
      Layout("probability_best" + suffix, best).Of
          [ for worth, decision, _ in valued do
                for r in 0 .. labels.Length - 1 -> worth, decision, r ]
      Layout("value_of_information" + suffix, [ number "willingness" fst; number "evpi" snd ]).Of
          [ for worth, decision, _ in valued -> worth, decision.ValueOfInformation ] ]
