/// Zhao and Tian's (2001) correction to the weighted mean of an accrued amount M: the sum over censored patients of
/// Q(U) (M(U) - the risk set's mean of M(U)) / K(U), where U is the censoring time. It takes two sweeps of the histories.
module internal TwoStage.Engine.ZhaoTianCorrection

/// Visits every piece of the arm's histories on which the weight is constant and the amount a line in discounted
/// time: the patient, the path, the censoring times from and until, the intercept and the slope.
let inline private forEachPiece
    (regime: Regime)
    (indices: int[])
    ([<InlineIfLambda>] visit: int -> int -> int -> int -> float -> float -> unit)
    =
    let history, spells = regime.Data.History, regime.ToHorizon.Spells
    let mutable offset = 0

    for j in 0 .. spells.Count - 1 do
        let patient, path = spells.Patient[j], spells.Path[j]
        let row, stop = regime.Arm.Rows[patient], spells.Rows.Until[j]
        let first, count = history.Start[row], history.Stop[row] - history.Start[row]

        if regime.Weights.ByPath[path] > 0.0 then
            for k in 0 .. count - 1 do
                let from, until =
                    max spells.Rows.From[j] indices[offset + k],
                    (if k + 1 < count then min stop indices[offset + k + 1] else stop)

                if from < until then
                    let rate = history.Rate[first + k]

                    visit
                        patient
                        path
                        from
                        until
                        (history.Level[first + k] - rate * History.discounted history.Discount history.Time[first + k])
                        rate

        if j + 1 < spells.Count && spells.Path[j + 1] = 0 then
            offset <- offset + count

/// The first censoring index at or after each knot, patient by patient.
let private knotIndices (regime: Regime) =
    let history, censorings = regime.Data.History, regime.ToHorizon.FollowUp.Censorings
    let found = ResizeArray<int>()

    for row in regime.Arm.Rows do
        for knot in history.Start[row] .. history.Stop[row] - 1 do
            found.Add(censorings.Before history.Time[knot])

    found.ToArray()

let total (regime: Regime) : Estimate =
    let toHorizon, weight, discount = regime.ToHorizon, regime.Weights.ByPath, regime.Data.History.Discount
    let followUp, inverse, knots = toHorizon.FollowUp, regime.KaplanMeier.Inverses, knotIndices regime

    let size, discounted =
        followUp.Censorings.Count, followUp.Censorings.Times |> Array.map (fun time -> History.discounted discount time)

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

    let mean =
        Vector.init size (fun k -> Vector.over (intercepts[k + 1] + slopes[k + 1] * discounted[k]) atRisk[k + 1])

    let sum = regime.StartSum()

    for i in Vector.where regime.Size (fun i -> not followUp.Complete[i]) do
        let censoringIndex = followUp.Exit[i]
        censored[censoringIndex] <- censored[censoringIndex] + weight[toHorizon.Path[i]]
        let amount = History.amountAt regime.Data.History regime.Arm.Rows[i] regime.Arm.Timeline.Time[i]
        sum.Add(i, toHorizon.Path[i], censoringIndex + 1, amount - mean[censoringIndex])

    // Everyone in a risk set moves its mean. These entries add up to zero, but carry that part of the influence.
    let pull = Vector.init size (fun k -> inverse[k + 1] * Vector.over censored[k] atRisk[k + 1])

    let plain, timed =
        Vector.cumulative size (fun k -> pull[k]), Vector.cumulative size (fun k -> pull[k] * discounted[k])

    let centred = Vector.cumulative size (fun k -> pull[k] * mean[k])

    forEachPiece regime knots (fun patient path from until intercept slope ->
        let above =
            intercept * (plain[until] - plain[from]) + slope * (timed[until] - timed[from])
            - (centred[until] - centred[from])

        sum.AddWeighted(patient, path, -weight[path] * above))

    sum.Total()
