namespace TwoStage.Engine

open System

/// The willingnesses to pay at which a net benefit cannot be told from zero: the confidence set of cost over effect.
[<RequireQualifiedAccess>]
type internal RatioSet =
    | Interval of lower: float * upper: float
    /// Every value up to the first bound, and every value from the second.
    | TwoRays of below: float * above: float
    | WholeLine
    /// The effects are the same, with no variance, so there is no ratio.
    | Undefined

    member set.Holds(ratio: float) : bool =
        match set with
        | RatioSet.Interval(lower, upper) -> lower <= ratio && ratio <= upper
        | RatioSet.TwoRays(below, above) -> ratio <= below || above <= ratio
        | RatioSet.WholeLine -> true
        | RatioSet.Undefined -> false

module internal Fieller =
    /// Inverts the test of the net benefit, given the increments in effect and cost. A calibrated test's degrees of freedom
    /// change with the willingness, so the bounds are found by bisection. A willingness is `exchange` times the tangent of
    /// an angle, which makes the set one arc of a circle, whatever its shape on the line.
    let ratioSet (level: float) (exchange: float) (increments: Joint) : RatioSet =
        let effect, cost, z = increments.Values[0], increments.Values[1], Confidence.critical level

        let rejects (angle: float) =
            let onEffect, onCost = exchange * sin angle, -(cos angle)

            abs (onEffect * effect + onCost * cost) >
                Confidence.reach z (Spread.along [| 0, onEffect; 1, onCost |] increments.Spread)

        let estimated = Math.Atan(cost / (exchange * effect))

        let rec bound (inside: float) (outside: float) =
            let middle = (inside + outside) / 2.0

            if abs (outside - inside) < Tolerance.Rounding then exchange * tan middle
            elif rejects middle then bound inside middle
            else bound middle outside

        // The two ends of the arc, given an angle that lies outside it.
        let ends (outside: float) =
            let after = if outside > estimated then outside else outside + Math.PI
            bound estimated (after - Math.PI), bound estimated after

        // The angle of the greatest t statistic.
        let clearest (v: float[][]) =
            Math.Atan((cost * v[0].[1] - effect * v[1].[1]) / (exchange * (cost * v[0].[0] - effect * v[0].[1])))

        if
            effect = 0.0
            && not (
                Confidence.hasVariance (1.0 / exchange * abs cost) (sqrt (max 0.0 increments.Spread.Sandwich[0].[0]))
            )
        then
            RatioSet.Undefined
        elif rejects (Math.PI / 2.0) then
            RatioSet.Interval(ends (Math.PI / 2.0))
        elif effect = 0.0 && cost = 0.0 then
            RatioSet.WholeLine
        else
            [ clearest increments.Spread.Total
              for step in -15 .. 15 do
                  Math.PI * float step / 32.0 ]
            |> List.tryFind (fun angle -> Double.IsFinite angle && rejects angle)
            |> Option.fold (fun _ -> ends >> fun (above, below) -> RatioSet.TwoRays(below, above)) RatioSet.WholeLine
