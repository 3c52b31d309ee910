namespace TwoStage.Engine


/// A quantity at each death time of a regime's arm, such as the weight at risk or the hazard, with its influence.
/// Arithmetic works time by time, among the processes of one regime. A ratio over zero is zero, as for an empty risk set.
[<Sealed>]
type Process internal (regime: Regime, values: float[], influence: ProcessInfluence) =
    member internal _.Regime: Regime = regime

    /// By death index. Index 0 is the start, before any death.
    member internal _.Values: float[] = values

    member internal _.Influence: ProcessInfluence = influence

    member internal _.Map(transform: float -> float, derivative: float -> float) : Process =
        // Until it first moves, a running sum or product has no variance for an infinite slope to multiply.
        let slope (value: float) =
            match derivative value with
            | steep when System.Double.IsInfinity steep && value = values[0] -> 0.0
            | finite -> finite

        Process(regime, Array.map transform values, ProcessInfluence.scale (Array.map slope values) influence)

    /// The chain rule at each time, given the slopes with respect to two processes.
    static member private Chain
        (a: Process, b: Process, combine: float -> float -> struct (float * float * float))
        : Process =
        if not (obj.ReferenceEquals(a.Regime.Weights, b.Regime.Weights)) then
            invalidArg
                (nameof b)
                $"Processes of {a.Regime.Label} and {b.Regime.Label} do not combine. Read each with Process.at or Integral.upTo, and combine the estimates."

        let column () = Vector.blank<float> a.Values.Length
        let values, slopeA, slopeB = column (), column (), column ()

        for s in 0 .. values.Length - 1 do
            let struct (value, onA, onB) = combine a.Values[s] b.Values[s]
            values[s] <- value
            slopeA[s] <- onA
            slopeB[s] <- onB

        Process(
            a.Regime,
            values,
            ProcessInfluence.add (ProcessInfluence.scale slopeA a.Influence) (ProcessInfluence.scale slopeB b.Influence)
        )

    /// The sum at each time.
    static member (+)(a: Process, b: Process) : Process =
        Process.Chain(a, b, fun x y -> struct (x + y, 1.0, 1.0))

    /// The difference at each time.
    static member (-)(a: Process, b: Process) : Process =
        Process.Chain(a, b, fun x y -> struct (x - y, 1.0, -1.0))

    /// The product at each time.
    static member (*)(a: Process, b: Process) : Process =
        Process.Chain(a, b, fun x y -> struct (x * y, y, x))

    /// The ratio at each time; zero where the denominator is.
    static member (/)(a: Process, b: Process) : Process =
        Process.Chain(a, b, fun x y -> if y = 0.0 then struct (0.0, 0.0, 0.0) else struct (x / y, 1.0 / y, -x / y / y))

    /// A process times a known number.
    static member (*)(factor: float, a: Process) : Process = a.Map((*) factor, fun _ -> factor)

    /// A process times a known number.
    static member (*)(a: Process, factor: float) : Process = factor * a

    /// A process plus a known number.
    static member (+)(a: Process, number: float) : Process =
        Process(a.Regime, Array.map ((+) number) a.Values, a.Influence)

    /// A known number plus a process.
    static member (+)(number: float, a: Process) : Process = a + number

    /// A process less a known number.
    static member (-)(a: Process, number: float) : Process = a + -number

    /// A known number less a process.
    static member (-)(number: float, a: Process) : Process = a.Map((-) number, fun _ -> -1.0)

    /// A process with its sign changed.
    static member (~-)(a: Process) : Process = -1.0 * a

    /// The exponential at each time, which F# writes `exp`.
    static member Exp(a: Process) : Process =
        let values = Array.copy a.Values
        Vector.expInPlace values
        Process(a.Regime, values, ProcessInfluence.scale values a.Influence)

