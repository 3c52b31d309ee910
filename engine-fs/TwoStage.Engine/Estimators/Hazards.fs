/// Survival curves from the weighted hazard dL(u) = sum Q(u) dN(u) / sum Q(u) Y(u).
module internal TwoStage.Engine.Hazards

/// The product of 1 - dL.
let wkm (regime: Regime) : Process = Process.kaplanMeier regime

/// exp(-sum dL) (Guo and Tsiatis).
let wrse (regime: Regime) : Process =
    exp -(Process.cumulative (Process.hazard regime))

/// Kaplan-Meier among the patients who never leave the regime. It looks into the future, so it is biased.
let naive (regime: Regime) : Process =
    wkm (Regime(regime.Trial, RegimeWeights.followersOnly regime.Weights, regime.FollowUpEnd, regime.ToHorizon, false))
