/// Differences and ratios of pairs of regimes, from their estimates' covariance.
module internal TwoStage.Engine.Contrasts

/// A contrast compares the regimes on a scale: a difference on the plain one, a ratio on a log.
[<NoEquality; NoComparison>]
type Scaling =
    {
        Measure: Measure
        /// The value on that scale and its derivative; none outside the scale's range.
        Transform: float -> (float * float) option
    }

let difference: Scaling = { Measure = Measure.Difference; Transform = fun x -> Some(x, 1.0) }

let ratio: Scaling =
    { Measure = Measure.Ratio; Transform = (fun x -> if x > 0.0 then Some(log x, 1.0 / x) else None) }

let oddsRatio: Scaling =
    { Measure = Measure.OddsRatio
      Transform =
        fun p ->
            if p > Tolerance.Negligible && p < 1.0 - Tolerance.Negligible then
                Some(log (p / (1.0 - p)), 1.0 / (p * (1.0 - p)))
            else
                None }

let cumulativeHazardRatio: Scaling =
    { Measure = Measure.CumulativeHazardRatio
      Transform =
        fun s -> if s > 0.0 && s < 1.0 - Tolerance.Negligible then Some(log -(log s), 1.0 / (s * log s)) else None }

/// The reading of a ratio from that of its log. The error stays that of the log.
let exponential (reading: Reading) : Reading =
    let back = Option.map (fun x -> exp (min 200.0 x))
    { reading with Value = back reading.Value; Lower = back reading.Lower; Upper = back reading.Upper }

/// Gives the rows that can be tested their own p-value and the family's.
let withP (loadings: Lazy<float[][]> option) (rows: ContrastRow[]) : ContrastRow list =
    let tested = Vector.where rows.Length (fun k -> rows[k].Departure.IsSome)
    let deviates = tested |> Array.map (fun k -> rows[k].Departure.Value ||> Confidence.deviate)
    let adjusted = Multiplicity.adjusted loadings deviates

    [ for k, row in Array.indexed rows ->
          match System.Array.BinarySearch(tested, k) with
          | at when at >= 0 -> { row with P = Some(Confidence.twoSided deviates[at]); Adjusted = Some adjusted[at] }
          | _ -> row ]

/// `position` gives each regime's place among the values, if it has an estimate.
let ofPairs
    (adjust: bool)
    (level: float)
    (target: Target)
    (labels: string[])
    (pairs: (int * int)[])
    (position: int option[])
    (joint: Joint)
    (comparison: Scaling)
    : Rows =
    let values, covariance = joint.Values, joint.Spread.Sandwich

    let root, loadings, notes =
        lazy (Spectrum.root joint.Spread.Total), ResizeArray<unit -> float[]>(), ResizeArray<string * Note>()

    let compare (group: int, versus: int) =
        let row = Rows.contrast labels[group] labels[versus] comparison.Measure target

        let warn code message =
            notes.Add($"{labels[group]} vs {labels[versus]}", Note.create code message)

        match position[group], position[versus] with
        | Some a, Some b ->
            match comparison.Transform values[a], comparison.Transform values[b] with
            | Some(x, slopeA), Some(y, slopeB) ->
                let own = slopeA * slopeA * covariance[a][a] + slopeB * slopeB * covariance[b][b]
                let variance = own - 2.0 * slopeA * slopeB * covariance[a][b]
                let error = if variance > Tolerance.Rounding * own then sqrt variance else 0.0

                let uncertainty = { Spread.along [| a, slopeA; b, -slopeB |] joint.Spread with Sandwich = error }
                let reading = Confidence.read Scale.Plain level (x - y) uncertainty

                let reading =
                    if comparison.Measure.IsDifference then
                        reading
                    else
                        { exponential reading with Error = Some(exp (x - y) * error) }

                if not (Confidence.hasVariance (abs (slopeA * values[a]) + abs (slopeB * values[b])) error) then
                    warn "no-variance" "a contrast has no variance, so it has no interval and no p-value."
                    let same = abs (values[a] - values[b]) <= Tolerance.Rounding * abs values[a]

                    row
                        { Confidence.absent with
                            Value = if same && comparison.Measure.IsDifference then Some 0.0 else reading.Value }
                elif joint.Testable[a] && joint.Testable[b] then
                    loadings.Add(fun () -> Array.map2 (fun u v -> slopeA * u - slopeB * v) root.Value[a] root.Value[b])
                    { row reading with Departure = Some(x - y, uncertainty) }
                else
                    row reading
            | _ ->
                warn
                    "not-estimable"
                    "a ratio does not exist where a survival, mean, cumulative hazard or chance of either outcome is zero or less. Use the difference."

                row Confidence.absent
        | _ -> row Confidence.absent

    let rows = Array.map compare pairs
    let family = if adjust then Some(lazy [| for loading in loadings -> loading () |]) else None
    { Rows.empty with Contrasts = withP family rows; Notes = List.ofSeq notes }
