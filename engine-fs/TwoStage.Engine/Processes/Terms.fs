/// The three kinds of term in an estimator that draws on censored patients. The censoring curve is held fixed:
/// the martingale term already allows for it.
module internal TwoStage.Engine.Terms

let start (regime: Regime) : WeightedSum =
    WeightedSum(regime.Weights, regime.ToHorizon.Censoring)

/// w Q y
let addComplete (regime: Regime) (y: float[]) (sum: WeightedSum) : unit =
    let weight, path, w = regime.Weights.ByPath, regime.ToHorizon.Path, regime.ToHorizon.CensoringWeights

    for i in 0 .. y.Length - 1 do
        sum.AddFixed(i, path[i], w[i] * weight[path[i]] * y[i])

/// -Q(G-) (factor - 1) v / K(G-) at the gate that opens each of some spells; v is given the position in that list.
let inline addGates (regime: Regime) (opened: int[]) ([<InlineIfLambda>] v: int -> float) (sum: WeightedSum) : unit =
    let spells, weight, inverse = regime.ToHorizon.Spells, regime.Weights.ByPath, regime.ToHorizon.Censoring.Inverses

    for k in 0 .. opened.Length - 1 do
        let j = opened[k]
        let amount, before, after = v k * inverse[spells.From[j]], spells.Path[j - 1], spells.Path[j]
        sum.AddFixed(spells.Patient[j], before, weight[before] * amount)
        sum.AddFixed(spells.Patient[j], after, -weight[after] * amount)

/// Q times the integral of dMc(u) m(u) / K(u) over each stage.
let inline addCensoring (regime: Regime) ([<InlineIfLambda>] integral: int -> float) (sum: WeightedSum) : unit =
    let spells, weight = regime.ToHorizon.Spells, regime.Weights.ByPath

    for j in 0 .. spells.Count - 1 do
        let path = spells.Path[j]

        if weight[path] > 0.0 then
            sum.AddFixed(spells.Patient[j], path, weight[path] * integral j)
