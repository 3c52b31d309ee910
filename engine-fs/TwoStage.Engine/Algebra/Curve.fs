namespace TwoStage.Engine

/// A right-continuous step function with standard errors. Point s holds from Jumps[s - 1]; point 0 holds before
/// the first jump. There may be more jumps than points, since the regimes of an arm share them.
[<NoEquality; NoComparison>]
type internal Curve =
    {
        Jumps: float[]
        Values: float[]
        Errors: float[]
        /// Where only some points were fitted: those points in order, and the same curve with further points fitted.
        Knots: (int[] * (int[] -> Curve)) option
    }

    member curve.IsInterpolated(point: int) : bool =
        curve.Knots |> Option.exists (fun (knots, _) -> System.Array.BinarySearch(knots, point) < 0)

    member curve.Time(point: int) : float =
        if point > 0 then curve.Jumps[point - 1]
        elif curve.Jumps.Length > 0 then min 0.0 curve.Jumps[0]
        else 0.0

module internal Curve =
    /// The point in force at a time.
    let pointAt (curve: Curve) (time: float) : int =
        let bound = time + Tolerance.SameTime * abs time
        let found = System.Array.BinarySearch(curve.Jumps, 0, curve.Values.Length - 1, bound)
        if found < 0 then ~~~found else found + 1

    let isFinite (curve: Curve) : bool =
        System.Double.IsFinite(Vector.sum curve.Values + Vector.sum curve.Errors)

    let upTo (time: float) (curve: Curve) : Curve =
        let points = if time = infinity then curve.Values.Length else pointAt curve time + 1

        if points = curve.Values.Length then
            curve
        else
            { curve with Values = Array.sub curve.Values 0 points; Errors = Array.sub curve.Errors 0 points }

    /// Clipped to [0, 1] and kept from rising, for plots and quantiles.
    let proper (curve: Curve) : Curve =
        let raw = curve.Values
        let improper = Vector.count raw.Length (fun s -> raw[s] < 0.0 || raw[s] > (if s = 0 then 1.0 else raw[s - 1]))

        if improper = 0 then
            curve
        else
            { curve with
                Values = raw |> Array.scan (fun least value -> max 0.0 (min least value)) 1.0 |> Array.tail }

    /// Clipped to [0, 1] and kept from falling.
    let properIncidence (curve: Curve) : Curve =
        { curve with
            Values = curve.Values |> Array.scan (fun most value -> min 1.0 (max most value)) 0.0 |> Array.tail }

    /// At most a number of the integers from first to last, evenly spread and with both ends.
    let spread (most: int) (first: int) (last: int) : int[] =
        if last - first < most then
            [| first..last |]
        else
            Array.init most (fun k -> first + int (int64 k * int64 (last - first) / int64 (most - 1)))

    let private interpolate (guide: Curve) (fitted: Map<int, float * float>) =
        let values, errors = Array.copy guide.Values, Array.copy guide.Errors

        for KeyValue(knot, (value, error)) in fitted do
            values[knot] <- value
            errors[knot] <- error

        let departure (knot: int) =
            values[knot] - guide.Values[knot],
            (if guide.Errors[knot] > 0.0 then errors[knot] / guide.Errors[knot] else 1.0)

        // Before the first fit, interpolate from no departure at time 0. After the last fit, keep its departure.
        let anchors =
            [ if not (fitted.ContainsKey 0) then
                  0, (0.0, 1.0)
              for knot in fitted.Keys do
                  knot, departure knot ]

        for (left, (shift, ratio)), (right, (nextShift, nextRatio)) in
            List.pairwise (anchors @ [ values.Length, snd (List.last anchors) ]) do

            for point in left + 1 .. right - 1 do
                let along = float (point - left) / float (right - left)
                values[point] <- guide.Values[point] + (1.0 - along) * shift + along * nextShift
                errors[point] <- guide.Errors[point] * ((1.0 - along) * ratio + along * nextRatio)

        values, errors

    /// The curve of an estimator that needs a fit for each time, from fits at some points of a guide curve.
    /// Between fits it follows the guide: the difference in value and the ratio of errors are interpolated.
    let alongGuide (points: int[]) (guide: Curve) (estimateAt: float -> Estimate) : Curve =
        // Point 0 has no time of its own when the curve jumps at the very start.
        let fit (knot: int) =
            if pointAt guide (guide.Time knot) = knot then
                let estimate = estimateAt (guide.Time knot)
                estimate.Value, estimate.StandardError
            else
                guide.Values[knot], guide.Errors[knot]

        let rec through (known: Map<int, float * float>) (further: int[]) =
            let fitted = further |> Array.fold (fun (all: Map<_, _>) knot -> all.Add(knot, fit knot)) known
            let values, errors = interpolate guide fitted
            let knots = if fitted.Count < values.Length then Some(Array.ofSeq fitted.Keys, through fitted) else None
            { guide with Values = values; Errors = errors; Knots = knots }

        through Map.empty points
