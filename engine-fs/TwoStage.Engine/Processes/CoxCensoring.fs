/// Censoring that depends on the history (van der Laan and Hubbard eq. 4): a Cox model, within one arm, in the
/// current state and the covariates. K is the exponential of minus a patient's cumulative hazard.
module internal TwoStage.Engine.CoxCensoring

/// Each patient's follow-up, cut wherever the predictors change. A row covers the censoring times in (start, stop].
let private rowsOf (data: Data) (arm: Arm) (followUp: FollowUp) =
    let history = data.History

    let timesAtRisk i =
        followUp.Exit[i] + Vector.flag (not followUp.Complete[i])

    let timesBefore (_: int) (knot: int) =
        followUp.Censorings.Through history.Time[knot]

    let changes (i: int) (knot: int) =
        let before, after = history.Interval[knot - 1], history.Interval[knot]

        before <> after
        && (before < 0
            || history.Varying.Length > 0
            || (history.State.Length > 0 && history.State[before] <> history.State[after]))
        && timesBefore i knot < timesAtRisk i

    let rows =
        StartStop.create
            followUp.Censorings.Count
            arm.Size
            (fun i -> history.Start[arm.Rows[i]] + 1)
            (fun i -> history.Stop[arm.Rows[i]])
            changes
            timesBefore
            timesAtRisk
            (fun i -> not followUp.Complete[i])

    let dataRows, ones = Vector.gather arm.Rows rows.Patient, Array.create rows.Count 1.0
    let intervals = Array.map2 (fun row knot -> history.Interval[max knot history.Start[row]]) dataRows rows.Cut

    let kept, notes =
        Predictors.usable
            ones
            (Array.append (History.predictors history intervals) (Predictors.rows dataRows data.Covariates))

    Cox.rowsOf rows ones (kept |> Array.map _.Values), rows.First, Predictors.names kept, notes

/// An amount over K moves with the patient's cumulative hazard, so with the baseline and with the coefficients.
let private derivative (rows: Cox.Rows) (first: int[]) (fit: Newton.Maximum) (model: Cox.Baseline) =
    let exposure, hazard = Array.zeroCreate<float>(rows.Times + 1), Array.zeroCreate<float> rows.From.Length

    { new CensoringDerivative() with
        member _.Add(patient, censoringIndex, amount) =
            for r in first[patient] .. first[patient + 1] - 1 do
                let from, until = rows.From[r], min censoringIndex rows.Until[r]

                if from < until then
                    let scaled = amount * model.Risk[r]
                    exposure[until] <- exposure[until] + scaled
                    exposure[from] <- exposure[from] - scaled
                    hazard[r] <- hazard[r] + scaled * (model.Cumulative[until] - model.Cumulative[from])

        member _.AddTo influence =
            Vector.accumulateBackward exposure

            let perRisk =
                Vector.init (rows.Times + 1) (fun k ->
                    if k < rows.Times then Vector.over exposure[k + 1] model.AtRisk[k] else 0.0)

            let moved = Vector.multiply perRisk model.Events
            let compensator = Vector.cumulative rows.Times (fun k -> Vector.over moved[k] model.AtRisk[k])

            let direction =
                Array.map2
                    (fun column mean -> Vector.dot hazard column - Vector.dot moved mean)
                    rows.Columns
                    (Cox.means rows model)

            let throughBeta = Cox.influence rows fit direction

            for patient in 0 .. influence.Length - 1 do
                for r in first[patient] .. first[patient + 1] - 1 do
                    let jump = if rows.Event[r] then perRisk[rows.Until[r] - 1] else 0.0

                    influence[patient] <-
                        influence[patient] + throughBeta[r] + jump
                        - model.Risk[r] * (compensator[rows.Until[r]] - compensator[rows.From[r]]) }

let fit (data: Data) (arm: Arm) (followUp: FollowUp) : CensoringModel * Note list =
    let rows, first, names, notes = rowsOf data arm followUp
    let plain = Cox.fit 0.0 Tolerance.TightFit rows
    let fit = if plain.Converged then plain else Cox.fit 1.0 Tolerance.TightFit rows
    let model = Cox.baseline rows fit.Coefficients

    let unbounded =
        $"the Cox model of censoring in {names} has no finite maximum, so its coefficients were shrunk. Use fewer covariates."

    { new CensoringModel() with
        member _.Inverse(patient, censoringIndex) =
            let mutable hazard = 0.0

            for r in first[patient] .. first[patient + 1] - 1 do
                if rows.From[r] < censoringIndex then
                    hazard <-
                        hazard
                        + model.Risk[r]
                          * (model.Cumulative[min censoringIndex rows.Until[r]] - model.Cumulative[rows.From[r]])

            exp hazard

        member _.StartDerivative() = derivative rows first fit model },
    notes
    @ [ if not plain.Converged then
            Note.create "separation" unbounded ]
