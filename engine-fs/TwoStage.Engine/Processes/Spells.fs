namespace TwoStage.Engine

/// An arm's follow-up up to the horizon, cut at every gate. A patient's spells are next to each other.
/// The patient outlasts the censoring times numbered From to Until - 1 in the stage.
[<NoEquality; NoComparison>]
type internal Spells =
    {
        Patient: int[]
        Path: int[]
        Start: float[]
        From: int[]
        Until: int[]
        /// Whether the stage ends with the patient censored, at censoring index Until.
        Censored: bool[]
        /// The spells that a gate opens.
        Opened: int[]
        CensoringCount: int
    }

    member spells.Count: int = spells.Patient.Length

module internal Spells =
    let create (horizon: float) (followUp: FollowUp) (arm: Arm) : Spells =
        let crossings = arm.Crossings

        let inline counts p =
            not (Instant.before horizon crossings.Time[p])

        let size = arm.Size + Vector.count crossings.Time.Length counts
        let patient, path, start = Vector.blank<int> size, Array.zeroCreate<int> size, Array.zeroCreate<float> size
        let from, until, censored = Array.zeroCreate<int> size, Vector.blank<int> size, Array.zeroCreate<bool> size
        let mutable j = 0

        for i in 0 .. arm.Size - 1 do
            patient[j] <- i

            for p in crossings.First[i] .. crossings.First[i + 1] - 1 do
                if counts p then
                    j <- j + 1
                    patient[j] <- i
                    path[j] <- crossings.Path[p]
                    start[j] <- crossings.Time[p]
                    from[j] <- min followUp.Exit[i] (followUp.Censorings.Before crossings.Time[p])
                    until[j - 1] <- from[j]

            until[j] <- followUp.Exit[i]
            censored[j] <- not followUp.Complete[i]
            j <- j + 1

        { Patient = patient
          Path = path
          Start = start
          From = from
          Until = until
          Censored = censored
          Opened = Vector.where size (fun j -> path[j] > 0)
          CensoringCount = followUp.Censorings.Count }

    /// The weighted mean of a value over those at risk of censoring at each censoring index; a fallback where none has weight.
    let inline riskMeans
        (spells: Spells)
        ([<InlineIfLambda>] weight: int -> float)
        ([<InlineIfLambda>] value: int -> float)
        ([<InlineIfLambda>] fallback: int -> float)
        : float[] =
        // Count, weight and weighted value lie together, so that one stage touches two cache lines.
        use loan = new Scratch<float>(3 * spells.CensoringCount + 3)
        let changes = loan.Zeroed()

        for j in 0 .. spells.Count - 1 do
            let w = weight j

            if w > 0.0 then
                let amount = w * value j
                let enter, leave = 3 * spells.From[j], 3 * (spells.Until[j] + (if spells.Censored[j] then 1 else 0))
                changes[leave] <- changes[leave] + 1.0
                changes[leave + 1] <- changes[leave + 1] + w
                changes[leave + 2] <- changes[leave + 2] + amount
                changes[enter] <- changes[enter] - 1.0
                changes[enter + 1] <- changes[enter + 1] - w
                changes[enter + 2] <- changes[enter + 2] - amount

        let means = Vector.blank<float> spells.CensoringCount
        let mutable count, total, sum = 0.0, 0.0, 0.0

        for k in spells.CensoringCount - 1 .. -1 .. 0 do
            count <- count + changes[3 * k + 3]
            total <- total + changes[3 * k + 4]
            sum <- sum + changes[3 * k + 5]
            means[k] <- if count > 0.0 then sum / total else fallback k

        means

/// The sum over one stage of dMc(u) f(u) / K(u), for a function of the censoring index.
/// Where the patient is censored dMc(u) / K(u) is 1 / K(u-), and elsewhere 1 / K(u-) - 1 / K(u).
[<Sealed>]
type internal SpellIntegral(spells: Spells, curve: CensoringCurve, integrand: float[]) =
    let inverse = curve.Inverses
    let compensator = Vector.cumulative spells.CensoringCount (fun k -> integrand[k] * (inverse[k + 1] - inverse[k]))

    member _.Over(stage: int) : float =
        let until = spells.Until[stage]
        let jump = if spells.Censored[stage] then inverse[until] * integrand[until] else 0.0
        jump - (compensator[until] - compensator[spells.From[stage]])
