namespace TwoStage.Engine


/// An arm's follow-up cut at its gates, as start-stop rows on the times of deaths or of censorings.
[<NoEquality; NoComparison>]
type internal Spells =
    {
        Rows: StartStop
        /// The patient's path during each spell, and the time at which the spell starts.
        Path: int[]
        Start: float[]
        /// The spells that a gate opens.
        Opened: int[]
    }

    member spells.Count: int = spells.Path.Length
    member spells.Patient: int[] = spells.Rows.Patient

module internal Spells =
    /// Rows cut at the gates that lead to each patient's `last` path.
    let inline private rowsTo
        (arm: Arm)
        (last: int[])
        (times: int)
        ([<InlineIfLambda>] timesBefore: int -> int -> int)
        ([<InlineIfLambda>] timesAtRisk: int -> int)
        ([<InlineIfLambda>] hasEvent: int -> bool)
        =
        let first, path = arm.Crossings.First, arm.Crossings.Path

        // A path is numbered after those that lead to it.
        StartStop.create
            times
            arm.Size
            (fun i -> first[i])
            (fun i -> first[i + 1])
            (fun i crossing -> path[crossing] <= last[i])
            timesBefore
            timesAtRisk
            hasEvent

    let ofRows (arm: Arm) (rows: StartStop) : Spells =
        let cut, path, time = rows.Cut, arm.Crossings.Path, arm.Crossings.Time

        { Rows = rows
          Path = Vector.init cut.Length (fun j -> if cut[j] < 0 then 0 else path[cut[j]])
          Start = Vector.init cut.Length (fun j -> if cut[j] < 0 then 0.0 else time[cut[j]])
          Opened = Vector.where cut.Length (fun j -> cut[j] >= 0) }

    /// On the censoring times, with censoring as the event. A gate comes before a censoring that ties with it.
    let onCensorings (arm: Arm) (last: int[]) (followUp: FollowUp) : Spells =
        let exit, complete, time = followUp.Exit, followUp.Complete, arm.Crossings.Time

        rowsTo
            arm
            last
            followUp.Censorings.Count
            (fun i crossing -> min exit[i] (followUp.Censorings.Before time[crossing]))
            (fun i -> exit[i] + Vector.flag (not complete[i]))
            (fun i -> not complete[i])
        |> ofRows arm

    /// The same cuts on the first `deaths` death times, with death as the event. A gate comes before a tied death.
    let rowsOnDeaths (arm: Arm) (last: int[]) (indices: DeathIndices) (deaths: int) : StartStop =
        let exit = indices.Exit

        rowsTo
            arm
            last
            deaths
            (fun _ crossing -> min deaths indices.Crossing[crossing])
            (fun i -> min deaths (exit[i] >>> 1))
            (fun i -> exit[i] &&& 1 = 1 && exit[i] >>> 1 <= deaths)
        |> fun rows ->
            if indices.Entry.Length = 0 then
                rows
            else
                { rows with From = Array.map2 (fun from i -> max from indices.Entry[i]) rows.From rows.Patient }

    /// The weighted mean of a value over those at risk at each time; a fallback where none has weight.
    let inline riskMeans
        (spells: Spells)
        ([<InlineIfLambda>] weight: int -> float)
        ([<InlineIfLambda>] value: int -> float)
        ([<InlineIfLambda>] fallback: int -> float)
        : float[] =
        // Count, weight and weighted value lie together, so that one spell touches two cache lines.
        use loan = new Scratch<float>(3 * spells.Rows.Times + 3)
        let changes, from, until = loan.Zeroed(), spells.Rows.From, spells.Rows.Until

        for j in 0 .. spells.Count - 1 do
            let w = weight j

            if w > 0.0 then
                let amount = w * value j
                let enter, leave = 3 * from[j], 3 * until[j]
                changes[leave] <- changes[leave] + 1.0
                changes[leave + 1] <- changes[leave + 1] + w
                changes[leave + 2] <- changes[leave + 2] + amount
                changes[enter] <- changes[enter] - 1.0
                changes[enter + 1] <- changes[enter + 1] - w
                changes[enter + 2] <- changes[enter + 2] - amount

        let means = Vector.blank<float> spells.Rows.Times
        let mutable count, total, sum = 0.0, 0.0, 0.0

        for k in spells.Rows.Times - 1 .. -1 .. 0 do
            count <- count + changes[3 * k + 3]
            total <- total + changes[3 * k + 4]
            sum <- sum + changes[3 * k + 5]
            means[k] <- if count > 0.0 then sum / total else fallback k

        means
