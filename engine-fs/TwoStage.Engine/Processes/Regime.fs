namespace TwoStage.Engine

/// One arm up to the horizon. Each part is made when first needed, then shared by all regimes and estimators.
[<Sealed>]
type internal ArmToHorizon(arm: Arm, horizon: float) =
    let followUp = lazy (FollowUp.upTo horizon arm.Timeline)
    let censoring = lazy (CensoringCurve followUp.Value)
    let weights = lazy (FollowUp.weights followUp.Value censoring.Value)
    let path = lazy (Vector.init arm.Size (fun i -> Arm.pathAt arm i horizon))
    let spells = lazy (Spells.create horizon followUp.Value arm)
    member _.FollowUp: FollowUp = followUp.Value
    member _.Censoring: CensoringCurve = censoring.Value

    /// w = complete / K(U-).
    member _.CensoringWeights: float[] = weights.Value

    /// Each patient's path at the horizon.
    member _.Path: int[] = path.Value

    member _.Spells: Spells = spells.Value

    member toHorizon.Integral(integrand: float[]) : SpellIntegral =
        SpellIntegral(toHorizon.Spells, toHorizon.Censoring, integrand)

/// One regime of a trial, up to a horizon: what an estimator is given.
/// Every array over its patients covers the whole arm, in one fixed order.
[<Sealed>]
type Regime internal (trial: Trial, index: int, toHorizon: ArmToHorizon, horizon: float) =
    member internal _.Trial: Trial = trial
    member internal _.Data: Data = trial.Data
    member internal _.Weights: RegimeWeights = trial.RegimeWeights[index]
    member internal _.Arm: Arm = trial.RegimeWeights[index].Arm
    member internal _.ToHorizon: ArmToHorizon = toHorizon
    member internal _.FollowUpEnd: float = trial.FollowUpEnds[index]

    /// The arm and the later treatments, such as "A1/B2".
    member _.Label: string = trial.RegimeWeights[index].Label

    /// The time L at which follow-up is cut; 0 if the outcome is not a time.
    member _.Horizon: float = horizon

    /// The number of patients in the arm.
    member regime.Size: int = regime.Arm.Size

/// The quantities from which estimators are built.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Regime =
    let internal all (horizon: float) (trial: Trial) : Regime[] =
        let windows = trial.Arms |> Array.map (fun arm -> ArmToHorizon(arm, horizon))

        trial.RegimeWeights
        |> Array.mapi (fun index weights -> Regime(trial, index, windows[weights.Arm.Index], horizon))

    /// Each patient's follow-up, cut at the horizon.
    let times (regime: Regime) : float[] =
        let time, horizon = regime.Arm.Timeline.Time, regime.Horizon
        Vector.init time.Length (fun i -> if time[i] < horizon then time[i] else horizon)

    /// Q: the product of each patient's factors at the gates up to the horizon.
    let weights (regime: Regime) : float[] =
        Vector.gather regime.Weights.ByPath regime.ToHorizon.Path

    /// w: 1 / K(U-) for a patient whose outcome up to the horizon is known, and 0 for any other.
    let censoringWeights (regime: Regime) : float[] =
        Array.copy regime.ToHorizon.CensoringWeights

    /// w Q, with w from any model of censoring.
    let internal completeWeightsUnder (censoring: CensoringModel) (regime: Regime) : float[] =
        Vector.multiply (FollowUp.weights regime.ToHorizon.FollowUp censoring) (weights regime)

    /// w Q
    let internal completeWeights (regime: Regime) : float[] =
        Vector.multiply regime.ToHorizon.CensoringWeights (weights regime)

    /// The entry covariates of every patient in the trial, arm after arm.
    let internal trialCovariates (regime: Regime) : Predictor[] =
        Predictors.rows (regime.Trial.Arms |> Array.collect _.Rows) regime.Data.Covariates

    /// The arm's values in that order, with zeros for the other arms.
    let internal overTrial (regime: Regime) (values: float[]) : float[] =
        Estimate.influenceOver regime.Trial.Everyone (Estimate(0.0, regime.Arm.Cohort, values, []))

    /// The entry covariates by name. A category gives an indicator for each level but the commonest.
    let covariates (regime: Regime) : (string * float[]) list =
        [ for p in Predictors.rows regime.Arm.Rows regime.Data.Covariates -> p.Name, p.Values ]

    /// h: the outcome whose mean is the estimand. It counts only where the censoring weight is positive.
    let outcome (estimand: Estimand) (regime: Regime) : float[] =
        let arm = regime.Arm

        let amounts () =
            match regime.Data.Endpoint with
            | Endpoint.Lifetime -> times regime
            | Endpoint.Measured values -> Vector.gather values arm.Rows
            | Endpoint.Accrued history ->
                times regime |> Array.mapi (fun i time -> History.amountAt history arm.Rows[i] time)

        match estimand, regime.Data.Endpoint with
        | Estimand.Mean, _ -> amounts ()
        | Estimand.Survival time, Endpoint.Lifetime ->
            let timeline = arm.Timeline
            let deathIndex = timeline.Deaths.Through time
            Vector.init arm.Size (fun i -> if timeline.Outlived i >= deathIndex then 1.0 else 0.0)
        | Estimand.Survival threshold, _ ->
            amounts () |> Array.map (fun m -> if Instant.before threshold m then 1.0 else 0.0)

    /// The sum of w (Q y + x), under any model of censoring.
    let inline internal totalUnder
        (censoring: CensoringModel)
        (regime: Regime)
        ([<InlineIfLambda>] y: int -> float)
        ([<InlineIfLambda>] x: int -> float)
        : Estimate =
        let sum, followUp, path =
            WeightedSum(regime.Weights, censoring), regime.ToHorizon.FollowUp, regime.ToHorizon.Path

        for i in 0 .. regime.Size - 1 do
            if followUp.Complete[i] then
                sum.Add(i, path[i], followUp.Exit[i], y i)
                sum.Add(i, 0, followUp.Exit[i], x i)

        sum.Total()

    /// The sum of w Q y.
    let internal total (y: float[]) (regime: Regime) : Estimate =
        totalUnder regime.ToHorizon.Censoring regime (fun i -> y[i]) (fun _ -> 0.0)

    /// The sum of w Q.
    let internal totalWeight (regime: Regime) : Estimate =
        totalUnder regime.ToHorizon.Censoring regime (fun _ -> 1.0) (fun _ -> 0.0)

    /// The sum of w (Q - 1) x.
    let internal totalImbalance (x: float[]) (regime: Regime) : Estimate =
        totalUnder regime.ToHorizon.Censoring regime (fun i -> x[i]) (fun i -> -x[i])

    let internal perPatient (regime: Regime) (total: Estimate) : Estimate =
        Estimate.ofPseudoValues regime.Arm.Cohort total.Derivatives |> Estimate.withNotes total.Notes

    let private fitting (regime: Regime) (values: float[]) =
        if values.Length = regime.Size then
            values
        else
            invalidArg (nameof values) "There must be one value for each patient of the arm."

    /// The mean of w Q y, with its influence through the censoring curve and any estimated probability.
    let mean (y: float[]) (regime: Regime) : Estimate =
        total (fitting regime y) regime |> perPatient regime

    /// The mean of w (Q - 1) x. It estimates zero for any x that is known before the gates, so it can be projected out.
    let imbalance (x: float[]) (regime: Regime) : Estimate =
        totalImbalance (fitting regime x) regime |> perPatient regime
