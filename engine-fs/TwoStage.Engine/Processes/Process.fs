namespace TwoStage.Engine

open System.Collections.Generic

/// A quantity at each death time, such as a regime's weight at risk or its hazard, with its influence. Arithmetic works
/// time by time: at the death times of the arm for one regime's processes, and at those of the whole trial once two
/// regimes meet. A ratio over zero is zero, as for an empty risk set.
[<Sealed>]
type Process
    internal
    (regime: Regime, scale: TimeScale, values: float[], influence: ProcessInfluence, recipe: ProcessRecipe option) =
    /// Of several regimes, the one with the earliest horizon and then the shortest follow-up.
    member internal _.Regime: Regime = regime

    member internal _.Scale: TimeScale = scale

    /// By death index. Index 0 is the start, before any death.
    member internal _.Values: float[] = values

    member internal _.Influence: ProcessInfluence = influence

    /// None once the process is on the pooled scale, where it has no need to be made again.
    member internal _.Recipe: ProcessRecipe option = recipe

    /// A process that an operation makes from this one. `again` is that operation, for the recipe.
    member internal _.Derive(newValues: float[], newInfluence: ProcessInfluence, again: Process -> Process) : Process =
        let extend (own: ProcessRecipe) =
            { own with Make = fun remake -> again (remake.Of own) }

        Process(regime, scale, newValues, newInfluence, Option.map extend recipe)

    member internal path.Map(transform: float -> float, derivative: float -> float) : Process =
        // A running sum or product has no variance until it first moves. Do not multiply that zero by an infinite slope.
        let slope (value: float) =
            match derivative value with
            | steep when System.Double.IsInfinity steep && value = values[0] -> 0.0
            | finite -> finite

        path.Derive(
            Array.map transform values,
            ProcessInfluence.scale (Coefficient.varying (Array.map slope values)) influence,
            _.Map(transform, derivative)
        )

    member internal path.OnPooledScale: Process =
        match recipe with
        | Some own -> ProcessRemake(regime, regime.Trial.PooledScale).Of own
        | None -> path

    static member internal Shorter(a: Regime, b: Regime) : Regime =
        if b.Horizon < a.Horizon || (b.Horizon = a.Horizon && b.FollowUpEnd < a.FollowUpEnd) then b else a

    /// Puts two processes on one time scale, and applies an operation that gives the values and their influence.
    static member private Combine
        (a: Process, b: Process, operation: Process -> Process -> float[] * ProcessInfluence)
        : Process =
        match a.Recipe, b.Recipe with
        | Some first, Some second when obj.ReferenceEquals(a.Regime.Weights, b.Regime.Weights) ->
            let values, influence = operation a b

            let recipe =
                { Make = fun remake -> Process.Combine(remake.Of first, remake.Of second, operation)
                  ServesAnyRegime = first.ServesAnyRegime && second.ServesAnyRegime }

            Process(a.Regime, a.Scale, values, influence, Some recipe)
        | _ when obj.ReferenceEquals(a.Regime.Trial.Arms, b.Regime.Trial.Arms) ->
            let first, second = a.OnPooledScale, b.OnPooledScale
            let values, influence = operation first second
            Process(Process.Shorter(a.Regime, b.Regime), first.Scale, values, influence, None)
        | _ ->
            invalidArg
                (nameof b)
                "Processes of different trials do not combine. Read each with Process.at or Integral.upTo, and combine the estimates."

    /// The chain rule at each time, given the slopes with respect to two processes.
    static member private Chain(onA: Coefficient, a: Process, onB: Coefficient, b: Process) : ProcessInfluence =
        ProcessInfluence.add (ProcessInfluence.scale onA a.Influence) (ProcessInfluence.scale onB b.Influence)

    /// The sum at each time.
    static member (+)(a: Process, b: Process) : Process =
        Process.Combine(a, b, fun x y -> Vector.add x.Values y.Values, ProcessInfluence.add x.Influence y.Influence)

    /// The difference at each time.
    static member (-)(a: Process, b: Process) : Process =
        let subtract (x: Process) (y: Process) =
            Vector.subtract x.Values y.Values, Process.Chain(Coefficient.constant 1.0, x, Coefficient.constant -1.0, y)

        Process.Combine(a, b, subtract)

    /// The product at each time.
    static member (*)(a: Process, b: Process) : Process =
        let multiply (x: Process) (y: Process) =
            Vector.multiply x.Values y.Values,
            Process.Chain(Coefficient.varying y.Values, x, Coefficient.varying x.Values, y)

        Process.Combine(a, b, multiply)

    /// The ratio at each time; zero where the denominator is.
    static member (/)(a: Process, b: Process) : Process =
        let divide (x: Process) (y: Process) =
            let above, below = x.Values, y.Values
            let ratio = Vector.init below.Length (fun s -> if below[s] = 0.0 then 0.0 else above[s] / below[s])
            let inverse = Vector.init below.Length (fun s -> if below[s] = 0.0 then 0.0 else 1.0 / below[s])
            ratio, Process.Chain(Coefficient.varying inverse, x, { Multiple = -1.0; Factors = [ ratio; inverse ] }, y)

        Process.Combine(a, b, divide)

    /// A process times a known number.
    static member (*)(factor: float, a: Process) : Process =
        a.Derive(
            Array.map ((*) factor) a.Values,
            ProcessInfluence.scale (Coefficient.constant factor) a.Influence,
            fun again -> factor * again
        )

    /// A process times a known number.
    static member (*)(a: Process, factor: float) : Process = factor * a

    /// A process plus a known number.
    static member (+)(a: Process, number: float) : Process =
        a.Derive(Array.map ((+) number) a.Values, a.Influence, fun again -> again + number)

    /// A known number plus a process.
    static member (+)(number: float, a: Process) : Process = a + number

    /// A process less a known number.
    static member (-)(a: Process, number: float) : Process = a + -number

    /// A known number less a process.
    static member (-)(number: float, a: Process) : Process = -1.0 * a + number

    /// A process with its sign changed.
    static member (~-)(a: Process) : Process = -1.0 * a

    /// The exponential at each time, which F# writes `exp`.
    static member Exp(a: Process) : Process =
        let values = Array.copy a.Values
        Vector.expInPlace values
        a.Derive(values, ProcessInfluence.scale (Coefficient.varying values) a.Influence, Process.Exp)

/// The formula of one regime's process, without its values. It makes the process again at the death times of the whole
/// trial, to meet another regime's, or for another regime, to calibrate an interval as a fit does.
and [<ReferenceEquality>] internal ProcessRecipe =
    {
        Make: ProcessRemake -> Process
        /// False if the formula holds a value for each patient of its own arm.
        ServesAnyRegime: bool
    }

/// Follows recipes for a regime on a time scale. A part that a formula uses twice is made once.
and [<Sealed>] internal ProcessRemake(regime: Regime, scale: TimeScale) =
    let made = Dictionary<ProcessRecipe, Process>(HashIdentity.Reference)
    member _.Regime: Regime = regime
    member _.Scale: TimeScale = scale

    member remake.Of(recipe: ProcessRecipe) : Process =
        if not (made.ContainsKey recipe) then
            made[recipe] <- recipe.Make remake

        made[recipe]
