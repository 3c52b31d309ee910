/// A weighted mean that is augmented at the gates and for censoring, which is built in as aipw.
module NewEstimator.AugmentedMean

open TwoStage.Engine

let private formula (given: Regime) : Estimand -> Estimate =
    // The published variance takes the censoring curve as known.
    let regime = Regime.withKnownCensoring given
    let atGates = Prediction.atGates (WorkingModel.linearWith 5) regime
    let atRisk = Prediction.atRisk regime

    fun estimand ->
        let complete = Regime.mean (Regime.outcome estimand regime) regime
        let recovered = Integral.overCensoring (atRisk estimand) regime

        atGates estimand |> Prediction.apply (fun v -> complete + recovered - Integral.atGates v regime)

let estimator () : Estimator =
    Estimator.create "augmented-mean" formula
    |> Estimator.describe "the weighted mean, augmented by regressions at the gates and among those at risk"
    |> Estimator.notForAccruedAmounts
