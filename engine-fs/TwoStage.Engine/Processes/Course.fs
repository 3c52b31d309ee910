/// Reads a patient's history: the state at a moment, and when an amount is passed.
module internal TwoStage.Engine.Course

let historyOf (data: Data) : History =
    match data.Endpoint with
    | Endpoint.Accrued history -> history
    | Endpoint.Lifetime
    | Endpoint.Measured _ -> invalidOp "Only a trial with histories reaches an estimator of accrued amounts."

/// The interval in force just before a time, or the first at time 0; -1 if none has opened.
let intervalBefore (history: History) (row: int) (time: float) : int =
    let knot = History.knotAt history row time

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

/// Follow-up that ends, complete, when the amount passes a threshold.
[<NoEquality; NoComparison>]
type Passage = { FollowUp: FollowUp; Passed: bool[]; Path: int[] }

/// An amount that falls at an instant passes the threshold before that instant's censorings. One that accrues
/// steadily passes it just after reaching it, so after them.
let untilPassing (threshold: float) (regime: Regime) : Passage =
    let history, arm, whole = historyOf regime.Data, regime.Arm, regime.ToHorizon.FollowUp
    let exit, complete, path = Array.copy whole.Exit, Array.copy whole.Complete, Array.copy regime.ToHorizon.Path
    let ends, discount = Regime.times regime, history.Discount

    let passed =
        Vector.init arm.Size (fun i -> Instant.before threshold (History.amountAt history arm.Rows[i] ends[i]))

    for i in Vector.where arm.Size (fun i -> passed[i]) do
        let row = arm.Rows[i]
        let mutable knot = History.knotAt history row ends[i]

        while knot > history.Start[row] && Instant.before threshold history.Level[knot] do
            knot <- knot - 1

        let ending = if knot + 1 < history.Stop[row] then min ends[i] history.Time[knot + 1] else ends[i]
        let since = History.discounted discount history.Time[knot]

        let steady =
            Instant.before
                threshold
                (history.Level[knot] + history.Rate[knot] * (History.discounted discount ending - since))

        let time, censoringIndex =
            if Instant.before threshold history.Level[knot] then
                0.0, 0
            elif steady then
                let discounted = since + max 0.0 ((threshold - history.Level[knot]) / history.Rate[knot])
                let time = if discount = 0.0 then discounted else -log(1.0 - discount * discounted) / discount
                time, whole.Censorings.Through time
            else
                ending, whole.Censorings.Before ending

        exit[i] <- min exit[i] censoringIndex
        complete[i] <- true
        path[i] <- Arm.pathAt arm i time

    { FollowUp = { whole with Exit = exit; Complete = complete }; Passed = passed; Path = path }
