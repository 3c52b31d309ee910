namespace TwoStage.Engine


/// An estimator fitted to one regime.
[<NoEquality; NoComparison>]
type internal Formula =
    {
        At: Estimand -> Estimate
        Curve: Lazy<Curve>
        /// For a curve that takes a fit for each time: a cheaper one, whose only fit is where its guide reaches a quantile.
        Near: (float -> Curve) option
        /// Whether survival can be read past the horizon.
        Unbounded: bool
    }

/// Gives an estimator its curve.
module internal Formula =
    /// How many fits make a curve: for an estimator whose fit is a sweep, one that iterates, and one that smooths.
    [<Literal>]
    let Cheap = 1000

    [<Literal>]
    let Costly = 48

    [<Literal>]
    let Smoothed = 24

    /// The most fits, times the patients, that one curve or quantile may take.
    [<Literal>]
    let Budget = 2_000_000

    /// The weighted distribution of the complete patients' amounts, with binomial errors.
    let private amounts (regime: Regime) =
        let weight =
            Vector.multiply
                (FollowUp.weights regime.ToHorizon.FollowUp regime.ToHorizon.KaplanMeier)
                (Regime.weights regime)

        let kept = Vector.where weight.Length (fun i -> weight[i] > 0.0)
        let sorted, weights = Vector.gather (Regime.outcome Estimand.Mean regime) kept, Vector.gather weight kept
        System.Array.Sort(sorted, weights)
        let ends = Vector.where sorted.Length (fun i -> i = sorted.Length - 1 || Instant.before sorted[i] sorted[i + 1])
        let below = Vector.cumulative weights.Length (fun i -> weights[i])
        let values = Array.append [| 1.0 |] (ends |> Array.map (fun i -> 1.0 - below[i + 1] / below[weights.Length]))

        { Jumps = Vector.gather sorted ends
          Values = values
          Errors = values |> Array.map (fun p -> sqrt (p * (1.0 - p) / float (max 1 kept.Length)))
          Knots = None }

    /// For an estimator that needs a fit for each time. The curve comes from at most a number of fits, and from fewer
    /// in a large trial, so its cost stays linear. Between fits it follows a guide.
    let pointwiseAlong (guide: unit -> Curve) (most: int) (regime: Regime) (at: Estimand -> Estimate) : Formula =
        let fits, guide = max 4 (min most (Budget / regime.Trial.Size)), lazy (guide ())

        let along (points: int[]) =
            Curve.alongGuide points guide.Value (Estimand.Survival >> at)

        let near (probability: float) =
            let time = defaultArg (Quantiles.value guide.Value probability) infinity
            along [| if time < infinity then Curve.pointAt guide.Value time else guide.Value.Values.Length - 1 |]

        { At = at
          Curve = lazy (along (Curve.spread fits 0 (guide.Value.Values.Length - 1)))
          Near = Some near
          Unbounded = false }

    /// A curve that has no errors from one sweep takes binomial ones, which only shape those between fits.
    let private outline (chance: Process) =
        { Jumps = chance.Regime.Arm.Timeline.Deaths.Times
          Values = chance.Values
          Errors = chance.Values |> Array.map (fun p -> sqrt (max 0.0 (p * (1.0 - p)) / float chance.Regime.Size))
          Knots = None }

    /// The guide from wkm, as far as a pointwise estimator can follow it.
    let guideFrom (wkm: Process) : Curve =
        let whole =
            if wkm.Regime.Focus.IsSurvival then
                ProcessReading.curve wkm |> Option.map _.Value |> Option.defaultWith (fun () -> outline wkm)
            else
                outline (Hazards.incidence wkm)

        Curve.upTo (min wkm.Regime.Horizon wkm.Regime.FollowUpEnd) whole

    /// The same with the unadjusted curve as the guide.
    let pointwise (most: int) (regime: Regime) (at: Estimand -> Estimate) : Formula =
        let guide () =
            if regime.Data.Endpoint.IsTimeToEvent then guideFrom (Hazards.wkm regime) else amounts regime

        pointwiseAlong guide most regime at

    /// When a regime's last patient at risk died; infinite if they did not. Its curve is zero from then on, whatever is
    /// left of a formula such as exp(-hazard).
    let private extinction (regime: Regime) =
        if regime.FollowUpEnd < infinity then
            infinity
        else
            regime.Arm.Timeline.Time[regime.Arm.Last
                                     |> Array.findIndexBack (fun path -> regime.Weights.ByPath[path] > 0.0)]

    let private zeroAfter (time: float) (curve: Curve) =
        if Array.last curve.Values = 0.0 || time = infinity then
            curve
        else
            let last = Curve.pointAt curve time
            let cut = Array.mapi (fun point value -> if point > last then 0.0 else value)
            { curve with Values = cut curve.Values; Errors = cut curve.Errors }

    let readSurvival (survival: Process) (estimand: Estimand) : Estimate =
        let regime, ending = survival.Regime, extinction survival.Regime

        match estimand with
        | Estimand.Survival time when Instant.before ending time -> 0.0 * ProcessReading.at time survival
        | Estimand.Survival time -> ProcessReading.at time survival
        | Estimand.Mean -> ProcessReading.areaTo (min ending regime.Horizon) survival

    /// Where survival is cut to zero, the causes share out what was left of it in proportion, so that all still add up.
    let readIncidence (survival: Process) : Estimand -> Estimate =
        let regime, ending, incidence = survival.Regime, extinction survival.Regime, Hazards.incidence survival

        let final () =
            ProcessReading.at ending incidence / (1.0 - ProcessReading.at ending survival)

        function
        | Estimand.Survival time when Instant.before ending time -> final ()
        | Estimand.Survival time -> ProcessReading.at time incidence
        | Estimand.Mean when ending < regime.Horizon ->
            ProcessReading.areaTo ending incidence + (regime.Horizon - ending) * final ()
        | Estimand.Mean -> ProcessReading.areaTo regime.Horizon incidence

    /// For a survival curve. One whose errors come from a single sweep goes on past the horizon.
    let ofSurvival (survival: Process) : Formula =
        match ProcessReading.curve survival with
        | _ when survival.Scale.IsPooled ->
            invalidArg
                (nameof survival)
                "An estimator's curve must be made of its own regime's processes. To compare regimes, write a Statistic."
        | _ when not survival.Regime.Focus.IsSurvival ->
            let incidence = Hazards.incidence survival

            let guide () =
                Curve.upTo survival.Regime.FollowUpEnd (outline incidence)

            { pointwiseAlong guide Cheap survival.Regime (readIncidence survival) with Unbounded = true }
        | Some curve ->
            { At = readSurvival survival
              Curve = lazy (zeroAfter (extinction survival.Regime) curve.Value)
              Near = None
              Unbounded = true }
        | None when survival.Regime.Data.ModelsCensoring || survival.Regime.Trial.Clusters.IsSome ->
            let guide () =
                Curve.upTo survival.Regime.FollowUpEnd (outline survival)

            { pointwiseAlong guide Cheap survival.Regime (readSurvival survival) with Unbounded = true }
        | None -> pointwise Cheap survival.Regime (readSurvival survival)
