/// Censoring that depends on the history (van der Laan and Hubbard eq. 4): a Cox model, within one arm, in the
/// current state and the covariates. K is the exponential of minus a patient's cumulative hazard.
module internal TwoStage.Engine.CoxCensoring

/// Each patient's follow-up, cut wherever the predictors change. A spell covers the censoring times in (start, stop].
let private spells (regime: Regime) =
    let history, followUp = Course.historyOf regime.Data, regime.ToHorizon.FollowUp

    let patient, interval, from, until =
        ResizeArray<int>(), ResizeArray<int>(), ResizeArray<int>(), ResizeArray<int>()

    let first, event = Vector.blank<int>(regime.Size + 1), ResizeArray<bool>()

    let differs a b =
        a <> b
        && (a < 0
            || history.Varying.Length > 0
            || (history.State.Length > 0 && history.State[a] <> history.State[b]))

    for i in 0 .. regime.Size - 1 do
        let row, stop = regime.Arm.Rows[i], followUp.Exit[i] + (if followUp.Complete[i] then 0 else 1)
        first[i] <- patient.Count

        for knot in history.Start[row] .. history.Stop[row] - 1 do
            let opening = knot = history.Start[row]
            let censoringIndex = if opening then 0 else followUp.Censorings.Through history.Time[knot]

            if opening || (censoringIndex < stop && differs interval[interval.Count - 1] history.Interval[knot]) then
                if not opening then
                    until[until.Count - 1] <- censoringIndex

                patient.Add i
                interval.Add history.Interval[knot]
                from.Add censoringIndex
                until.Add stop
                event.Add false

        event[event.Count - 1] <- not followUp.Complete[i]

    first[regime.Size] <- patient.Count
    let ones = Array.create patient.Count 1.0
    let entry = Predictors.rows (Vector.gather regime.Arm.Rows (patient.ToArray())) regime.Data.Covariates
    let kept, notes = Predictors.usable ones (Array.append (Course.predictors history (interval.ToArray())) entry)

    let rows: Cox.Rows =
        { Times = followUp.Censorings.Count
          From = from.ToArray()
          Until = until.ToArray()
          Event = event.ToArray()
          Weight = ones
          Columns = kept |> Array.map _.Values }

    rows, first, Predictors.names kept, notes

/// An amount over K moves with the patient's cumulative hazard, so with the baseline and with the coefficients.
let private account (rows: Cox.Rows) (first: int[]) (fit: Newton.Maximum) (model: Cox.Baseline) =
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

let private fit (regime: Regime) : CensoringModel * Note list =
    let rows, first, names, notes = spells regime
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

        member _.StartDerivative() = account rows first fit model },
    notes
    @ [ if not plain.Converged then
            Note.create "separation" unbounded ]

/// The model of censoring that the trial asks for, in the arm of a regime.
let modelFor (regime: Regime) : CensoringModel * Note list =
    if regime.Data.CoxCensoring && regime.ToHorizon.FollowUp.Censorings.Count > 0 then
        fit regime
    else
        regime.ToHorizon.Censoring, []
