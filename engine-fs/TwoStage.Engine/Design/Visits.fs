namespace TwoStage.Engine

/// An outcome that is measured at the same few times in everyone.
[<NoEquality; NoComparison>]
type internal Visits =
    {
        /// What is measured: "outcome", "utility", "cost" or "effect".
        Measurement: string
        /// Increasing. A total, which has no time, is one visit at time 1.
        Times: float[]
        IsTotal: bool
        /// By visit and then by row; NaN where the patient was not seen.
        Values: float[][]
        /// Whether the first visit comes before every treatment that is compared.
        HasBaseline: bool
        /// The values at that visit, of both cost and utility where there are two. A missing one takes the mean.
        Baseline: Predictor[]
        /// The last visit at which each patient was still in the trial, or -1.
        Last: int[]
        /// The first visit by which each patient had died, or the number of visits.
        DeadBy: int[]
        /// Each patient's class at the second stage, or -1.
        Classes: int[]
        IsBinary: bool
        /// Whether everyone was seen at every visit after the baseline.
        IsComplete: bool
        /// The continuous discount rate for one unit of time.
        Discount: float
    }

    member visits.FirstFollowUp: int = Vector.flag visits.HasBaseline

    member visits.IsSeen(visit: int, row: int) : bool =
        not (System.Double.IsNaN visits.Values[visit].[row])

module internal Visits =
    [<Literal>]
    let Most = 100

    /// It names every field, for the reason that `Data.rows` does.
    let rows (indices: int[]) (visits: Visits) : Visits =
        { Measurement = visits.Measurement
          Times = visits.Times
          IsTotal = visits.IsTotal
          Values = visits.Values |> Array.map (fun values -> Vector.gather values indices)
          HasBaseline = visits.HasBaseline
          Baseline = Predictors.rows indices visits.Baseline
          Last = Vector.gather visits.Last indices
          DeadBy = Vector.gather visits.DeadBy indices
          Classes = Vector.gather visits.Classes indices
          IsBinary = visits.IsBinary
          IsComplete = visits.IsComplete
          Discount = visits.Discount }

    /// The last visit at or before a time, or -1.
    let through (time: float) (visits: Visits) : int =
        Vector.count visits.Times.Length (fun visit -> not (Instant.before time visits.Times[visit])) - 1

    /// The visit that a horizon stands for.
    let at (horizon: float) (visits: Visits) : int = max 0 (through horizon visits)

    /// The visits from the last one at or before a time, which becomes the baseline. They keep their times.
    let from (time: float) (visits: Visits) : Visits =
        match through time visits with
        | -1 -> visits
        | first ->
            { visits with
                Times = visits.Times[first..]
                Values = visits.Values[first..]
                HasBaseline = true
                Last = visits.Last |> Array.map (fun last -> max 0 (last - first))
                DeadBy = visits.DeadBy |> Array.map (fun visit -> visit - first) }

    /// Some values with the mean of the others in place of each that is missing.
    let filled (values: float[]) : float[] =
        let seen = values |> Array.filter (System.Double.IsNaN >> not)
        let mean = Vector.over (Vector.sum seen) (float seen.Length)

        if seen.Length = values.Length then
            values
        else
            values |> Array.map (fun x -> if System.Double.IsNaN x then mean else x)

    /// For some rows, the last value seen up to each one's own visit. One who has not yet been seen takes the others' mean.
    let lastSeen (visits: Visits) (upTo: int -> int) (rows: int[]) : Predictor =
        let latest (row: int) =
            let mutable visit = upTo row

            while visit >= 0 && not (visits.IsSeen(visit, row)) do
                visit <- visit - 1

            if visit < 0 then nan else visits.Values[visit].[row]

        { Name = "the last value seen"; Values = filled (Array.map latest rows); Named = false }

    /// The same for the mean of the values seen.
    let meanSeen (visits: Visits) (upTo: int -> int) (rows: int[]) : Predictor =
        let mean (row: int) =
            let count = upTo row + 1

            Vector.sumOf count (fun visit -> if visits.IsSeen(visit, row) then visits.Values[visit].[row] else 0.0)
            / float (Vector.count count (fun visit -> visits.IsSeen(visit, row)))

        { Name = "the mean of the values seen"; Values = filled (Array.map mean rows); Named = false }

    /// The weight of each of some times in the area under the straight lines that join them.
    let trapezoid (times: float[]) : float[] =
        times
        |> Array.mapi (fun k _ -> (times[min (times.Length - 1) (k + 1)] - times[max 0 (k - 1)]) / 2.0)
