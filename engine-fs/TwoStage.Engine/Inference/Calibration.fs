/// Readies estimates for calibrated inference: gives them their phantoms, and each regime's estimate its own interval.
module internal TwoStage.Engine.Calibration

/// `weights` and `informative` are by path.
let private phantomsOf (trial: Trial) (informative: float[]) (weights: float[]) (variance: float) : Phantoms =
    { Randomized = SmallPaths.randomized trial
      Influence = weights |> Array.map ((*) (sqrt variance))
      Informative = informative }

/// With no gates the intervals are the usual ones: Kaplan-Meier's on the normal law, and Student's for a measured mean.
let private intervalOf
    (estimator: Estimator)
    (estimand: Estimand)
    (regime: Regime)
    (estimate: Estimate)
    (uncertainty: Uncertainty)
    =
    let data, probability = regime.Data, estimate.Nature.IsProbability

    if
        data.IsClassical
        && data.Endpoint.IsTimeToEvent
        && probability
        && not estimator.Traits.UsesCovariates
    then
        OwnInterval.Even(Confidence.normal estimate.StandardError)
    elif
        probability
        && abs (abs (estimate.Value - 0.5) - 0.5) < Tolerance.Negligible
        && estimate.StandardError < Tolerance.Negligible
    then
        OwnInterval.Unanimous(SmallPaths.effectiveSize regime estimand)
    elif data.IsClassical && not data.Endpoint.Accrues then
        OwnInterval.Even uncertainty
    elif probability then
        // On the log-log scale the width already follows the estimate, so use the normal quantile rather than Student's.
        OwnInterval.Even { uncertainty with Freedom = infinity }
    else
        OwnInterval.Skewed(uncertainty, Variance.skewness estimate.Cohort estimate.Derivatives)

/// Some regimes' estimates of one estimand. A probability's variance shrinks as it nears 0 or 1, so a path that is extreme
/// by chance looks precise. In comparisons its phantoms therefore vary about the regimes' common value, as in a score test.
/// A restricted mean is tied to its variance less tightly, and takes half of that departure.
let ofRegimes
    (estimator: Estimator)
    (estimand: Estimand)
    (trial: Trial)
    (regimes: (Regime * RegimePaths * Estimate)[])
    : Estimate[] * Joint =
    let members, paths, estimates = Array.unzip3 regimes
    let lifetime = trial.Data.Endpoint.IsTimeToEvent

    let until =
        match estimand with
        | Estimand.Survival time when lifetime -> time
        | _ -> members |> Array.fold (fun _ regime -> regime.Horizon) 0.0

    let sums, sandwich = Joint.sumsOf trial estimates, Estimate.covariances estimates
    let pooled = SmallPaths.pooledVariance (paths |> Array.map _.Weights) sums
    let informative = SmallPaths.informative trial until (lifetime && estimand.IsMean)
    let common = Vector.over (estimates |> Array.sumBy _.Value) (float estimates.Length)

    let alone =
        Spread.calibrated
            (paths |> Array.map (fun own -> phantomsOf trial informative own.Weights pooled))
            sums
            sandwich

    let boundedness =
        if (Estimator.natureOf trial.Data estimand).IsProbability then 1.0
        elif lifetime then 0.5
        else 0.0

    let ready (index: int) (regime: Regime, own: RegimePaths, estimate: Estimate) =
        let departure = boundedness * own.Leverage * (estimate.Value - common)
        let interval = intervalOf estimator estimand regime estimate (Spread.along [| index, 1.0 |] alone)

        // A study also reads estimates past the end of follow-up. An analysis would not report those, so do not test them.
        let calibration =
            { estimate.Calibration with
                Phantoms = Some(phantomsOf trial informative own.Weights (pooled + departure * departure))
                Testable = own.TooSmall.IsNone && not (Instant.before regime.FollowUpEnd until) }

        estimate.With({ estimate.IntervalRule with Interval = Some interval }).With calibration
        |> Estimate.withNotes (Option.toList own.TooSmall)

    let calibrated = Array.mapi ready regimes

    calibrated,
    calibrated
    |> Joint.create (Spread.calibrated (calibrated |> Array.choose _.Calibration.Phantoms) sums sandwich)

/// Scores or log hazard ratios, each of which sets some regimes against others with given coefficients.
let ofHazards (trial: Trial) (paths: RegimePaths[]) (coefficients: (int * float)[][]) (estimates: Estimate[]) : Joint =
    if trial.Data.Calibrated then
        let count, sums = trial.Everyone.Roster.PathCount, Joint.sumsOf trial estimates

        let weights =
            coefficients
            |> Array.map (fun terms ->
                Vector.combine count (terms |> Array.map (fun (r, _) -> paths[r].Weights)) (Array.map snd terms))

        let pooled = SmallPaths.pooledVariance weights sums
        let sizes = SmallPaths.sizes trial
        let phantoms = weights |> Array.map (fun own -> phantomsOf trial sizes own pooled)

        { Joint.create (Spread.calibrated phantoms sums (Estimate.covariances estimates)) estimates with
            Testable = coefficients |> Array.map (Array.forall (fun (r, _) -> paths[r].TooSmall.IsNone)) }
    else
        Joint.ofEstimates trial estimates
