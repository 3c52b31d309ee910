namespace TwoStage.Engine

/// Some estimates of one trial, with all that comparing them needs.
[<NoEquality; NoComparison>]
type internal Joint = { Values: float[]; Spread: Spread; Testable: bool[]; Bounded: Bounded option[] }

module internal Joint =
    let sumsOf (roster: Roster) (estimates: Estimate[]) : PathSums[] =
        Variance.byPath roster (estimates |> Array.map _.Variation)

    let create (spread: Spread) (estimates: Estimate[]) : Joint =
        { Values = estimates |> Array.map _.Value
          Spread = spread
          Testable = estimates |> Array.map _.Calibration.Testable
          Bounded = estimates |> Array.map _.Bounded }

    /// For estimates that have whatever phantoms they are to have.
    let ofEstimates (roster: Roster) (estimates: Estimate[]) : Joint =
        let phantoms, sandwich = estimates |> Array.choose _.Phantoms, Estimate.covariances estimates
        let shared = if phantoms.Length = estimates.Length then phantoms else [||]

        estimates
        |> create (
            if roster.IsCalibrated then
                Spread.calibrated shared (sumsOf roster estimates) sandwich
            else
                Spread.known sandwich
        )

    let correlation (a: int) (b: int) (joint: Joint) : float =
        let covariance = joint.Spread.Sandwich
        Vector.over covariance[a].[b] (sqrt (covariance[a].[a] * covariance[b].[b]))

    /// The uncertainty of one slope times an estimate less another slope times another; none if that has no variance.
    let uncertainty (a: int, slopeA: float) (b: int, slopeB: float) (joint: Joint) : Uncertainty option =
        let covariance = joint.Spread.Sandwich
        let own = slopeA * slopeA * covariance[a].[a] + slopeB * slopeB * covariance[b].[b]
        let variance = own - 2.0 * slopeA * slopeB * covariance[a].[b]
        let error = if variance > Tolerance.Rounding * own then sqrt variance else 0.0

        if Confidence.hasVariance (abs (slopeA * joint.Values[a]) + abs (slopeB * joint.Values[b])) error then
            Some { Spread.along [| a, slopeA; b, -slopeB |] joint.Spread with Sandwich = error }
        else
            None

    /// The tests of one estimate less another; none if that has no variance and is not at the end of a range. A difference
    /// that is only rounding is zero.
    let difference (a: int) (b: int) (joint: Joint) : Pivot option =
        let gap = joint.Values[a] - joint.Values[b]

        ScoreTest.create joint.Bounded[a] joint.Bounded[b] (correlation a b joint)
        |> Pivot.ofDifference
            (if abs gap > Tolerance.Rounding * abs joint.Values[a] then gap else 0.0)
            (uncertainty (a, 1.0) (b, 1.0) joint)
