namespace TwoStage.Engine

/// The death times at which a process has its values: those of one arm, or those of the whole trial.
[<NoEquality; NoComparison>]
type internal TimeScale =
    {
        Deaths: Grid
        /// The last death index. It exceeds the number of `Deaths` where each stratum has its own run of indices.
        DeathCount: int
        /// Each arm's follow-up as indices of the whole trial's death times; empty on the scale of one arm.
        ByArm: DeathIndices[]
    }

    member scale.IsPooled: bool = scale.ByArm.Length > 0

    member scale.IndicesOf(arm: Arm) : DeathIndices =
        if scale.IsPooled then scale.ByArm[arm.Index] else arm.Indices

module internal TimeScale =
    let ofArm (arm: Arm) : TimeScale =
        { Deaths = arm.Timeline.Deaths; DeathCount = arm.Indices.DeathCount; ByArm = [||] }

    let private merge (a: float[]) (b: float[]) =
        let merged = Vector.blank<float>(a.Length + b.Length)
        let mutable i, j, count = 0, 0, 0

        while i < a.Length || j < b.Length do
            let fromA = j = b.Length || (i < a.Length && a[i] <= b[j])
            let time = if fromA then a[i] else b[j]
            if fromA then i <- i + 1 else j <- j + 1

            if count = 0 || Instant.before merged[count - 1] time then
                merged[count] <- time
                count <- count + 1

        Array.sub merged 0 count

    let pooled (threads: int) (arms: Arm[]) : TimeScale =
        let deaths = Grid(arms |> Array.map _.Timeline.Deaths.Times |> Array.reduce merge)
        { Deaths = deaths; DeathCount = deaths.Count; ByArm = Work.map threads (Arm.indicesOn deaths) arms }

    /// Gives each stratum its own death times, one stratum after another, so that one sweep serves them all.
    /// Sums over all the death times are right on this scale. Running sums and readings at a time are not.
    let stratified (arms: Arm[]) (scale: TimeScale) (strata: Labels) : TimeScale =
        let key (arm: Arm) (patient: int) (index: int) =
            (int64 strata.Codes[arm.Rows[patient]] <<< 32) + int64 index

        let deaths =
            [| for arm in arms do
                   for i, exit in Array.indexed scale.ByArm[arm.Index].Exit do
                       if exit &&& 1 = 1 then
                           key arm i (exit >>> 1) |]
            |> Array.distinct
            |> Array.sort

        let through (own: int64) =
            let found = System.Array.BinarySearch(deaths, own)
            if found < 0 then ~~~found else found + 1

        let times = deaths |> Array.map (fun own -> scale.Deaths.Times[int own - 1])

        let renumber (arm: Arm) (indices: DeathIndices) : DeathIndices =
            { DeathCount = deaths.Length
              Times = times
              Exit = indices.Exit |> Array.mapi (fun i exit -> 2 * through (key arm i (exit >>> 1)) + (exit &&& 1))
              Crossing = Array.map2 (fun i index -> through (key arm i index)) arm.Crossings.Patient indices.Crossing
              Entry = Vector.init arm.Size (fun i -> through (key arm i 0)) }

        { scale with DeathCount = deaths.Length; ByArm = Array.map2 renumber arms scale.ByArm }
