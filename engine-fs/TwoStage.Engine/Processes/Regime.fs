namespace TwoStage.Engine


/// Whose deaths an estimand is about. For a cause, `Estimand.Survival` stands for its cumulative incidence and
/// `Estimand.Mean` for the time lost to it.
[<RequireQualifiedAccess>]
type internal Focus =
    | Survival
    | Interest
    | Competing

    /// The other cause.
    member focus.Rival: Focus = if focus.IsInterest then Focus.Competing else Focus.Interest

/// One regime of a trial, up to a horizon: what an estimator is given.
/// Every array over its patients covers the whole arm, in one fixed order.
[<Sealed>]
type Regime
    internal
    (
        trial: Trial,
        weights: RegimeWeights,
        followUpEnd: float,
        toHorizon: ArmToHorizon,
        censoringIsKnown: bool,
        focus: Focus
    ) =
    member internal _.Trial: Trial = trial
    member internal _.Data: Data = trial.Data
    member internal _.Weights: RegimeWeights = weights
    member internal _.Arm: Arm = weights.Arm
    member internal _.ToHorizon: ArmToHorizon = toHorizon
    member internal _.Focus: Focus = focus

    member internal _.With(other: Focus) : Regime =
        Regime(trial, weights, followUpEnd, toHorizon, censoringIsKnown, other)

    member internal _.Within(other: ArmToHorizon) : Regime =
        Regime(trial, weights, followUpEnd, other, censoringIsKnown, focus)

    /// Whether a patient of the arm died of a cause in focus.
    member internal _.Counts(patient: int) : bool =
        weights.Arm.Timeline.Died patient
        && (focus.IsSurvival || trial.Data.OfInterest.Value[weights.Arm.Rows[patient]] = focus.IsInterest)

    member internal _.FollowUpEnd: float = followUpEnd
    member internal _.CensoringIsKnown: bool = censoringIsKnown

    /// The patients whom a mean is over: the arm or, with a propensity, the whole trial.
    member internal _.Population: Cohort = if trial.Data.Confounded then trial.Everyone else weights.Arm.Cohort

    /// For the parts that hold under independent censoring only.
    member internal _.KaplanMeier: CensoringCurve =
        if trial.Data.ModelsCensoring then
            invalidOp
                "This part needs one censoring curve for the arm, and the trial has a model of censoring. Use Regime.mean."

        toHorizon.KaplanMeier

    member internal _.StartSum() : WeightedSum =
        WeightedSum(weights, toHorizon.Censoring, censoringIsKnown)

    /// The arm and the later treatments, such as "A1/B2".
    member _.Label: string = weights.Label

    /// The time L at which follow-up is cut, or the visit whose outcome is estimated; otherwise 0.
    member _.Horizon: float = toHorizon.Horizon

    /// The number of patients in the arm.
    member _.Size: int = weights.Arm.Size