/// Counting processes, and what is made from them. Every sum is over the arm, with each patient's weight Q(u) at the
/// time. A gate comes before a death that ties with it, and a death before a censoring.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Process =
    let private tableOf (factor: float[] option) (regime: Regime) =
        let arm, weight = regime.Arm, regime.Weights.ByPath

        if not regime.Data.Endpoint.HasFollowUp then
            invalidArg
                (nameof regime)
                "A measured outcome has no deaths to count. Mark the estimator with Estimator.forLifetimes."

        match factor with
        | None -> RiskSets.table arm arm.Indices weight
        | Some x -> RiskSets.tableWith arm arm.Indices weight (fun i -> x[i])

    let private dying (factor: float[] option) (regime: Regime) =
        let sums = (tableOf factor regime).Dying

        Process(
            regime,
            sums,
            ProcessInfluence.ofInstant factor (Array.create sums.Length 1.0) (Array.zeroCreate sums.Length)
        )

    let private present (factor: float[] option) (regime: Regime) =
        let table = tableOf factor regime
        let sums = Vector.add table.Dying table.Surviving

        Process(
            regime,
            sums,
            ProcessInfluence.ofInstant factor (Array.zeroCreate sums.Length) (Array.create sums.Length 1.0)
        )

    let private own (x: float[]) (regime: Regime) =
        Some(Array.copy (Regime.fitting regime x))

    /// dN(u): the weight that dies at each death time.
    let deaths (regime: Regime) : Process = dying None regime

    /// Y(u): the weight at risk at each death time.
    let atRisk (regime: Regime) : Process = present None regime

    /// The sum of x Q(u) dN(u), given a value x for each patient.
    let deathsOf (x: float[]) (regime: Regime) : Process = dying (own x regime) regime

    /// The sum of x Q(u) Y(u), given a value x for each patient.
    let atRiskOf (x: float[]) (regime: Regime) : Process = present (own x regime) regime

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
            dying
                (Some(regime.Arm.Rows |> Array.map (fun row -> if regime.Data.Cause[row] = code then 1.0 else 0.0)))
                regime

    /// A known function, read at each death time, as a weight for increments. Like every process it is a step between them.
    let ofTime (value: float -> float) (regime: Regime) : Process =
        Process(
            regime,
            Array.append [| 0.0 |] regime.Arm.Timeline.Deaths.Times |> Array.map value,
            ProcessInfluence.none
        )

    /// dL(u) = dN(u) / Y(u). It equals `deaths regime / atRisk regime`, and takes one sweep.
    let hazard (regime: Regime) : Process =
        let table = tableOf None regime
        // Each index is read before it is written, so the table's arrays can take the results.
        let values, onDeath, onRisk = table.Dying, table.Surviving, Vector.blank<float> table.Dying.Length

        for s in 0 .. values.Length - 1 do
            let total = table.AtRisk s
            values[s] <- Vector.over values[s] total
            onDeath[s] <- Vector.over 1.0 total
            onRisk[s] <- -values[s] * onDeath[s]

        Process(regime, values, ProcessInfluence.ofInstant None onDeath onRisk)

    /// The martingale increments: the sum of x Q(u) (dN(u) - Y(u) dL(u)), given a value x for each patient.
    let martingale (x: float[]) (regime: Regime) : Process =
        let factor = own x regime
        dying factor regime - present factor regime * hazard regime

    /// A smooth function at each time, given the function and its derivative.
    let map (transform: float -> float) (derivative: float -> float) (path: Process) : Process =
        path.Map(transform, derivative)

    /// The running sum of some increments over the death times, such as the cumulative hazard.
    let cumulative (increments: Process) : Process =
        let values = increments.Values

        Process(
            increments.Regime,
            ProcessInfluence.running values.Length (fun s -> if s = 0 then 0.0 else values[s]),
            ProcessInfluence.accumulate (Array.create values.Length 1.0) (fun _ -> 1.0) increments.Influence
        )

    /// The running product of one minus some increments. Of the hazard, it is the Kaplan-Meier curve.
    /// Once it reaches zero its standard error is zero.
    let productLimit (increments: Process) : Process =
        let hazard = increments.Values
        let values = Vector.blank<float> hazard.Length
        values[0] <- 1.0

        for s in 1 .. values.Length - 1 do
            values[s] <- values[s - 1] * (1.0 - hazard[s])


        let influence =
            ProcessInfluence.accumulate
                values
                (fun s -> if hazard[s] = 1.0 then 0.0 else 1.0 / (hazard[s] - 1.0))
                increments.Influence

        Process(increments.Regime, values, influence)

    /// The weighted Kaplan-Meier curve. It equals `productLimit (hazard regime)`, in half the memory.
    let kaplanMeier (regime: Regime) : Process =
        let table = tableOf None regime
        let values, integrand, compensator = table.Dying, table.Surviving, Vector.blank<float> table.Dying.Length
        values[0] <- 1.0
        integrand[0] <- 0.0
        compensator[0] <- 0.0

        for s in 1 .. values.Length - 1 do
            let hazard = Vector.over table.Dying[s] (table.AtRisk s)
            integrand[s] <- Vector.over -1.0 table.Surviving[s]
            compensator[s] <- compensator[s - 1] + integrand[s] * hazard
            values[s] <- values[s - 1] * (1.0 - hazard)

        let part = { Factor = None; Scale = values; Integrand = integrand; Compensator = compensator }
        Process(regime, values, { ProcessInfluence.none with Accumulated = [ part ] })

    /// The value just before each death time, as in S(u-), of a process made by `cumulative` or `productLimit`.
    let justBefore (path: Process) : Process =
        if not path.Influence.Instantaneous.IsEmpty then
            invalidArg (nameof path) "Only a running sum or product has a value just before a death time."

        Process(
            path.Regime,
            Vector.init path.Values.Length (fun s -> path.Values[max 0 (s - 1)]),
            ProcessInfluence.lagged path.Influence.Accumulated
        )

    /// The estimate at the last death time at or before a time; that at the start if there is none.
    let at (time: float) (path: Process) : Estimate =
        let last = path.Regime.Arm.Timeline.Deaths.Through(Regime.checkedTime time)

        let estimate, ending =
            ProcessInfluence.at path.Regime.Weights last path.Values[last] path.Influence, path.Regime.FollowUpEnd

        if Instant.before ending time then
            let message =
                $"time {Text.brief time} is past follow-up, so the value at {Text.exact ending} was carried forward."

            Estimate.withNotes [ Note.create "beyond-follow-up" message ] estimate
        else
            estimate

    /// The whole curve, if one sweep can give its errors.
    let internal curve (path: Process) : Lazy<Curve> option =
        ProcessInfluence.errors path.Regime.Weights path.Influence
        |> Option.map (fun errors ->
            lazy
                { Jumps = path.Regime.Arm.Timeline.Deaths.Times
                  Values = path.Values
                  Errors = errors.Value
                  Knots = None })
