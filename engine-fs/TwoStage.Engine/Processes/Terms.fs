/// The three kinds of term in an estimator that draws on censored patients. The censoring curve is held fixed:
/// the martingale term already allows for it.
module internal TwoStage.Engine.Terms

let start (regime: Regime) : Ledger =
    Ledger(regime.Policy, regime.Window.Censoring)

/// w Q y
let addComplete (regime: Regime) (y: float[]) (ledger: Ledger) : unit =
    let weight, path, w = regime.Policy.Weight, regime.Window.Path, regime.Window.Weights

    for i in 0 .. y.Length - 1 do
        ledger.AddFixed(i, path[i], w[i] * weight[path[i]] * y[i])

/// -Q(G-) (factor - 1) v / K(G-) at the gate that opens each of some stages; v is given the position in that list.
let inline addGates (regime: Regime) (opened: int[]) ([<InlineIfLambda>] v: int -> float) (ledger: Ledger) : unit =
    let stages, weight, inverse = regime.Window.Stages, regime.Policy.Weight, regime.Window.Censoring.Inverses

    for k in 0 .. opened.Length - 1 do
        let j = opened[k]
        let amount, before, after = v k * inverse[stages.From[j]], stages.Path[j - 1], stages.Path[j]
        ledger.AddFixed(stages.Patient[j], before, weight[before] * amount)
        ledger.AddFixed(stages.Patient[j], after, -weight[after] * amount)

/// Q times the integral of dMc(u) m(u) / K(u) over each stage.
let inline addCensoring (regime: Regime) ([<InlineIfLambda>] integral: int -> float) (ledger: Ledger) : unit =
    let stages, weight = regime.Window.Stages, regime.Policy.Weight

    for j in 0 .. stages.Count - 1 do
        let path = stages.Path[j]

        if weight[path] > 0.0 then
            ledger.AddFixed(stages.Patient[j], path, weight[path] * integral j)
