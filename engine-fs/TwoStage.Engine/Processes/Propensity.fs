/// Confounded treatment, which is a gate at time 0 that every patient of an arm passes.
module internal TwoStage.Engine.Propensity

let private entryPaths (arm: Arm) =
    Vector.init arm.Size (fun i -> arm.Crossings.Path[arm.Crossings.First[i]])

/// Some weights without their factor for the propensity.
let removeFrom (weights: float[]) (regime: Regime) : float[] =
    Array.map2 (fun weight path -> weight / regime.Weights.ByPath[path]) weights (entryPaths regime.Arm)

/// The sum over the whole trial of (1 - arm indicator / propensity) x. It estimates zero for any x known at entry.
let totalImbalance (x: float[]) (regime: Regime) : Estimate =
    let sum = regime.StartSum()

    entryPaths regime.Arm
    |> Array.iteri (fun i path -> sum.Add(i, path, 0, x[regime.Arm.Cohort.Start + i]))

    Estimate(Vector.sum x, regime.Trial.Everyone, x, []) - sum.Total()
