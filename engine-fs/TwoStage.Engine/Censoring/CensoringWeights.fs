namespace TwoStage.Engine

open System.Runtime.CompilerServices

/// The spells and the shared curves on some set of death times. A spell is at risk at the indices From + 1 to Until.
[<NoEquality; NoComparison>]
type internal CensoringOnDeaths =
    {
        From: int[]
        Until: int[]
        Dies: bool[]
        /// By death index, how many censoring times come before it.
        Before: int[]
        /// By curve and death index, the curve just before then, times the arm's own K.
        Heights: float[][]
    }

/// One arm's model of censoring over all its follow-up. It gives a patient at risk at u the factor K(u-) / K_i(u-), where K
/// is the arm's Kaplan-Meier curve of censoring and K_i their own. K cancels in a hazard, and keeps sums on the scale of patients.
[<Sealed>]
type internal CensoringWeights(data: Data, arm: Arm) =
    let followUp = FollowUp.upTo infinity arm.Timeline
    let spells, overall = CensoringSpells.create data arm followUp, CensoringCurve followUp

    let hazard, notes =
        if data.Censoring.IsPath then PathCensoring.fit spells, [] else CoxCensoring.ofPaths data arm spells

    let shared, lost = SharedCurves.ofHazard hazard, PathCensoring.lastOnTheirPaths spells
    let placed = ConditionalWeakTable<DeathIndices, CensoringOnDeaths>()

    let place (indices: DeathIndices) =
        let rows, times = spells.Rows, indices.Times
        let from, until = Array.zeroCreate<int> rows.Count, Array.zeroCreate<int> rows.Count

        for j in 0 .. rows.Count - 1 do
            let i = rows.Patient[j]
            let entry, exit = (if indices.Entry.Length = 0 then 0 else indices.Entry[i]), indices.Exit[i] >>> 1
            until[j] <- exit

            if rows.Cut[j] < 0 then
                from[j] <- entry
            else
                // A gate comes before a death that ties with it.
                let found =
                    System.Array.BinarySearch(times, entry, exit - entry, spells.Start[j] * (1.0 - Tolerance.SameTime))

                from[j] <- if found < 0 then ~~~found else found
                until[j - 1] <- from[j]

        let before =
            Vector.init (times.Length + 1) (fun s -> if s = 0 then 0 else followUp.Censorings.Before times[s - 1])

        { From = from
          Until = until
          Dies =
            Vector.init rows.Count (fun j ->
                j + 1 = rows.First[rows.Patient[j] + 1] && indices.Exit[rows.Patient[j]] &&& 1 = 1)
          Before = before
          Heights =
            shared.Curves
            |> Array.map (fun (group, score) ->
                before
                |> Array.map (fun k ->
                    Vector.over (SharedCurves.height score hazard.Cumulative[group].[k]) overall.Inverses[k])) }

    /// Whether some patients hold a tenth of a regime's weight at entry, given its Q by path.
    let isMuchOf (byPath: float[]) =
        let atEntry =
            Vector.sumOf arm.Size (fun i -> byPath[spells.Weighted[spells.Rows.First[i] + Vector.flag data.Confounded]])

        fun (weight: float) -> weight >= (0.1 - Tolerance.Negligible) * atEntry

    let weightIn (byPath: float[]) (censoringIndex: int) (spell: int) =
        byPath[spells.Weighted[spell]] * hazard.Inverse(spells.Rows.Patient[spell], censoringIndex)

    member _.Spells: CensoringSpells = spells
    member _.Hazard: CensoringHazard = hazard
    member _.Overall: CensoringCurve = overall
    member _.Shared: SharedCurves = shared
    member _.Notes: Note list = notes
    member _.On(indices: DeathIndices) : CensoringOnDeaths = placed.GetValue(indices, place)

    /// A path whose last patient is censored can stand for nobody after that. This is when such paths first hold a tenth
    /// of a regime's weight at entry; infinite if they never do.
    member _.End(byPath: float[]) : float =
        Vector.cumulative lost.Length (fun k -> weightIn byPath (spells.Rows.Until[lost[k]] - 1) lost[k])
        |> Array.tryFindIndex (isMuchOf byPath)
        |> Option.fold (fun _ count -> arm.Timeline.Time[spells.Rows.Patient[lost[count - 1]]]) infinity

    /// Before that end, a few patients stand for many. This is when the last five on a path, or the last half of a smaller
    /// one, hold that tenth and are yet to lose one of their number to censoring.
    member _.WellFollowed(byPath: float[]) : float =
        let isMuch = isMuchOf byPath

        Vector.init arm.Size (fun i -> spells.Rows.First[i + 1] - 1)
        |> Array.groupBy (Array.get spells.Path)
        |> Array.fold
            (fun earliest (_, final) ->
                let last = final[final.Length - min 5 ((final.Length + 1) / 2) ..]
                let first = spells.Rows.Patient[last[0]]

                let isThin =
                    last |> Array.exists (Array.get spells.Rows.Event)
                    && isMuch (Array.sumBy (weightIn byPath followUp.Exit[first]) last)

                if isThin then min earliest arm.Timeline.Time[first] else earliest)
            infinity

module internal CensoringWeights =
    /// None unless the trial's risk sets need them. A Cox model of an accrued amount's history weights complete cases only.
    let ofArm (data: Data) (arm: Arm) : CensoringWeights option =
        if data.ModelsCensoring && (data.Endpoint.IsTimeToEvent || data.Censoring.IsPath) then
            Some(CensoringWeights(data, arm))
        else
            None
