/// zhao-tian: the sum of w M, plus (M(U) - the risk set's mean of M(U)) / K(U) for each censored patient.
module internal TwoStage.Engine.ZhaoTian

/// Visits every piece of the arm's histories on which the weight is constant and the amount a line in discounted
/// time: the patient, the path, the ticks from and until, the intercept and the slope.
let inline private forEachPiece
    (regime: Regime)
    (ticks: int[])
    ([<InlineIfLambda>] visit: int -> int -> int -> int -> float -> float -> unit)
    =
    let history, stages = Course.historyOf regime.Data, regime.Window.Stages
    let mutable offset = 0

    for j in 0 .. stages.Count - 1 do
        let patient, path = stages.Patient[j], stages.Path[j]
        let row, stop = regime.Arm.Rows[patient], stages.Until[j] + (if stages.Censored[j] then 1 else 0)
        let first, count = history.Start[row], history.Stop[row] - history.Start[row]

        if regime.Policy.Weight[path] > 0.0 then
            for k in 0 .. count - 1 do
                let from, until =
                    max stages.From[j] ticks[offset + k],
                    (if k + 1 < count then min stop ticks[offset + k + 1] else stop)

                if from < until then
                    let rate = history.Rate[first + k]

                    visit
                        patient
                        path
                        from
                        until
                        (history.Level[first + k] - rate * History.clock history.Discount history.Time[first + k])
                        rate

        if j + 1 < stages.Count && stages.Path[j + 1] = 0 then
            offset <- offset + count

/// The first tick at or after each knot, patient by patient.
let private knotTicks (regime: Regime) =
    let history, ticks = Course.historyOf regime.Data, regime.Window.FollowUp.Ticks
    let found = ResizeArray<int>()

    for row in regime.Arm.Rows do
        for knot in history.Start[row] .. history.Stop[row] - 1 do
            found.Add(ticks.Before history.Time[knot])

    found.ToArray()

let private correction (regime: Regime) (amount: float[]) =
    let window, weight, discount = regime.Window, regime.Policy.Weight, (Course.historyOf regime.Data).Discount
    let followUp, inverse, knots = window.FollowUp, window.Censoring.Inverses, knotTicks regime

    let size, clock =
        followUp.Ticks.Count, followUp.Ticks.Times |> Array.map (fun time -> History.clock discount time)

    let sums () = Array.zeroCreate<float>(size + 1)
    let atRisk, intercepts, slopes, censored = sums (), sums (), sums (), sums ()

    forEachPiece regime knots (fun _ path from until intercept slope ->
        let inline add (changes: float[]) (value: float) =
            changes[until] <- changes[until] + weight[path] * value
            changes[from] <- changes[from] - weight[path] * value

        add atRisk 1.0
        add intercepts intercept
        add slopes slope)

    List.iter Vector.accumulateBackward [ atRisk; intercepts; slopes ]
    let mean = Vector.init size (fun k -> Vector.over (intercepts[k + 1] + slopes[k + 1] * clock[k]) atRisk[k + 1])
    let ledger = Ledger(regime.Policy, window.Censoring)

    for i in Vector.where regime.Size (fun i -> not followUp.Complete[i]) do
        let tick = followUp.Exit[i]
        censored[tick] <- censored[tick] + weight[window.Path[i]]
        ledger.Add(i, window.Path[i], tick + 1, amount[i] - mean[tick])

    // Everyone in a risk set moves its mean. These entries add up to zero, but carry that part of the influence.
    let pull = Vector.init size (fun k -> inverse[k + 1] * Vector.over censored[k] atRisk[k + 1])
    let plain, timed = Vector.cumulative size (fun k -> pull[k]), Vector.cumulative size (fun k -> pull[k] * clock[k])
    let centred = Vector.cumulative size (fun k -> pull[k] * mean[k])

    forEachPiece regime knots (fun patient path from until intercept slope ->
        let above =
            intercept * (plain[until] - plain[from]) + slope * (timed[until] - timed[from])
            - (centred[until] - centred[from])

        ledger.AddFixed(patient, path, -weight[path] * above))

    ledger.Total()

let estimate (censoring: CensoringModel) (regime: Regime) (estimand: Estimand) : Estimate =
    let amount = Regime.outcome estimand regime

    (Amounts.total censoring regime amount + correction regime amount)
    / Amounts.denominator censoring regime
