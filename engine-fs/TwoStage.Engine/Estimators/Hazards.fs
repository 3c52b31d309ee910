/// Survival curves from the weighted hazard dL(u) = sum Q(u) dN(u) / sum Q(u) Y(u).
module internal TwoStage.Engine.Hazards

/// The product of 1 - dL.
let wkm (regime: Regime) : Process = Process.kaplanMeier regime

/// exp(-sum dL) (Guo and Tsiatis).
let wrse (regime: Regime) : Process =
    exp -(Process.cumulative (Process.hazard regime))

/// Kaplan-Meier among the patients who never leave the regime. It looks into the future, so it is biased.
let naive (regime: Regime) : Process =
    wkm (
        Regime(
            regime.Trial,
            RegimeWeights.followersOnly regime.Weights,
            regime.FollowUpEnd,
            regime.ToHorizon,
            false,
            regime.Focus
        )
    )

/// The cumulative incidence of the regime's cause: each fall of a survival curve, shared out as the deaths then are.
/// From wkm it is the sum of S(u-) dL_k(u) (Aalen and Johansen), and from any curve the causes add up to 1 - S.
let incidence (survival: Process) : Process =
    let regime = survival.Regime
    let ofCause = Process.deathsOf (Vector.init regime.Size (regime.Counts >> Vector.flag >> float)) regime
    Process.cumulative ((Process.justBefore survival - survival) * (ofCause / Process.deaths regime))
