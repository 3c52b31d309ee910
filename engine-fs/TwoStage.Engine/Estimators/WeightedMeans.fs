/// Means of the complete cases.
module internal TwoStage.Engine.WeightedMeans

let private over (denominator: Estimate) (regime: Regime) : Formula =
    { At = fun estimand -> Regime.total (Regime.outcome estimand regime) regime / denominator
      Curve = lazy (CompleteCaseCurve.create regime denominator)
      Unbounded = false }

/// The mean of w Q h (Wahed and Tsiatis eq. 5).
let ipmw (regime: Regime) : Formula = over (Regime.count regime) regime

/// sum w Q h / sum w Q
let pa (regime: Regime) : Formula = over (Regime.totalWeight regime) regime
