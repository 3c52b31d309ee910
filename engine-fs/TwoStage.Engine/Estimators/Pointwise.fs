/// Formulas for estimators that need a fit for each time.
module internal TwoStage.Engine.Pointwise

/// The weighted distribution of the complete patients' amounts, with binomial errors.
let private amounts (regime: Regime) =
    let weight = Regime.completeWeights regime
    let kept = Vector.where weight.Length (fun i -> weight[i] > 0.0)
    let sorted, weights = Vector.gather (Regime.outcome Estimand.Mean regime) kept, Vector.gather weight kept
    System.Array.Sort(sorted, weights)
    let ends = Vector.where sorted.Length (fun i -> i = sorted.Length - 1 || Instant.before sorted[i] sorted[i + 1])
    let below = Vector.cumulative weights.Length (fun i -> weights[i])
    let values = Array.append [| 1.0 |] (ends |> Array.map (fun i -> 1.0 - below[i + 1] / below[weights.Length]))

    { Jumps = Vector.gather sorted ends
      Values = values
      Errors = values |> Array.map (fun p -> sqrt (p * (1.0 - p) / float (max 1 kept.Length))) }

/// The curve comes from at most a number of fits, and from fewer in a large trial, so its cost stays linear.
let formulaAlong (guide: Lazy<Curve>) (most: int) (regime: Regime) (at: Estimand -> Estimate) : Formula =
    let fits = max 4 (min most (2_000_000 / regime.Trial.Size))

    { At = at
      Curve = lazy (Curve.alongGuide fits guide.Value (Estimand.Survival >> at))
      Unbounded = false }

let formula (most: int) (regime: Regime) (at: Estimand -> Estimate) : Formula =
    let guide () =
        if regime.Data.Endpoint.IsLifetime then
            Curve.upTo (min regime.Horizon regime.FollowUpEnd) (Hazards.formula Hazards.ProductLimit regime).Curve.Value
        else
            amounts regime

    formulaAlong (lazy (guide ())) most regime at

/// How many fits make a curve, for an estimator whose fit is a sweep and for one that iterates.
[<Literal>]
let Cheap = 1000

[<Literal>]
let Costly = 48
