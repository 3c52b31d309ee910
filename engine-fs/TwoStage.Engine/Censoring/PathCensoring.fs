/// Censoring by path: dLc(c) = censored / (censored + number with U > c), among those who are on one path at c. A patient's
/// K is the product of 1 - dLc over the paths that they were on.
module internal TwoStage.Engine.PathCensoring

let fit (spells: CensoringSpells) : CensoringHazard =
    let rows, counts = spells.Rows, CensoringSpells.counts spells

    // When all on a path are censored, nobody is left to take their weight. Those who join it later start afresh.
    let cumulative (own: PathCounts) =
        Vector.cumulative rows.Times (fun k ->
            if own.Censored[k] > 0.0 then log (1.0 + Vector.over own.Censored[k] own.Beyond[k]) else 0.0)

    // As for one curve, the derivative is the sum of dMc(c) (amounts after c) / (number who outlast c), here by path.
    let differentiate (after: float[][]) (_: float[]) (influence: float[]) =
        let hazard (path: int) (k: int) =
            Vector.over counts[path].Censored[k] (counts[path].Censored[k] + counts[path].Beyond[k])

        let perHead (path: int) (k: int) =
            Vector.over after[path].[k] counts[path].Beyond[k]

        let compensators =
            Array.init counts.Length (fun path ->
                Vector.cumulative rows.Times (fun k -> perHead path k * hazard path k))

        for j in 0 .. rows.Count - 1 do
            let path, patient, until = spells.Path[j], rows.Patient[j], rows.Until[j]
            let jump = if rows.Event[j] then perHead path (until - 1) else 0.0

            influence[patient] <-
                influence[patient] + jump - (compensators[path].[until] - compensators[path].[rows.From[j]])

    { Rows = rows
      Group = spells.Path
      Risk = Array.create rows.Count 1.0
      Cumulative = Array.map cumulative counts
      Differentiate = differentiate }

/// The spells that end in a censoring which leaves their path empty, in order of time.
let lastOnTheirPaths (spells: CensoringSpells) : int[] =
    let rows, counts = spells.Rows, CensoringSpells.counts spells
    Vector.where rows.Count (fun j -> rows.Event[j] && counts[spells.Path[j]].Beyond[rows.Until[j] - 1] = 0.0)
