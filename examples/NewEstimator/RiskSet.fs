/// The weighted risk set estimator of Guo and Tsiatis, which is built in as wrse.
module NewEstimator.RiskSet

open TwoStage.Engine

/// S(t) = exp(-sum over u <= t of dN(u) / Y(u)), where each patient counts with their weight Q(u).
let private survival (regime: Regime) : Process =
    let hazard = Process.deaths regime / Process.atRisk regime
    exp -(Process.cumulative hazard)

let estimator () : Estimator =
    Estimator.ofSurvival "risk-set" survival
    |> Estimator.describe "the exponential of minus the weighted cumulative hazard"
    |> Estimator.ignoringCovariates
