/// Time in each state.
module internal TwoStage.Engine.States

/// The same trial with other utilities, one for each state.
let revalued (utilities: float[]) (trial: Trial) : Trial =
    let history = trial.Data.History
    let level, rate = Array.zeroCreate<float> history.Level.Length, Array.zeroCreate<float> history.Rate.Length

    let inline discounted knot =
        History.discounted history.Discount history.Time[knot]

    for first, stop in Seq.zip history.Start history.Stop do
        for knot in first .. stop - 2 do
            rate[knot] <- utilities[history.State[history.Interval[knot]]]
            level[knot + 1] <- level[knot] + rate[knot] * (discounted (knot + 1) - discounted knot)

    let history =
        { history with
            Level = level
            Rate = rate
            Utilities = utilities
            Falls = utilities |> Array.exists (fun u -> u < 0.0) }

    trial.WithEndpoint(Endpoint.Accrued history)

/// The chance of being alive and in each state at some times: survival, shared out as those at risk are.
let occupancy (times: float[]) (regime: Regime) : float[][] =
    let history, arm, toHorizon = regime.Data.History, regime.Arm, regime.ToHorizon
    let survival = (Hazards.wkm regime).Values
    let shares = history.States |> Array.map (fun _ -> Array.zeroCreate<float> times.Length)

    for k, time in Array.indexed times do
        for i in 0 .. arm.Size - 1 do
            if time > 0.0 && not (Instant.before arm.Timeline.Time[i] time) || time < arm.Timeline.Time[i] then
                let state = history.State[History.intervalBefore history arm.Rows[i] time]

                shares[state][k] <-
                    shares[state][k]
                    + regime.Weights.ByPath[Arm.pathAt arm i time]
                      * toHorizon.Censoring.Inverse(i, toHorizon.FollowUp.Censorings.Before time)

        let scale =
            Vector.over survival[arm.Timeline.Deaths.Through time] (shares |> Array.sumBy (fun share -> share[k]))

        shares |> Array.iter (fun share -> share[k] <- share[k] * scale)

    shares
