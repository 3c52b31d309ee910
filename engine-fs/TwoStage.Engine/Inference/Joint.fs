namespace TwoStage.Engine

/// Some estimates of one trial, with all that comparing them needs.
[<NoEquality; NoComparison>]
type internal Joint = { Values: float[]; Spread: Spread; Testable: bool[] }

module internal Joint =
    let sumsOf (trial: Trial) (estimates: Estimate[]) : PathSums[] =
        Variance.byPath trial.Everyone.Roster (estimates |> Array.map _.Variation)

    let create (spread: Spread) (estimates: Estimate[]) : Joint =
        { Values = estimates |> Array.map _.Value
          Spread = spread
          Testable = estimates |> Array.map _.Calibration.Testable }

    /// For estimates that have whatever phantoms they are to have.
    let ofEstimates (trial: Trial) (estimates: Estimate[]) : Joint =
        let phantoms, sandwich = estimates |> Array.choose _.Calibration.Phantoms, Estimate.covariances estimates
        let shared = if phantoms.Length = estimates.Length then phantoms else [||]

        estimates
        |> create (
            if trial.Data.Calibrated then
                Spread.calibrated shared (sumsOf trial estimates) sandwich
            else
                Spread.known sandwich
        )

    /// Wald's test that some combinations are zero, on at most `rank` axes of their sandwich covariance. The statistic
    /// is the sandwich's. A calibrated p-value is Johansen's (1980), which for separate groups is Welch's.
    let test (kind: Test) (hypothesis: Hypothesis) (rank: int) (combinations: float[][]) (joint: Joint) : TestRow =
        let axes = Spectrum.axes (Spectrum.sandwich combinations joint.Spread.Sandwich) |> Array.truncate rank
        let kept = axes |> Array.map (fun (_, axis) -> Vector.combine joint.Values.Length combinations axis)

        let statistic =
            Array.map2 (fun (variance, _) row -> pown (Vector.dot row joint.Values) 2 / variance) axes kept
            |> Array.sum

        let row = Rows.chiSquare kind hypothesis (statistic, kept.Length)

        match row.P with
        | Some large when joint.Spread.Parts.Length > 0 ->
            let q, (wald, noise) = float kept.Length, Spread.wald kept joint.Values joint.Spread

            let p =
                Confidence.fisherTail
                    kept.Length
                    (q * (q + 2.0) / (3.0 * noise))
                    (wald / (q + 2.0 * noise - 6.0 * noise / (q + 2.0)))
                |> max large

            { row with P = (if Array.forall id joint.Testable then Some p else None); Evidence = Some p }
        | _ -> row
