namespace TwoStage.Engine

/// What each patient has accrued by each moment, quality-adjusted time and cost alike: a line between knots.
/// A patient's knots are numbered Start to Stop - 1, and the first is at time 0.
[<NoEquality; NoComparison>]
type internal History =
    {
        Start: int[]
        Stop: int[]
        Time: float[]
        /// The amount at the knot, with whatever falls at that instant.
        Level: float[]
        /// The amount for each unit of discounted time, until the next knot.
        Rate: float[]
        /// The interval that opened last, at or before the knot; -1 before the first.
        Interval: int[]
        /// The continuous discount rate for one unit of time.
        Discount: float
        States: string[]
        /// Each interval's state; empty if there are no states.
        State: int[]
        /// Covariates with a value for each interval.
        Varying: Predictor[]
        /// Whether any patient's amount ever goes down.
        Falls: bool
        /// Each state's utility; empty for costs.
        Utilities: float[]
        /// Whether only each patient's total was recorded, and spread evenly over follow-up.
        OnlyTotals: bool
    }

module internal History =
    /// Discounted time: the integral of exp(-rate u) from 0, in a form that keeps its digits when the rate is small.
    let inline discounted (discount: float) (time: float) : float =
        if discount = 0.0 then
            time
        else
            2.0 * sinh (discount * time / 2.0) * exp (-discount * time / 2.0) / discount

    /// A patient's last knot at or before a time.
    let knotAt (history: History) (row: int) (time: float) : int =
        let mutable knot = history.Stop[row] - 1

        while Instant.before time history.Time[knot] do
            knot <- knot - 1

        knot

    /// M(u), with whatever falls at u.
    let amountAt (history: History) (row: int) (time: float) : float =
        let knot = knotAt history row time

        history.Level[knot]
        + history.Rate[knot]
          * (discounted history.Discount time - discounted history.Discount history.Time[knot])

    /// Only `Start` and `Stop` are by patient. It names every field, for the reason that `Data.rows` does.
    let rows (indices: int[]) (history: History) : History =
        { Start = Vector.gather history.Start indices
          Stop = Vector.gather history.Stop indices
          Time = history.Time
          Level = history.Level
          Rate = history.Rate
          Interval = history.Interval
          Discount = history.Discount
          States = history.States
          State = history.State
          Varying = history.Varying
          Falls = history.Falls
          Utilities = history.Utilities
          OnlyTotals = history.OnlyTotals }

    /// What each patient accrues from a moment of their own, with whatever falls at it. Time and discounting start again there.
    let since (starts: float[]) (history: History) : History =
        let knots =
            starts
            |> Array.mapi (fun row start ->
                let first = knotAt history row start
                let isKnot = not (Instant.before history.Time[first] start)

                let before =
                    if not isKnot then
                        amountAt history row start
                    elif first = history.Start[row] then
                        0.0
                    else
                        history.Level[first - 1]
                        + history.Rate[first - 1]
                          * (discounted history.Discount start - discounted history.Discount history.Time[first - 1])

                let level (amount: float) =
                    (amount - before) * exp (history.Discount * start)

                [| first, 0.0, level (amountAt history row start)
                   for knot in first + 1 .. history.Stop[row] - 1 do
                       knot, history.Time[knot] - start, level history.Level[knot] |])

        let ends, (source, time, level) =
            knots |> Array.scan (fun sum own -> sum + own.Length) 0, Array.unzip3 (Array.concat knots)

        { history with
            Start = Array.take knots.Length ends
            Stop = Array.tail ends
            Time = time
            Level = level
            Rate = Vector.gather history.Rate source
            Interval = Vector.gather history.Interval source }

    /// The interval in force just before a time, or the first at time 0; -1 if none has opened.
    let intervalBefore (history: History) (row: int) (time: float) : int =
        let knot = knotAt history row time

        history.Interval[if knot > history.Start[row] && not (Instant.before history.Time[knot] time) then
                             knot - 1
                         else
                             knot]

    /// The state and the time-varying covariates in some intervals. Before any interval a covariate has its mean.
    let predictors (history: History) (intervals: int[]) : Predictor[] =
        [| for state in 1 .. history.States.Length - 1 do
               { Name = $"state {history.States[state]}"
                 Values = intervals |> Array.map (fun r -> if r >= 0 && history.State[r] = state then 1.0 else 0.0)
                 Named = false }
           for p in history.Varying do
               let mean = Array.average p.Values
               { p with Values = intervals |> Array.map (fun r -> if r >= 0 then p.Values[r] else mean) } |]
