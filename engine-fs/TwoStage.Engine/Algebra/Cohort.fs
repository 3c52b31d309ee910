namespace TwoStage.Engine

/// A run of a roster's positions, such as one arm. Outside it an influence is zero. A constant's is empty.
[<Struct; NoEquality; NoComparison>]
type internal Cohort = { Roster: Roster; Start: int; Size: int }

module internal Cohort =
    let nobody: Cohort = { Roster = null; Start = 0; Size = 0 }

    let whole (roster: Roster) : Cohort =
        { Roster = roster; Start = 0; Size = roster.Size }

    let shareRoster (a: Cohort) (b: Cohort) : bool = obj.ReferenceEquals(a.Roster, b.Roster)

    /// The least cohort that holds both.
    let union (a: Cohort) (b: Cohort) : Cohort =
        if b.Size = 0 then
            a
        elif a.Size = 0 then
            b
        elif shareRoster a b then
            let start = min a.Start b.Start
            { a with Start = start; Size = max (a.Start + a.Size) (b.Start + b.Size) - start }
        else
            whole (a.Roster.Union b.Roster)

    /// Adds a multiple of one cohort's values to another's, for the patients whom they share.
    let addScaled (target: Cohort) (sums: float[]) (factor: float) (source: Cohort) (values: float[]) : unit =
        if source.Size = 0 || target.Size = 0 then
            ()
        elif
            shareRoster target source
            && source.Start >= target.Start
            && source.Start + source.Size <= target.Start + target.Size
        then
            Vector.addScaledAt sums (source.Start - target.Start) factor values
        else
            let positions =
                if shareRoster target source then
                    Array.init source.Roster.Size id
                else
                    target.Roster.Locate source.Roster

            for i in 0 .. source.Size - 1 do
                let at = positions[source.Start + i] - target.Start

                if at >= 0 && at < target.Size then
                    sums[at] <- sums[at] + factor * values[i]

    /// Copies a cohort's values, each raised by a constant, to their places in a cohort that holds it.
    let copyShifted (target: Cohort) (sums: float[]) (shift: float) (source: Cohort) (values: float[]) : unit =
        if shareRoster target source then
            let offset = source.Start - target.Start

            for i in 0 .. values.Length - 1 do
                sums[offset + i] <- values[i] + shift
        else
            addScaled target sums 1.0 source (values |> Array.map (fun value -> value + shift))
