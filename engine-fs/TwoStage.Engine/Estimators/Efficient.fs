/// efficient: an unadjusted estimate less its projection on two estimates of zero, one for the first randomization
/// and one for the later gates and censoring. A working model only shapes these, so a wrong one costs only precision.
module internal TwoStage.Engine.Efficient

/// `atEntry` predicts the outcome for every patient of the trial, and `size` is that of the numbers that `later` sums.
/// A fitted propensity has already balanced most of the first column, and the few heavy patients who make the rest
/// would decide its slope. So there the slope is 1, which also keeps the estimate right if either model is.
let private improve (regime: Regime) (atEntry: float[]) (size: float) (later: Estimate) (start: Estimate) =
    let first, second = Regime.armImbalance atEntry regime, Estimate.unlessNegligible (size / float regime.Size) later
    let zeros, rest = if regime.Data.Confounded then [ second ], start - first else [ first; second ], start
    (Projection.onto zeros).RemoveHeldOut rest |> Estimate.improving start

/// What happens at a moment can still change survival up to its time, and a mean in proportion to the time left.
let private reach (estimand: Estimand) (horizon: float) =
    match estimand with
    | Estimand.Survival time -> Integrand.ofTime (fun moment -> if Instant.before time moment then 0.0 else 1.0)
    | Estimand.Mean -> Integrand.ofTime (fun moment -> horizon - moment)

/// From wkm, with a Cox model's chance p of outliving the time.
let private fromCurve (wkm: Process) (model: CoxWorkingModel) : Estimand -> Estimate =
    let regime, outlook = Regime.withKnownCensoring wkm.Regime, Outlook.create model wkm

    fun estimand ->
        let p, reach = outlook estimand, reach estimand regime.Horizon
        let censoring = Integral.overCensoring (reach * (p.InSpell - Integrand.riskSetMean p.InSpell)) regime
        let gates = Integral.atGates (reach * p.GainAtGate) regime

        let size = if estimand.IsMean then regime.Horizon else 1.0

        Formula.readSurvival wkm estimand
        |> improve regime (p.AtEntry |> Array.map ((*) size)) size (censoring - gates)
        |> Estimate.withNotes model.Notes

let private lifetime (model: CoxWorkingModel, heldOut: CoxWorkingModel option) (regime: Regime) : Formula =
    let wkm = Hazards.wkm regime
    let fitted, check = fromCurve wkm model, Option.map (fromCurve wkm) heldOut

    let at (estimand: Estimand) =
        match estimand, check with
        // Before the first death there is no error to reduce.
        | Estimand.Survival time, _ when regime.Arm.Timeline.Deaths.Through time = 0 -> Process.at time wkm
        | _, Some check -> Overfitting.heldOut [||] (fitted estimand) (check estimand)
        | _, None -> fitted estimand

    Formula.pointwiseAlong (fun () -> Formula.guideFrom wkm) Formula.Cheap regime at

/// Without follow-up times it starts from pa, and least squares gives the predictions.
let private measured (regime: Regime) : Formula =
    let pa, model = WeightedMeans.pa regime, WorkingModel.linearWith RiskRegression.PerColumn
    let everyone, weights = Regime.trialPredictors regime, Regime.overTrial (Regime.weights regime) regime
    let atGates = Prediction.atGates model regime

    Formula.pointwise Formula.Cheap regime (fun estimand ->
        let start, h = pa.At estimand, Regime.overTrial (Regime.outcome estimand regime) regime
        let entry = Prediction.fit model estimand regime everyone h weights
        let gates = Integral.atGates ((atGates estimand).Fitted - Integrand.constant start.Value) regime
        improve regime entry.Fitted start.StandardError gates start |> Estimate.withNotes entry.Notes)

/// The regimes of one arm share its Cox model.
let fit (regimes: Regime[]) : Formula[] =
    if regimes[0].Data.Endpoint.IsMeasured then
        Array.map measured regimes
    else
        Array.map (lifetime (CoxWorkingModel.fit regimes[0])) regimes
