namespace TwoStage.Engine


/// The parts for quality-adjusted time and cost, both of which are an amount M(u) that has accrued by each time.
[<RequireQualifiedAccess>]
module Accrued =
    /// M(u): what each patient has accrued by a time, or by the end of their follow-up if that comes first.
    let by (time: float) (regime: Regime) : float[] =
        if Regime.checkedTime time < 0.0 then
            invalidArg (nameof time) "The time must be 0 or more."

        let history, arm = regime.Data.History, regime.Arm
        Vector.init arm.Size (fun i -> History.amountAt history arm.Rows[i] (min time arm.Timeline.Time[i]))

    /// The times at which each patient's recorded intervals start or stop, in order and from 0.
    let recordedTimes (regime: Regime) : float[][] =
        let history = regime.Data.History
        regime.Arm.Rows |> Array.map (fun row -> history.Time[history.Start[row] .. history.Stop[row] - 1])

    /// The sum over censored patients of Q(U) (M(U) - the risk set's mean of M(U)) / K(U): how much more they had
    /// accrued than those who stand in for them.
    let censoredSurplus (regime: Regime) : Estimate = ZhaoTianCorrection.total regime

    /// The regime with each patient's follow-up ending, complete, when their amount passes a threshold. Weights and
    /// sums then use a censoring curve fitted to that follow-up. An amount that falls at an instant passes the
    /// threshold before that instant's censorings. One that accrues steadily passes it just after reaching it.
    let untilPassing (threshold: float) (regime: Regime) : Regime =
        let history, arm, whole = regime.Data.History, regime.Arm, regime.ToHorizon.FollowUp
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

        let ended =
            ArmToHorizon(
                regime.Data,
                arm,
                regime.Horizon,
                lazy { whole with Exit = exit; Complete = complete },
                lazy path,
                None,
                None
            )

        Regime(regime.Trial, regime.Weights, regime.FollowUpEnd, ended, regime.CensoringIsKnown, regime.Focus)
