namespace TwoStage.Engine

/// Counting processes, and what is made from them. Every sum is over a regime's arm, with each patient's weight Q(u) at
/// the time. A gate comes before a death that ties with it, and a death before a censoring.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Process =
    /// A process that is read from the data, by a function that can make it on any time scale.
    let rec private basic
        (servesAnyRegime: bool)
        (make: Regime -> TimeScale -> float[] * ProcessInfluence)
        regime
        scale
        =
        let values, influence = make regime scale

        if scale.IsPooled then
            Process(regime, scale, values, influence, None)
        else
            let again (remake: ProcessRemake) =
                basic servesAnyRegime make remake.Regime remake.Scale

            Process(regime, scale, values, influence, Some { Make = again; ServesAnyRegime = servesAnyRegime })

    /// A process that is made from a regime's weighted risk sets, in which each patient may have a factor.
    let private ofRiskSets
        (factor: float[] option)
        (make: Counted -> RiskTable -> float[] * ProcessInfluence)
        (own: Regime)
        =
        if not own.Data.Endpoint.HasFollowUp then
            invalidArg
                "regime"
                "A measured outcome has no deaths to count. Mark the estimator or statistic with forLifetimes."

        let sweep (regime: Regime) (scale: TimeScale) =
            RiskSets.ofRegime regime.Weights (scale.IndicesOf regime.Arm) factor
            |> make { Regimes = [ regime.Weights ]; Factor = factor }

        basic factor.IsNone sweep own (TimeScale.ofArm own.Arm)

    let private dying (counted: Counted) (table: RiskTable) =
        table.Dying, ProcessInfluence.ofInstant counted (Coefficient.constant 1.0) (Coefficient.constant 0.0)

    let private present (counted: Counted) (table: RiskTable) =
        Vector.add table.Dying table.Surviving,
        ProcessInfluence.ofInstant counted (Coefficient.constant 0.0) (Coefficient.constant 1.0)

    /// `deaths` and `atRisk` on the pooled scale, from risk sets that are already summed there.
    let internal ofTable (scale: TimeScale) (regime: Regime) (table: RiskTable) : Process * Process =
        let from make =
            basic true (fun _ _ -> make { Regimes = [ regime.Weights ]; Factor = None } table) regime scale

        from dying, from present

    let private own (x: float[]) (regime: Regime) =
        Some(Array.copy (Regime.fitting regime x))

    /// dN(u): the weight that dies at each death time.
    let deaths (regime: Regime) : Process = ofRiskSets None dying regime

    /// Y(u): the weight at risk at each death time.
    let atRisk (regime: Regime) : Process = ofRiskSets None present regime

    /// The sum of x Q(u) dN(u), given a value x for each patient.
    let deathsOf (x: float[]) (regime: Regime) : Process = ofRiskSets (own x regime) dying regime

    /// The sum of x Q(u) Y(u), given a value x for each patient.
    let atRiskOf (x: float[]) (regime: Regime) : Process =
        ofRiskSets (own x regime) present regime

    /// The weight that dies of one cause, as recorded by `Patient.diedOf`.
    let deathsFrom (cause: string) (regime: Regime) : Process =
        match System.Array.IndexOf(regime.Data.Causes, cause) with
        | -1 ->
            let known =
                if regime.Data.Causes.Length = 0 then
                    "none is recorded"
                else
                    $"they are {Text.list regime.Data.Causes}"

            invalidArg (nameof cause) $"Nobody in the trial died of '{cause}'. As for causes, {known}."
        | code ->
            deathsOf
                (regime.Arm.Rows |> Array.map (fun row -> float (Vector.flag (regime.Data.Cause[row] = code))))
                regime

    /// A known function, read at each death time, as a weight for increments. Like every process it is a step between them.
    let ofTime (value: float -> float) (regime: Regime) : Process =
        let read (_: Regime) (scale: TimeScale) =
            Array.append [| 0.0 |] scale.Deaths.Times |> Array.map value, ProcessInfluence.none

        basic true read regime (TimeScale.ofArm regime.Arm)

    /// dL(u) = dN(u) / Y(u). It equals `deaths regime / atRisk regime`, and takes one sweep.
    let hazard (regime: Regime) : Process =
        let sweep (counted: Counted) (table: RiskTable) =
            // Each index is read before it is written, so the table's arrays can take the results.
            let values, onDeath, onRisk = table.Dying, table.Surviving, Vector.blank<float> table.Dying.Length

            for s in 0 .. values.Length - 1 do
                let total = table.AtRisk s
                values[s] <- Vector.over values[s] total
                onDeath[s] <- Vector.over 1.0 total
                onRisk[s] <- -values[s] * onDeath[s]

            values, ProcessInfluence.ofInstant counted (Coefficient.varying onDeath) (Coefficient.varying onRisk)

        ofRiskSets None sweep regime

    /// The martingale increments: the sum of x Q(u) (dN(u) - Y(u) dL(u)), given a value x for each patient.
    let martingale (x: float[]) (regime: Regime) : Process =
        let factor = own x regime
        ofRiskSets factor dying regime - ofRiskSets factor present regime * hazard regime

    /// A smooth function at each time, given the function and its derivative.
    let map (transform: float -> float) (derivative: float -> float) (path: Process) : Process =
        path.Map(transform, derivative)

    /// The sum of some processes, such as the deaths or the risk sets of all the regimes.
    let sum (paths: Process seq) : Process =
        match List.ofSeq paths with
        | [] -> invalidArg (nameof paths) "There must be at least one process to add."
        // Many regimes' processes on one scale are added into one array, with none for the sums on the way.
        | first :: _ as all when
            first.Scale.IsPooled
            && all |> List.forall (fun path -> obj.ReferenceEquals(path.Scale, first.Scale))
            ->
            let values =
                Vector.combine first.Values.Length [| for path in all -> path.Values |] (Array.create all.Length 1.0)

            let influence = all |> List.map _.Influence |> List.reduce ProcessInfluence.add

            Process(
                all |> List.fold (fun shortest path -> Process.Shorter(shortest, path.Regime)) first.Regime,
                first.Scale,
                values,
                influence,
                None
            )
        | some -> List.reduce (+) some

    /// One regime's running sum or product runs over the death times of its own arm. When it is made again on the pooled
    /// scale, its increments at the other arms' death times must be zero, or it would be another function of time.
    let private atOwnDeaths (increments: Process) =
        if increments.Scale.IsPooled then
            let isOwn = Array.zeroCreate<float> increments.Values.Length

            for exit in (increments.Scale.IndicesOf increments.Regime.Arm).Exit do
                if exit &&& 1 = 1 then
                    isOwn[exit >>> 1] <- 1.0

            increments * Process(increments.Regime, increments.Scale, isOwn, ProcessInfluence.none, None)
        else
            increments

    /// The running sum of some increments over the death times, such as the cumulative hazard.
    let rec cumulative (increments: Process) : Process =
        let values = increments.Values

        increments.Derive(
            ProcessInfluence.running values.Length (fun s -> if s = 0 then 0.0 else values[s]),
            ProcessInfluence.accumulate values.Length (Coefficient.constant 1.0) (fun _ -> 1.0) increments.Influence,
            atOwnDeaths >> cumulative
        )

    /// The running product of one minus some increments. Of the hazard, it is the Kaplan-Meier curve.
    /// Once it reaches zero its standard error is zero.
    let rec productLimit (increments: Process) : Process =
        let hazard = increments.Values
        let values = Vector.blank<float> hazard.Length
        values[0] <- 1.0

        for s in 1 .. values.Length - 1 do
            values[s] <- values[s - 1] * (1.0 - hazard[s])

        let influence =
            ProcessInfluence.accumulate
                values.Length
                (Coefficient.varying values)
                (fun s -> if hazard[s] = 1.0 then 0.0 else 1.0 / (hazard[s] - 1.0))
                increments.Influence

        increments.Derive(values, influence, atOwnDeaths >> productLimit)

    /// The weighted Kaplan-Meier curve. It equals `productLimit (hazard regime)`, in half the memory.
    let kaplanMeier (regime: Regime) : Process =
        let sweep (counted: Counted) (table: RiskTable) =
            let values, integrand, compensator = table.Dying, table.Surviving, Vector.blank<float> table.Dying.Length
            values[0] <- 1.0
            integrand[0] <- 0.0
            compensator[0] <- 0.0

            for s in 1 .. values.Length - 1 do
                let hazard = Vector.over table.Dying[s] (table.AtRisk s)
                integrand[s] <- Vector.over -1.0 table.Surviving[s]
                compensator[s] <- compensator[s - 1] + integrand[s] * hazard
                values[s] <- values[s - 1] * (1.0 - hazard)

            let part =
                { Of = counted
                  Scale = Coefficient.varying values
                  Integrand = integrand
                  Compensator = compensator }

            values, { ProcessInfluence.none with Accumulated = [ part ] }

        ofRiskSets None sweep regime

    /// The value just before each death time, as in S(u-), of a process made by `cumulative` or `productLimit`.
    let rec justBefore (path: Process) : Process =
        if not path.Influence.Instantaneous.IsEmpty then
            invalidArg (nameof path) "Only a running sum or product has a value just before a death time."

        path.Derive(
            Vector.init path.Values.Length (fun s -> path.Values[max 0 (s - 1)]),
            ProcessInfluence.lagged path.Influence.Accumulated,
            justBefore
        )

    /// The estimate at the last death time at or before a time; that at the start if there is none. Read from a
    /// survival curve it is a probability, with the interval that a fit of that curve gives.
    let at (time: float) (path: Process) : Estimate =
        ProcessReading.forUser (Estimand.Survival time) path