/// A regime's patients, their weights, and weighted means of what is known about them.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Regime =
    let internal checkedTime (time: float) : float =
        if System.Double.IsNaN time then invalidArg (nameof time) "The time must be a number." else time

    let internal upTo (horizon: float) (trial: Trial) : Regime[] =
        let arms = trial.Arms |> Array.map (fun arm -> ArmToHorizon(trial, arm, horizon))

        Array.map2
            (fun weights ending -> Regime(trial, weights, ending, arms[weights.Arm.Index], false, Focus.Survival))
            trial.RegimeWeights
            trial.FollowUpEnds

    /// Every regime of a trial, for trying a formula by hand. Unlike `Fit`, this lets the horizon pass follow-up.
    /// At visits, the regimes are those at the last visit up to the horizon, and every sum is weighted for who was seen there.
    let all (horizon: float) (trial: Trial) : Regime[] =
        if horizon < 0.0 || not (Number.isUsable horizon) then
            invalidArg (nameof horizon) "The horizon must be a finite time of 0 or more."

        upTo horizon trial

    /// The same regime with its censoring curve K taken as known, so that no influence runs through K.
    /// An estimator with an integral over censoring is usually published with this variance. Under a model of censoring
    /// that integral does not stand for the whole derivative, so K is not taken as known.
    let withKnownCensoring (regime: Regime) : Regime =
        Regime(
            regime.Trial,
            regime.Weights,
            regime.FollowUpEnd,
            regime.ToHorizon,
            not regime.Data.ModelsCensoring && regime.Data.Endpoint.Visits.IsNone,
            regime.Focus
        )

    /// The option that the regime takes at a gate, after the earlier gates and options of a history.
    /// None if nobody in the arm reached that gate by that history, or if the regime cannot lead there.
    let optionAt (history: (string * string) list) (gate: string) (regime: Regime) : string option =
        RegimeWeights.optionAt regime.Data history gate regime.Weights

    let internal fitting (regime: Regime) (values: float[]) : float[] =
        if values.Length = regime.Size then
            values
        else
            invalidArg (nameof values) $"There must be one value for each of the arm's {regime.Size} patients."

    /// The rows in the data of some of the arm's patients.
    let internal rowsOf (patients: int[]) (regime: Regime) : int[] = Vector.gather regime.Arm.Rows patients

    /// The rows in the data of every patient, arm after arm.
    let internal trialRows (regime: Regime) : int[] = regime.Arm.Cohort.Roster.Rows

    /// Each patient's identifier or, in a trial without any, their row number from 1.
    let patients (regime: Regime) : string[] =
        Array.map regime.Arm.Cohort.Roster.Name regime.Arm.Rows

    /// Each patient's follow-up, cut at the horizon.
    let times (regime: Regime) : float[] =
        let time, horizon = regime.Arm.Timeline.Time, regime.Horizon
        Vector.init time.Length (fun i -> if time[i] < horizon then time[i] else horizon)

    /// Q: the product of each patient's factors at the gates up to the horizon.
    let weights (regime: Regime) : float[] =
        Vector.gather regime.Weights.ByPath regime.ToHorizon.Path

    /// Q(u): the product of each patient's factors at the gates at or before a time.
    let weightsAt (time: float) (regime: Regime) : float[] =
        let time = checkedTime time
        Vector.init regime.Size (fun i -> regime.Weights.ByPath[Arm.pathAt regime.Arm i time])

    /// w: 1 / K(U-) for a patient whose outcome up to the horizon is known, and 0 for any other.
    let censoringWeights (regime: Regime) : float[] =
        Array.copy regime.ToHorizon.CensoringWeights

    /// Whether each patient's outcome was recorded, as far as they were followed.
    let internal isSeen (regime: Regime) : bool[] =
        let losses = regime.Data.Gates |> Array.filter _.Role.IsRetention

        match regime.ToHorizon.Attendance with
        | Some attendance -> attendance.Seen
        | None -> regime.Arm.Rows |> Array.map (fun row -> losses |> Array.forall (fun gate -> gate.Choice[row] <= 0))

    /// w Q
    let internal completeWeights (regime: Regime) : float[] =
        let w, q, path = regime.ToHorizon.CensoringWeights, regime.Weights.ByPath, regime.ToHorizon.Path
        Vector.init w.Length (fun i -> w[i] * q[path[i]])

    let private atEntry (rows: int[]) (regime: Regime) =
        Predictors.rows rows (Array.append regime.Data.Covariates regime.Data.BaselineValues)

    /// The entry covariates by name, with the values at any baseline visit. A category gives an indicator for each level but the commonest.
    let covariates (regime: Regime) : (string * float[]) list =
        [ for p in atEntry regime.Arm.Rows regime -> p.Name, p.Values ]

    let internal trialPredictors (regime: Regime) : Predictor[] = atEntry (trialRows regime) regime

    /// The same for every patient of the trial, arm after arm.
    let trialCovariates (regime: Regime) : (string * float[]) list =
        [ for p in trialPredictors regime -> p.Name, p.Values ]

    /// The arm's values in the order of `trialCovariates`, with zeros for the other arms.
    let overTrial (values: float[]) (regime: Regime) : float[] =
        let all = Array.zeroCreate regime.Trial.Size
        (fitting regime values).CopyTo(all, regime.Arm.Cohort.Start)
        all

    /// h: the outcome whose mean is the estimand. It counts only where the censoring weight is positive. For a competing
    /// risk it is 1 for a death of that cause by the time, or the time that such a death loses before the horizon.
    let outcome (estimand: Estimand) (regime: Regime) : float[] =
        let arm = regime.Arm

        let amounts () =
            match regime.Data.Endpoint with
            | Endpoint.Lifetime -> times regime
            | Endpoint.Measured values -> Vector.gather values arm.Rows
            | Endpoint.AtVisits _ when regime.ToHorizon.Completed.IsSome -> regime.ToHorizon.Completed.Value
            | Endpoint.AtVisits visits ->
                let visit = Visits.at regime.Horizon visits

                Vector.gather
                    (if visit < visits.FirstFollowUp then Visits.filled visits.Values[0] else visits.Values[visit])
                    arm.Rows
                |> Array.map (fun value -> if System.Double.IsNaN value then 0.0 else value)
            | Endpoint.Accrued history ->
                times regime |> Array.mapi (fun i time -> History.amountAt history arm.Rows[i] time)

        match estimand, regime.Data.Endpoint with
        | Estimand.Mean, _ when not regime.Focus.IsSurvival ->
            times regime |> Array.mapi (fun i time -> if regime.Counts i then regime.Horizon - time else 0.0)
        | Estimand.Mean, _ -> amounts ()
        | Estimand.Survival time, Endpoint.Lifetime when Instant.before regime.Horizon (checkedTime time) ->
            invalidArg
                (nameof estimand)
                $"Weights stop at the horizon, {Text.brief regime.Horizon}, so survival at {Text.brief time} is not known. Choose a later horizon."
        | Estimand.Survival time, Endpoint.Lifetime ->
            let timeline = arm.Timeline
            let deathIndex = timeline.Deaths.Through time

            if regime.Focus.IsSurvival then
                Vector.init arm.Size (fun i -> if timeline.Outlived i >= deathIndex then 1.0 else 0.0)
            else
                Vector.init arm.Size (fun i -> if timeline.Outlived i < deathIndex && regime.Counts i then 1.0 else 0.0)
        | Estimand.Survival threshold, (Endpoint.Measured _ | Endpoint.AtVisits _ | Endpoint.Accrued _) ->
            amounts () |> Array.map (fun m -> if Instant.before threshold m then 1.0 else 0.0)

    /// The sum of w (Q y + x), where x may be left out. Neither is read where w is zero.
    let inline private sumOf
        (regime: Regime)
        ([<InlineIfLambda>] y: int -> float)
        (withX: bool)
        ([<InlineIfLambda>] x: int -> float)
        =
        let sum, followUp, path = regime.StartSum(), regime.ToHorizon.FollowUp, regime.ToHorizon.Path
        let exit = followUp.Exit

        for i in regime.ToHorizon.Complete do
            sum.Add(i, path[i], exit[i], y i)

            if withX then
                sum.Add(i, 0, exit[i], x i)

        sum.Total()

    /// A total divided by the number of patients. The total is used up.
    let internal perPatient (regime: Regime) (total: Estimate) : Estimate =
        Estimate.ofPseudoValues regime.Population (Estimate.influenceOver regime.Population total)

    /// The number of patients whom a mean is over. Divide a total by this, not by `regime.Size`: a patient's
    /// case weight moves the count too.
    let count (regime: Regime) : Estimate = Estimate.size regime.Population

    /// The sum of w Q y, with its influence through the censoring curve and any estimated probability.
    let total (y: float[]) (regime: Regime) : Estimate =
        let y = fitting regime y
        sumOf regime (fun i -> y[i]) false (fun _ -> 0.0)

    /// The sum of w Q, which estimates the number of patients.
    let totalWeight (regime: Regime) : Estimate =
        sumOf regime (fun _ -> 1.0) false (fun _ -> 0.0)

    /// The mean of w Q y, with its influence through the censoring curve and any estimated probability.
    let mean (y: float[]) (regime: Regime) : Estimate = total y regime |> perPatient regime

    /// The plain mean of a value over the arm, with no weights.
    let average (values: float[]) (regime: Regime) : Estimate =
        Estimate.ofPseudoValues regime.Arm.Cohort (Array.copy (fitting regime values))

    /// An estimate from its value and the influence of each patient of the arm, as for `Trial.estimate`.
    let estimate (value: float) (influence: float[]) (regime: Regime) : Estimate =
        Estimate.ofInfluence regime.Arm.Cohort value (Array.copy (fitting regime influence))

    /// The sum of w (Q - 1) x.
    let totalImbalance (x: float[]) (regime: Regime) : Estimate =
        let x = fitting regime x
        sumOf regime (fun i -> x[i]) true (fun i -> -x[i])

    /// The mean of w (Q - 1) x. It estimates zero for any x that is known before the gates, so it can be projected out.
    let imbalance (x: float[]) (regime: Regime) : Estimate =
        totalImbalance x regime |> perPatient regime

    /// Each patient's path once past the propensity's gate, which everyone passes at time 0.
    let internal entryPaths (regime: Regime) : int[] =
        let crossings = regime.Arm.Crossings
        Vector.init regime.Size (fun i -> crossings.Path[crossings.First[i]])

    /// The sum over the whole trial of (arm indicator / propensity - 1) x.
    let internal propensityImbalance (x: float[]) (regime: Regime) : Estimate =
        let sum = regime.StartSum()
        entryPaths regime |> Array.iteri (fun i path -> sum.Add(i, path, 0, x[regime.Arm.Cohort.Start + i]))
        sum.Total() - Estimate(Vector.sum x, regime.Trial.Everyone, x, [])

    /// The mean over the trial of (arm indicator - the arm's share) (x - mean x), with x in the order of
    /// `trialCovariates`. If the arms were randomized, it estimates zero for any x that is known at entry.
    /// With a propensity the first factor is (arm indicator / propensity - 1).
    let armImbalance (x: float[]) (regime: Regime) : Estimate =
        let arm, everyone = regime.Arm.Cohort, regime.Trial.Everyone

        if x.Length <> everyone.Size then
            invalidArg (nameof x) $"There must be one value for each of the trial's {everyone.Size} patients."

        let mean, share = Vector.sum x / float x.Length, float arm.Size / float x.Length
        let centred = Vector.init x.Length (fun i -> x[i] - mean)

        // A constant x is zero once centred. Make it exactly zero, or a projection would regress on rounding error.
        if Vector.dot centred centred <= pown Tolerance.Negligible 2 * Vector.dot x x then
            Estimate.ofPseudoValues everyone (Array.zeroCreate x.Length)
        elif regime.Data.Confounded then
            propensityImbalance centred regime |> perPatient regime
        else
            for i in 0 .. x.Length - 1 do
                centred[i] <- centred[i] * (float (Vector.flag (i >= arm.Start && i < arm.Start + arm.Size)) - share)

            Estimate.ofPseudoValues everyone centred
