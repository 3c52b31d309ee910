/// efficient: wkm less its projection on two columns whose mean is zero by design, one for the first
/// randomization and one for the later gates and censoring. A working model only shapes the columns.
module internal TwoStage.Engine.Efficient

/// (arm indicator - its share) times the centred prediction at entry, for every patient in the trial.
let private firstRandomization (regime: Regime) (p: float[]) =
    let cohort, mean = regime.Arm.Cohort, Vector.sum p / float p.Length
    let share, size = float cohort.Size / float p.Length, Vector.dot p p

    for i in 0 .. p.Length - 1 do
        p[i] <- ((if i >= cohort.Start && i < cohort.Start + cohort.Size then 1.0 else 0.0) - share) * (p[i] - mean)

    // Predictions that are all alike leave only rounding.
    if Vector.dot p p > pown Tolerance.Negligible 2 * size then [| p |] else [||]

/// Regresses the influence f on the columns and takes the leave-one-out residuals r.
/// The estimate moves by -mean(f - r), and its influence is r centred. The arrays given are used up.
let private project (regime: Regime) (notes: Note list) (entry: float[]) (later: Estimate) (start: Estimate) =
    let everyone = regime.Trial.Everyone
    let unadjusted = start.StandardError

    let basis =
        Basis(everyone.Size, Array.append (firstRandomization regime entry) [| Estimate.influenceOver everyone later |])

    let r = basis.HoldOut(basis.Reduce(Estimate.influenceOver everyone start))
    let shift = Vector.sum r
    Vector.addConstant r (-shift / float r.Length)
    Estimate(start.Value + shift, everyone, r, notes, Nature.Amount, Some unadjusted)

/// The predicted chance of outliving some times, from the start of each stage, averaged over those times.
/// `step` gives the last step by the given one of them, for a stage.
let inline private outlive
    (cumulative: float[])
    (risk: float[])
    (points: int)
    ([<InlineIfLambda>] from: int -> int)
    ([<InlineIfLambda>] step: int -> int -> int)
    =
    let total = Vector.blank<float> risk.Length
    let later = if points > 1 then Vector.blank<float> risk.Length else total

    for point in 0 .. points - 1 do
        let chance = if point = 0 then total else later

        for j in 0 .. risk.Length - 1 do
            chance[j] <- risk[j] * (cumulative[from j] - cumulative[max (from j) (step point j)])

        Vector.expInPlace chance

        if point > 0 then
            Vector.addScaled total 1.0 chance

    Vector.scale total (1.0 / float points)
    total

let private survival
    (regime: Regime)
    (sweep: Hazards.Sweep)
    (wkm: Formula)
    (model: CoxWorkingModel)
    : Estimand -> Estimate =
    let toHorizon, spells, horizon = regime.ToHorizon, regime.ToHorizon.Spells, regime.Horizon
    let deaths, censorings = regime.Arm.Timeline.Deaths, toHorizon.FollowUp.Censorings.Times
    let risk, weight, last = model.Risk regime.Weights.Choices, regime.Weights.ByPath, model.Cumulative.Length - 1
    let timed = regime.Data.Gates |> Array.forall _.Timed

    // The midpoints only shape a column, so in a large trial they are rounded to a table that fits in the cache.
    let table =
        if last > 20_000 then
            Array.init 1025 (fun k -> deaths.Through(horizon * float k / 1024.0))
        else
            [||]

    let inline stepBy (time: float) =
        min last (if table.Length > 0 then table[int (1024.0 * time / horizon)] else deaths.Through time)

    fun (estimand: Estimand) ->
        // A mean averages over eight midpoints of the time that is left, and scales each term by that time.
        let points, until, isMean =
            match estimand with
            | Estimand.Survival time -> 1, time, false
            | Estimand.Mean -> 8, horizon, true

        let inline midpoint (start: float) (point: int) =
            stepBy (start + (float point + 0.5) / 8.0 * (horizon - start))

        let fromEntry =
            Array.init points (fun point -> if isMean then midpoint 0.0 point else min last (deaths.Through until))

        let inline step point j =
            if isMean && spells.Path[j] > 0 then midpoint spells.Start[j] point else fromEntry[point]

        let inline scale (time: float) =
            if Instant.before until time then 0.0
            elif isMean then horizon - time
            else 1.0

        let entry = outlive model.Cumulative model.EntryRisk points (fun _ -> 0) (fun point _ -> fromEntry[point])
        let p = outlive model.Cumulative risk points (fun j -> model.From[j]) step
        let sum = Terms.start regime

        let inline gain (j: int) =
            let onward =
                Vector.sumOf points (fun point -> sweep.Values[max model.From[j] (step point j)]) / float points

            scale spells.Start[j] * (p[j] - Vector.over onward sweep.Values[model.From[j]])

        Terms.addGates regime spells.Opened (fun k -> gain spells.Opened[k]) sum
        // Without gate times a stage would reveal the future to the censoring term, so only entry may count there.
        let known =
            if timed then
                p
            else
                Vector.init spells.Count (fun j -> entry[regime.Arm.Cohort.Start + spells.Patient[j]])

        let mean = Spells.riskMeans spells (fun j -> weight[spells.Path[j]]) (fun j -> known[j]) (fun _ -> 0.0)
        let scales = Vector.init censorings.Length (fun k -> scale censorings[k])
        let plain, centre = toHorizon.Integral scales, toHorizon.Integral(Vector.multiply scales mean)
        Terms.addCensoring regime (fun j -> known[j] * plain.Over j - centre.Over j) sum
        let later = sum.Total()
        let informative = later.StandardError > Tolerance.Negligible * (if isMean then horizon else 1.0)
        project regime model.Notes entry (if informative then later else Estimate.constant 0.0) (wkm.At estimand)

