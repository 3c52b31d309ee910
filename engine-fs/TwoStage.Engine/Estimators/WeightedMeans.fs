/// Means of the complete cases.
module internal TwoStage.Engine.WeightedMeans

let private over (denominator: Estimate) (regime: Regime) : Formula =
    let at (estimand: Estimand) =
        Regime.total (Regime.outcome estimand regime) regime / denominator

    if
        regime.Focus.IsSurvival
        && not regime.Data.ModelsCensoring
        && Variance.isSumOverPatients regime.Data.Unit
    then
        { At = at
          Curve = lazy (CompleteCaseCurve.create regime denominator)
          Near = None
          Unbounded = false }
    else
        Formula.pointwise Formula.Cheap regime at

/// The mean of w Q h (Wahed and Tsiatis eq. 5).
let ipmw (regime: Regime) : Formula = over (Regime.count regime) regime

/// sum w Q h / sum w Q
let pa (regime: Regime) : Formula = over (Regime.totalWeight regime) regime
