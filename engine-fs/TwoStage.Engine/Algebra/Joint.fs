namespace TwoStage.Engine

/// Some estimates of one trial, with all that comparing them needs.
[<NoEquality; NoComparison>]
type internal Joint = { Values: float[]; Spread: Spread; Testable: bool[] }

module internal Joint =
    let sumsOf (roster: Roster) (estimates: Estimate[]) : PathSums[] =
        Variance.byPath roster (estimates |> Array.map _.Variation)

    let create (spread: Spread) (estimates: Estimate[]) : Joint =
        { Values = estimates |> Array.map _.Value
          Spread = spread
          Testable = estimates |> Array.map _.Calibration.Testable }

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
