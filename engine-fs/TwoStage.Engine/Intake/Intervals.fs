namespace TwoStage.Engine

/// Checked intervals, each with an amount that is spread evenly over it. An empty interval is an instant.
[<NoEquality; NoComparison>]
type internal Intervals = { Patient: int[]; Start: float[]; Stop: float[]; Amount: float[] }

module internal Intervals =
    /// Each patient's intervals, in order of their starts and then their stops.
    let byPatient (patients: int) (patient: int[]) (start: float[]) (stop: float[]) : Buckets =
        let groups = Sorting.buckets patients patient
        let items = groups.Items

        let inline precedes a b =
            start[a] < start[b] || (start[a] = start[b] && stop[a] < stop[b])

        for row in 0 .. patients - 1 do
            let first, count = groups.First[row], groups.First[row + 1] - groups.First[row]

            if Vector.count (count - 1) (fun k -> precedes items[first + k + 1] items[first + k]) > 0 then
                (Array.sub items first count |> Array.sortBy (fun r -> start[r], stop[r], r)).CopyTo(items, first)

        groups

    /// Sweeps each patient's starts and stops. Intervals may overlap: their rates add.
    let history (patients: int) (discount: float) (intervals: Intervals) : History =
        let groups = byPatient patients intervals.Patient intervals.Start intervals.Stop
        let capacity = 2 * intervals.Start.Length + patients
        let time, level, rate = Vector.blank<float> capacity, Vector.blank<float> capacity, Vector.blank<float> capacity
        let opened, first = Vector.blank<int> capacity, Vector.blank<int>(patients + 1)
        let running = System.Collections.Generic.PriorityQueue<float, float>()
        let knot = ref -1

        let advance (next: float) =
            let k = knot.Value

            if Instant.before time[k] next then
                time[k + 1] <- next

                level[k + 1] <-
                    level[k] + rate[k] * (History.discounted discount next - History.discounted discount time[k])

                rate[k + 1] <- rate[k]
                opened[k + 1] <- opened[k]
                knot.Value <- k + 1

        let closeThrough (limit: float) =
            let mutable ending, stop = 0.0, 0.0

            while running.TryPeek(&ending, &stop) && not (Instant.before limit stop) do
                running.Dequeue() |> ignore
                advance stop
                rate[knot.Value] <- if running.Count = 0 then 0.0 else rate[knot.Value] - ending

        for row in 0 .. patients - 1 do
            knot.Value <- knot.Value + 1
            first[row] <- knot.Value
            time[knot.Value] <- 0.0
            level[knot.Value] <- 0.0
            rate[knot.Value] <- 0.0
            opened[knot.Value] <- -1

            for item in groups.First[row] .. groups.First[row + 1] - 1 do
                let r = groups.Items[item]
                let start, stop = intervals.Start[r], intervals.Stop[r]
                closeThrough start
                advance start
                let k = knot.Value

                if Instant.before start stop then
                    let steady = intervals.Amount[r] / (stop - start)
                    rate[k] <- rate[k] + steady
                    opened[k] <- r
                    running.Enqueue(steady, stop)
                else
                    level[k] <- level[k] + intervals.Amount[r] * exp (-discount * start)
                    opened[k] <- if opened[k] < 0 then r else opened[k]

            closeThrough System.Double.MaxValue

        first[patients] <- knot.Value + 1

        { Start = Array.sub first 0 patients
          Stop = Array.sub first 1 patients
          Time = time
          Level = level
          Rate = rate
          Interval = opened
          Discount = discount
          States = [||]
          State = [||]
          Varying = [||]
          Utilities = [||]
          OnlyTotals = false
          Falls = intervals.Amount |> Array.exists (fun amount -> amount < 0.0) }
