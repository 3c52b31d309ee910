/// Curves from the weighted hazard dL(u) = sum Q(u) dN(u) / sum Q(u) Y(u): wkm, wrse and naive.
module internal TwoStage.Engine.Hazards

/// The product of 1 - dL, or exp(-sum dL).
type Link =
    | ProductLimit
    | Exponential

/// The curve at each step, with the parts of the influence of its log: -g(u) (dN(u) - Y(u) dL(u)).
[<NoEquality; NoComparison>]
type Sweep = { Values: float[]; G: float[]; Drift: float[] }

let sweep (link: Link) (weights: RegimeWeights) : Sweep =
    let table = RiskSets.table weights.Arm weights.Arm.Indices weights.ByPath
    // Each step is read before it is written, so the table's arrays can take the results.
    let values, g, compensator = table.Dying, table.Surviving, Vector.blank<float> table.Dying.Length
    let product = link.IsProductLimit
    values[0] <- 1.0
    g[0] <- 0.0
    compensator[0] <- 0.0

    for s in 1 .. values.Length - 1 do
        let surviving, atRisk = table.Surviving[s], table.AtRisk s
        let hazard = Vector.over table.Dying[s] atRisk
        g[s] <- Vector.over 1.0 (if product then surviving else atRisk)
        compensator[s] <- compensator[s - 1] + g[s] * hazard
        values[s] <- values[s - 1] * (if product then 1.0 - hazard else exp -hazard)

    { Values = values; G = g; Drift = compensator }

let private survival (weights: RegimeWeights) (sweep: Sweep) (time: float) =
    let last = weights.Arm.Timeline.Deaths.Through time
    let value, g, compensator = sweep.Values[last], sweep.G, sweep.Drift

    RiskSets.martingale
        weights
        (fun s -> if s <= last then -value * g[s] else 0.0)
        (fun s -> -value * compensator[min s last])
        value

/// The area under the curve. A death at u moves it in proportion to the area that lies past u.
let private area (weights: RegimeWeights) (sweep: Sweep) (horizon: float) =
    let deaths = weights.Arm.Timeline.Deaths
    let last = deaths.Before horizon

    let inline time s =
        if s = 0 then 0.0
        elif s > last then horizon
        else deaths.Times[s - 1]

    let rest = Vector.init (last + 1) (fun s -> sweep.Values[s] * (time (s + 1) - time s))
    Vector.accumulateBackward rest
    let compensator = Vector.cumulative last (fun s -> -rest[s + 1] * (sweep.Drift[s + 1] - sweep.Drift[s]))

    RiskSets.martingale
        weights
        (fun s -> if s <= last then -rest[s] * sweep.G[s] else 0.0)
        (fun s -> compensator[min s last])
        rest[0]

let formulaOf (weights: RegimeWeights) (horizon: float) (sweep: Sweep) : Formula =
    let curve () =
        let errors = RiskSets.variances weights sweep.G sweep.Drift

        for s in 0 .. errors.Length - 1 do
            errors[s] <- if errors[s] > 0.0 then sweep.Values[s] * sqrt errors[s] else 0.0

        { Jumps = weights.Arm.Timeline.Deaths.Times; Values = sweep.Values; Errors = errors }

    { At =
        function
        | Estimand.Survival time -> survival weights sweep time
        | Estimand.Mean -> area weights sweep horizon
      Curve = lazy (curve ())
      Unbounded = true }

let formula (link: Link) (regime: Regime) : Formula =
    formulaOf regime.Weights regime.Horizon (sweep link regime.Weights)

/// Kaplan-Meier among the patients who never leave the regime. It looks into the future, so it is biased.
let naive (regime: Regime) : Formula =
    let arm = regime.Arm
    let stays = regime.Weights.ByPath |> Array.map (fun q -> if q > 0.0 then 1.0 else 0.0)
    // One crossing for everyone, before the first step, sets the weight for good.
    let crossings = { First = [| 0 .. arm.Size |]; Patient = [| 0 .. arm.Size - 1 |]; Time = [||]; Path = arm.Last }
    let paths = { arm.Paths with Parent = Array.zeroCreate stays.Length }

    let atEntry =
        { arm with
            Crossings = crossings
            Paths = paths
            Indices = { arm.Indices with Crossing = Array.zeroCreate arm.Size } }

    let weights = { regime.Weights with Arm = atEntry; ByPath = stays; Nuisances = [] }
    formulaOf weights regime.Horizon (sweep ProductLimit weights)
