/// wkm, corrected for chance imbalance in the second randomization.
module NewEstimator.Balanced

open TwoStage.Engine

/// A covariate, centred, and its square.
let private powers (values: float[]) : float[] list =
    let mean = Array.average values
    let centred = values |> Array.map (fun value -> value - mean)
    [ centred; centred |> Array.map (fun value -> value * value) ]

let private formula (regime: Regime) : Estimand -> Estimate =
    let columns = Regime.covariates regime |> List.collect (snd >> powers)

    // The mean of w (Q - 1) x estimates zero for any x that is known at entry.
    let zeros = Array.create regime.Size 1.0 :: columns |> List.map (fun x -> Regime.imbalance x regime)

    // The columns are factored here, once, and serve every estimand.
    let projection = Projection.onto zeros
    Estimator.formula Estimators.wkm regime >> projection.Remove

let estimator () : Estimator = Estimator.create "balanced" formula
