namespace TwoStage.Engine

/// One arm's follow-up, sorted once and shared by every regime and estimator.
/// Death index k is the k-th distinct death time; index 0 is the start, before any death.
[<NoEquality; NoComparison>]
type internal Timeline =
    {
        /// Follow-up, increasing, with tied times made equal.
        Time: float[]
        /// Twice the index of the last death time at which the patient is at risk, plus one for a death.
        Exit: int[]
        Deaths: Grid
    }

    member timeline.Size: int = timeline.Time.Length
    member timeline.DeathCount: int = timeline.Deaths.Count
    member timeline.Died(patient: int) : bool = timeline.Exit[patient] &&& 1 = 1
    member timeline.LastAtRisk(patient: int) : int = timeline.Exit[patient] >>> 1

    /// The index of the last death time that the patient is seen to outlive.
    member timeline.Outlived(patient: int) : int =
        (timeline.Exit[patient] >>> 1) - (timeline.Exit[patient] &&& 1)

module internal Timeline =
    /// Sorts the given rows, and returns them in the timeline's order. Deaths come before censorings that tie with them.
    let create (times: float[]) (died: bool[]) (rows: int[]) : int[] * Timeline =
        let order, time = Sorting.byTime times rows
        let exit = Vector.init order.Length (fun i -> Vector.flag died[order[i]])
        use loan = new Scratch<float>(order.Length + 1)
        let deathTimes = loan.Items
        let mutable deathCount = 0
        let mutable start = 0

        while start < time.Length do
            let instant = time[start]
            let mutable stop = start + 1
            let mutable anyDeath = exit[start]

            while stop < time.Length && not (Instant.before instant time[stop]) do
                anyDeath <- anyDeath ||| exit[stop]
                time[stop] <- instant
                stop <- stop + 1

            deathTimes[deathCount] <- instant
            deathCount <- deathCount + anyDeath

            for i in start .. stop - 1 do
                exit[i] <- 2 * deathCount + exit[i]

            start <- stop

        order, { Time = time; Exit = exit; Deaths = Grid(Array.sub deathTimes 0 deathCount) }

    /// The latest follow-up time strictly before a time, or minus infinity.
    let lastBefore (timeline: Timeline) (time: float) : float =
        let found = System.Array.BinarySearch(timeline.Time, time)
        let mutable i = if found < 0 then ~~~found - 1 else found

        while i >= 0 && not (Instant.before timeline.Time[i] time) do
            i <- i - 1

        if i < 0 then -infinity else timeline.Time[i]
