/// The win ratio of one regime against another, for survival up to the horizon.
module NewEstimator.WinRatio

open TwoStage.Engine

/// The chance that a patient on one regime is still alive when a patient on the other dies, by the horizon.
let private wins (own: Regime) (other: Regime) : Estimate =
    let dying = Process.justBefore (Process.kaplanMeier other) * Process.hazard other
    Integral.upTo own.Horizon (Process.kaplanMeier own * dying)

let ratio (group: Regime) (versus: Regime) : Estimate =
    wins group versus / wins versus group |> Statistic.between group versus

let statistic () : Statistic =
    Statistic.ofPair "win-ratio" ratio
    |> Statistic.describe "the chance of outliving a patient on the other regime, over that of being outlived"
    |> Statistic.forLifetimes
