namespace TwoStage.Engine

/// Follow-up as the censoring process sees it. Tick k is the k-th distinct censoring time before the horizon.
/// A patient outlasts every tick below their exit, and unless complete is censored at the tick of their exit.
[<NoEquality; NoComparison>]
type internal FollowUp = { Ticks: Grid; Exit: int[]; Complete: bool[] }

/// Collects amounts that were divided by the censoring curve, then adds the derivative that runs through that curve.
[<AbstractClass>]
type internal CensoringAccount() =
    abstract Charge: patient: int * tick: int * amount: float -> unit
    abstract Settle: terms: float[] -> unit

/// An estimate of each patient's chance of staying uncensored.
[<AbstractClass>]
type internal CensoringModel() =
    /// 1 / K just before a tick.
    abstract Inverse: patient: int * tick: int -> float
    abstract OpenAccount: unit -> CensoringAccount

/// The Kaplan-Meier censoring curve: K(u) is the product over c <= u of 1 - dLc(c), where
/// dLc(c) = censored at c / (censored at c + number with U > c). A death at c comes first, so is not at risk.
[<Sealed>]
type internal CensoringCurve(followUp: FollowUp) =
    inherit CensoringModel()
    let ticks = followUp.Ticks.Count
    let censored = Array.zeroCreate<float>(ticks + 1)
    let beyond = Array.zeroCreate<float>(ticks + 1)

    do
        for i in 0 .. followUp.Exit.Length - 1 do
            let exit = followUp.Exit[i]
            censored[exit] <- censored[exit] + (if followUp.Complete[i] then 0.0 else 1.0)

            if exit > 0 then
                beyond[exit - 1] <- beyond[exit - 1] + 1.0

        Vector.accumulateBackward beyond

    let hazard = Vector.init (ticks + 1) (fun k -> Vector.over censored[k] (censored[k] + beyond[k]))
    let inverse = Array.create (ticks + 1) 1.0

    do
        for k in 0 .. ticks - 1 do
            inverse[k + 1] <- inverse[k] * Vector.over (censored[k] + beyond[k]) beyond[k]

    /// dLc at each tick.
    member _.Hazard: float[] = hazard

    /// The number with U past each tick.
    member _.Beyond: float[] = beyond

    /// 1 / K just before each tick, and after the last; 0 once K is 0.
    member _.Inverses: float[] = inverse

    /// Adds to each patient's term the sum over ticks of dMc(u) g(u).
    member _.AddIntegral(integrand: float[], terms: float[]) : unit =
        let drift = Vector.cumulative ticks (fun k -> integrand[k] * hazard[k])

        for i in 0 .. terms.Length - 1 do
            let exit = followUp.Exit[i]
            let jump = if followUp.Complete[i] then 0.0 else integrand[exit] * (1.0 - hazard[exit])
            terms[i] <- terms[i] + jump - drift[exit]

    override _.Inverse(_, tick) = inverse[tick]

    /// The derivative is the sum of dMc(u) (amounts after u) / (number with U > u), as in a pseudo-value.
    override curve.OpenAccount() =
        let amounts = Array.zeroCreate<float>(ticks + 1)

        { new CensoringAccount() with
            member _.Charge(_, tick, amount) = amounts[tick] <- amounts[tick] + amount

            member _.Settle terms =
                if ticks > 0 then
                    let later = Array.copy amounts
                    Vector.accumulateBackward later
                    curve.AddIntegral(Vector.init ticks (fun k -> Vector.over later[k + 1] beyond[k]), terms) }

module internal FollowUp =
    /// Follow-up cut at a horizon. Whoever is censored at the horizon itself is known to outlive it, so is complete.
    let upTo (horizon: float) (timeline: Timeline) : FollowUp =
        let complete =
            Vector.init timeline.Size (fun i -> timeline.Died i || not (Instant.before timeline.Time[i] horizon))

        let ticks = ResizeArray<float>()
        let exit = Vector.blank<int> timeline.Size

        for i in 0 .. timeline.Size - 1 do
            let time = timeline.Time[i]
            let listed = ticks.Count > 0 && ticks[ticks.Count - 1] = time
            exit[i] <- if listed then ticks.Count - 1 else ticks.Count

            if not (listed || complete[i]) then
                ticks.Add time

        { Ticks = Grid(ticks.ToArray()); Exit = exit; Complete = complete }

    /// The complete-case weights w = complete / K(U-).
    let weights (followUp: FollowUp) (model: CensoringModel) : float[] =
        Vector.init followUp.Exit.Length (fun i ->
            if followUp.Complete[i] then model.Inverse(i, followUp.Exit[i]) else 0.0)
