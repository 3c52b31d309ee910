namespace TwoStage.Engine

/// The working model of `efficient`: one unweighted Cox fit to an arm's spells up to the horizon, for the deaths in focus.
[<NoEquality; NoComparison>]
type internal CoxWorkingModel =
    {
        /// The baseline hazard summed through each death index.
        Cumulative: float[]
        /// The last death index before each spell starts.
        From: int[]
        /// Each spell's relative hazard had the patient taken the given option at every node.
        Risk: int[] -> float[]
        /// The relative hazard at entry of every patient in the trial.
        EntryRisk: float[]
        Notes: Note list
    }

module internal CoxWorkingModel =
    /// A treatment's terms: the node, the option, and the columns that its code multiplies.
    type private Effect = int * int * float[][]

    /// Deaths after a gate that each term for its treatment needs.
    [<Literal>]
    let private DeathsPerTerm = 10

    /// With fewer deaths a term, a patient's own outcome shapes their prediction enough to shrink the standard error.
    [<Literal>]
    let private DeathsPerOwnFit = 4

    /// How far each coefficient was moved by each patient: one Newton step, inflated by the patient's leverage.
    let private heldOutShifts (coxRows: Cox.Rows) (fit: Newton.Maximum) (patient: int[]) (patients: int) =
        let byPatient (values: float[]) =
            let sums = Array.zeroCreate<float> patients
            values |> Array.iteri (fun j value -> sums[patient[j]] <- sums[patient[j]] + value)
            sums

        let model, width = Cox.baseline coxRows fit.Coefficients, coxRows.Columns.Length

        let expected =
            model.Risk
            |> Array.mapi (fun j risk ->
                risk * (model.Cumulative[coxRows.Until[j]] - model.Cumulative[coxRows.From[j]]))

        let inflation =
            byPatient (Vector.multiply expected (Cholesky.quadraticForms fit.Factor coxRows.Columns))
            |> Array.map LeastSquares.inflation

        Array.init width (fun c ->
            Cox.influence coxRows fit (Array.init width (fun k -> if k = c then 1.0 else 0.0))
            |> byPatient
            |> Vector.multiply inflation)

    /// Standardized among the spells past a gate, and 0 in the rest.
    let private pastGate (past: int[]) (rows: int[]) (predictors: Predictor[]) =
        let kept, notes =
            Predictors.usable (Array.create past.Length 1.0) (Predictors.rows (Vector.gather rows past) predictors)

        let spread (values: float[]) =
            let all = Array.zeroCreate<float> rows.Length
            past |> Array.iteri (fun k j -> all[j] <- values[k])
            all

        Predictors.design past.Length kept |> Array.map spread, notes

    /// The entry covariates of every patient in the trial, standardized on one arm.
    let entryColumns (regime: Regime) : float[][] * Note list =
        let trial, cohort = regime.Trial, regime.Arm.Cohort

        let inArm =
            Vector.init trial.Size (fun i -> if i >= cohort.Start && i < cohort.Start + cohort.Size then 1.0 else 0.0)

        let kept, notes = Predictors.usable inArm (Regime.trialPredictors regime)

        kept |> Array.map _.Values, notes

    /// Terms: the entry covariates; for each gate passed an indicator, its time and its covariates; and, given
    /// enough deaths in a history, its treatment (coded -1/4, 1/4) and its products with those. Each costs beta^2 / 2.
    /// If deaths are few for the terms, a second model predicts each patient from the others alone.
    let fit (regime: Regime) : CoxWorkingModel * CoxWorkingModel option =
        let arm, spells, data = regime.Arm, regime.ToHorizon.Spells, regime.Data

        let allDeaths =
            Spells.rowsOnDeaths arm regime.ToHorizon.Path arm.Indices (arm.Timeline.Deaths.Through regime.Horizon)

        let onDeaths =
            if regime.Focus.IsSurvival then
                allDeaths
            else
                { allDeaths with
                    Event = Array.map2 (fun died i -> died && regime.Counts i) allDeaths.Event allDeaths.Patient }

        let rows = Vector.gather arm.Rows spells.Patient
        let everyone, entryNotes = entryColumns regime

        let entry =
            everyone
            |> Array.map (fun column ->
                Vector.init spells.Count (fun j -> column[arm.Cohort.Start + spells.Patient[j]]))

        let plain, effects, notes = ResizeArray entry, ResizeArray<Effect>(), ResizeArray entryNotes

        // The option taken at each node, by path; -1 on a path that has not passed it.
        let choices =
            Array.init arm.Tree.Nodes.Length (fun node ->
                Arm.alongPaths arm -1 (fun kept path ->
                    if arm.Tree.NodeOf[path] = node then arm.Paths.Choice[path] else kept))

        let isPast (node: int) (j: int) = choices[node].[spells.Path[j]] >= 0

        for gate in Vector.flag data.Confounded .. data.Gates.Length - 1 do
            let nodes = Vector.where choices.Length (fun node -> arm.Tree.Nodes[node].Gate = gate)
            let pastNodes = nodes |> Array.map (fun node -> Vector.where spells.Count (fun j -> isPast node j))

            if pastNodes |> Array.exists (Array.isEmpty >> not) then
                let brought, dropped =
                    pastGate (Array.concat pastNodes) rows (StagePredictors.broughtBy data.Gates[gate])

                plain.AddRange brought
                notes.AddRange dropped

                for node, past in Array.zip nodes pastNodes do
                    let options = Array.tail arm.Tree.Nodes[node].Taken
                    let added = options.Length * (brought.Length + entry.Length)

                    if
                        added > 0
                        && Vector.count past.Length (fun k -> onDeaths.Event[past[k]]) >= DeathsPerTerm * added
                    then
                        let here = Vector.init spells.Count (fun j -> float (Vector.flag (isPast node j)))
                        let columns = Array.append brought entry |> Array.map (Vector.multiply here)
                        effects.AddRange(options |> Array.map (fun (option, _) -> node, option, columns))

        let code (choice: int) (option: int) = if choice = option then 0.25 else -0.25

        let observed (node: int, option: int, columns: float[][]) =
            let coded = Vector.init spells.Count (fun j -> code (choices[node][spells.Path[j]]) option)
            columns |> Array.map (Vector.multiply coded)

        let coxRows =
            Array.append (plain.ToArray()) (effects.ToArray() |> Array.collect observed)
            |> Cox.rowsOf onDeaths (Array.create spells.Count 1.0)

        let fit, deaths = Cox.fit 1.0 Tolerance.LooseFit coxRows, Vector.count spells.Count (fun j -> coxRows.Event[j])
        let beta, crowded = fit.Coefficients, deaths < DeathsPerOwnFit * coxRows.Columns.Length

        /// exp(x' beta), where `owner` gives each row's patient in this arm, or -1.
        let relative (shifts: float[][]) (length: int) (owner: int -> int) (columns: float[][]) (codes: float[]) =
            let eta = Vector.combine length columns (Array.mapi (fun c code -> code * beta[c]) codes)

            for c in 0 .. min shifts.Length columns.Length - 1 do
                for j in Vector.where length (fun j -> owner j >= 0) do
                    eta[j] <- eta[j] - codes[c] * columns[c][j] * shifts[c][owner j]

            // Bounded, so that a wild covariate in another arm cannot overflow.
            for j in 0 .. length - 1 do
                eta[j] <- System.Math.Min(eta[j], 50.0)

            Vector.expInPlace eta
            eta

        let risk (shifts: float[][]) (picked: int[]) =
            let columns =
                Array.append (plain.ToArray()) (effects.ToArray() |> Array.collect (fun (_, _, columns) -> columns))

            let codes =
                [| for node, option, columns in effects do
                       yield! Array.create columns.Length (code picked[node] option) |]

            relative
                shifts
                spells.Count
                (fun j -> spells.Patient[j])
                columns
                (Array.append (Array.create plain.Count 1.0) codes)

        let inArm (i: int) =
            if i - arm.Cohort.Start < arm.Size then i - arm.Cohort.Start else -1

        let named = Array.append data.Covariates (data.Gates |> Array.collect _.Covariates) |> Array.distinctBy _.Name

        if crowded && named.Length > 0 then
            let few = $"""{Text.counted deaths "event"} are few for a model in {Predictors.names named}"""

            notes.Add(
                Note.create
                    "too-few-patients"
                    $"{few}, so leave-one-out standard errors were used. Fewer covariates may be more precise."
            )

        let model (shifts: float[][]) =
            { Cumulative = (Cox.baseline coxRows beta).Cumulative
              From = coxRows.From
              Risk = risk shifts
              EntryRisk = relative shifts regime.Trial.Size inArm everyone (Array.create everyone.Length 1.0)
              Notes = List.ofSeq notes }

        model [||], (if crowded then Some(model (heldOutShifts coxRows fit spells.Patient arm.Size)) else None)
