/// A Cox model of censoring within one arm (van der Laan and Hubbard eq. 4). K is the exponential of minus a patient's
/// cumulative hazard.
module internal TwoStage.Engine.CoxCensoring

/// An amount over K moves with the patient's cumulative hazard, so with the baseline and with the coefficients.
let private differentiate
    (patient: int[])
    (rows: Cox.Rows)
    (fit: Newton.Maximum)
    (model: Cox.Baseline)
    (after: float[][])
    (hazard: float[])
    (influence: float[])
    =
    let perRisk =
        Vector.init (rows.Times + 1) (fun k -> if k < rows.Times then Vector.over after[0].[k] model.AtRisk[k] else 0.0)

    let moved = Vector.multiply perRisk model.Events
    let compensator = Vector.cumulative rows.Times (fun k -> Vector.over moved[k] model.AtRisk[k])

    let throughBeta =
        Array.map2
            (fun column mean -> Vector.dot hazard column - Vector.dot moved mean)
            rows.Columns
            (Cox.means rows model)
        |> Cox.influence rows fit

    for r in 0 .. patient.Length - 1 do
        let jump = if rows.Event[r] then perRisk[rows.Until[r] - 1] else 0.0

        influence[patient[r]] <-
            influence[patient[r]] + throughBeta[r] + jump
            - model.Risk[r] * (compensator[rows.Until[r]] - compensator[rows.From[r]])

/// `exposed` is 0 in a row whose hazard is known to be zero, and otherwise 1.
let private fit (cut: StartStop) (exposed: float[]) (predictors: Predictor[]) : CensoringHazard * Note list =
    let kept, notes = Predictors.usable exposed predictors
    let rows = Cox.rowsOf cut exposed (kept |> Array.map _.Values)
    let plain = Cox.fit 0.0 Tolerance.TightFit rows
    let fit = if plain.Converged then plain else Cox.fit 1.0 Tolerance.TightFit rows
    let baseline = Cox.baseline rows fit.Coefficients
    let model = { baseline with Risk = Vector.multiply exposed baseline.Risk }

    let unbounded =
        $"the Cox model of censoring in {Predictors.names (Array.distinctBy _.Name kept)} has no finite maximum, so its coefficients were shrunk. Use fewer covariates."

    { Rows = cut
      Group = Array.zeroCreate cut.Count
      Risk = model.Risk
      Cumulative = [| model.Cumulative |]
      Differentiate = differentiate cut.Patient rows fit model },
    (if cut.Times = 0 then []
     elif plain.Converged then notes
     else notes @ [ Note.create "separation" unbounded ])

/// For survival: the terms are the path and the covariates. A path on which nobody is censored, as is common before an early
/// randomization, has a hazard of zero, which no finite coefficient would give.
let ofPaths (data: Data) (arm: Arm) (spells: CensoringSpells) : CensoringHazard * Note list =
    let hasCensoring =
        CensoringSpells.counts spells
        |> Array.map (fun own -> float (Vector.flag (Vector.sum own.Censored > 0.0)))

    let onPath (path: int) =
        { Name = "the path"
          Values = spells.Path |> Array.map (fun own -> float (Vector.flag (own = path)))
          Named = false }

    Array.append (Array.map onPath [| 1 .. spells.Treatments.Length - 1 |]) (CensoringSpells.covariates data arm spells)
    |> fit spells.Rows (Vector.gather hasCensoring spells.Path)

/// For an accrued amount: the terms are the current state and the covariates. Follow-up is cut wherever they change.
/// A row covers the censoring times in (start, stop].
let ofHistories (data: Data) (arm: Arm) (followUp: FollowUp) : CensoringHazard * Note list =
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

    let dataRows = Vector.gather arm.Rows rows.Patient
    let intervals = Array.map2 (fun row knot -> history.Interval[max knot history.Start[row]]) dataRows rows.Cut

    fit
        rows
        (Array.create rows.Count 1.0)
        (Array.append (History.predictors history intervals) (Predictors.rows dataRows data.Covariates))
