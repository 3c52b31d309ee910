/// The weighted log-rank test of Fleming and Harrington, for regimes.
module NewEstimator.FlemingHarrington

open TwoStage.Engine

/// Each regime's sum of S(u-)^rho (dN_r - Y_r dN / Y), where S is the Kaplan-Meier curve of all the regimes together.
let scores (rho: float) (regimes: Regime list) : Estimate list =
    let hazard = Process.sum (List.map Process.deaths regimes) / Process.sum (List.map Process.atRisk regimes)

    let weight =
        Process.justBefore (Process.productLimit hazard)
        |> Process.map (fun s -> s ** rho) (fun s -> if s > 0.0 then rho * s ** (rho - 1.0) else 0.0)

    [ for regime in regimes -> Integral.total (weight * (Process.deaths regime - Process.atRisk regime * hazard)) ]

let test (rho: float) : Statistic =
    Statistic.ofScores "fleming-harrington" (scores rho)
    |> Statistic.describe $"the log-rank test with each death weighted by survival to the power {rho}"
    |> Statistic.forLifetimes