let private lifetime (model: CoxWorkingModel, heldOut: CoxWorkingModel option) (regime: Regime) : Formula =
    let sweep = Hazards.sweep Hazards.ProductLimit regime.Weights
    let wkm = Hazards.formulaOf regime.Weights regime.Horizon sweep
    let fitted = survival regime sweep wkm model

    let projected =
        match Option.map (survival regime sweep wkm) heldOut with
        | Some check -> fun estimand -> Overfitting.heldOut [||] (fitted estimand) (check estimand)
        | None -> fitted

    // Before the first death there is no error to reduce.
    let at (estimand: Estimand) =
        match estimand with
        | Estimand.Survival time when regime.Arm.Timeline.Deaths.Through time = 0 -> wkm.At estimand
        | _ -> projected estimand

    Pointwise.formulaAlong
        (lazy (Curve.upTo (min regime.Horizon regime.FollowUpEnd) wkm.Curve.Value))
        Pointwise.Cheap
        regime
        at

/// Without follow-up times it starts from pa, and regressions give the predictions.
let private measured (regime: Regime) : Formula =
    let spells = regime.ToHorizon.Spells
    let q, pa = Regime.weights regime, WeightedMeans.pa regime
    let model = WorkingModel.linearWith RiskRegression.PerColumn
    let everyone, widened = Regime.trialCovariates regime, Regime.overTrial regime

    Pointwise.formula Pointwise.Cheap regime (fun estimand ->
        let h, start, sum = Regime.outcome estimand regime, pa.At estimand, Terms.start regime
        let entry = model.Predict(ModelData(estimand, everyone, widened h, widened q))
        let notes = ResizeArray entry.Notes

        for gate in 0 .. regime.Data.Gates.Length - 1 do
            let members = StagePredictors.spellsAfter regime gate
            let patients = Vector.gather spells.Patient members

            let p =
                model.Predict(
                    ModelData(
                        estimand,
                        StagePredictors.after regime gate members,
                        Vector.gather h patients,
                        Vector.gather q patients
                    )
                )

            Terms.addGates regime members (fun k -> p.Fitted[k] - start.Value) sum
            notes.AddRange p.Notes

        let later = sum.Total()
        let informative = later.StandardError > Tolerance.Negligible * start.StandardError
        project regime (List.ofSeq notes) entry.Fitted (if informative then later else Estimate.constant 0.0) start)

let fit (regimes: Regime[]) : Formula[] =
    if regimes[0].Data.Endpoint.IsMeasured then
        Array.map measured regimes
    else
        Array.map (lifetime (CoxWorkingModel.fit regimes[0])) regimes
