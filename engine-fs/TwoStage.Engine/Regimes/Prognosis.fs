namespace TwoStage.Engine

/// The working model of `efficient`: one unweighted Cox fit to an arm's stages up to the horizon.
[<NoEquality; NoComparison>]
type internal Prognosis =
    {
        /// The baseline hazard summed through each step.
        Cumulative: float[]
        /// The last step before each stage starts.
        From: int[]
        /// Each stage's relative hazard had the patient taken the given option at every gate.
        Risk: int[] -> float[]
        /// The relative hazard at entry of every patient in the trial.
        EntryRisk: float[]
        Notes: Note list
    }

module internal Prognosis =
    /// A treatment's terms: the gate, the option, and the columns that its code multiplies.
    type private Effect = int * int * float[][]

    /// Deaths after a gate that each term for its treatment needs.
    [<Literal>]
    let private DeathsPerTerm = 10

    /// Standardized among the stages past a gate, and 0 in the rest.
    let private pastGate (past: int[]) (rows: int[]) (predictors: Predictor[]) =
        let kept, notes = Predictors.usable (Array.create past.Length 1.0) (Predictors.rows (Vector.gather rows past) predictors)

        let spread (values: float[]) =
            let all = Array.zeroCreate<float> rows.Length
            past |> Array.iteri (fun k j -> all[j] <- values[k])
            all

        Predictors.design past.Length kept |> Array.map spread, notes

    let private coxRows (regime: Regime) : Cox.Rows =
        let stages, timeline = regime.Window.Stages, regime.Arm.Timeline
        let last = timeline.Deaths.Through regime.Horizon
        let from = Vector.init stages.Count (fun j -> if stages.Path[j] = 0 then 0 else min last (timeline.Deaths.Before stages.Start[j]))
        let inline final j = j + 1 = stages.Count || stages.Path[j + 1] = 0

        { Times = last
          From = from
          Until = Vector.init stages.Count (fun j -> if final j then min last (timeline.Step stages.Patient[j]) else from[j + 1])
          Event = Vector.init stages.Count (fun j -> final j && timeline.Died stages.Patient[j] && timeline.Step stages.Patient[j] <= last)
          Weight = Array.create stages.Count 1.0
          Columns = [||] }

    /// The entry covariates of every patient in the trial, standardized on one arm.
    let entryColumns (regime: Regime) : float[][] * Note list =
        let trial, cohort = regime.Trial, regime.Arm.Cohort
        let inArm = Vector.init trial.Size (fun i -> if i >= cohort.Start && i < cohort.Start + cohort.Size then 1.0 else 0.0)
        let kept, notes = Predictors.usable inArm (Predictors.rows (trial.Arms |> Array.collect _.Rows) trial.Data.Covariates)
        kept |> Array.map _.Values, notes

    /// Terms: the entry covariates; for each gate passed an indicator, its time and its covariates; and, given
    /// enough deaths, the treatment (coded -1/4, 1/4) and its products with those. Each costs beta^2 / 2.
    let fit (regime: Regime) : Prognosis =
        let arm, stages, data = regime.Arm, regime.Window.Stages, regime.Data
        let spells, rows = coxRows regime, Vector.gather arm.Rows stages.Patient
        let everyone, entryNotes = entryColumns regime
        let entry = everyone |> Array.map (fun column -> Vector.init stages.Count (fun j -> column[arm.Cohort.Start + stages.Patient[j]]))
        let plain, effects, notes = ResizeArray entry, ResizeArray<Effect>(), ResizeArray entryNotes
        let taken gate = Arm.alongPaths arm -1 (fun kept path -> if arm.Paths.Gate[path] = gate then arm.Paths.Choice[path] else kept)
        let choices = Array.init data.Gates.Length taken

        for gate in 0 .. data.Gates.Length - 1 do
            let past = Vector.where stages.Count (fun j -> choices[gate][stages.Path[j]] >= 0)

            if past.Length > 0 then
                let brought, dropped = pastGate past rows (Knowledge.broughtBy data.Gates[gate])
                let options = regime.Trial.Odds[arm.Index].[gate].Taken |> Array.tail
                let added = options.Length * (brought.Length + entry.Length)
                plain.AddRange brought
                notes.AddRange dropped

                if Vector.count past.Length (fun k -> spells.Event[past[k]]) >= DeathsPerTerm * added then
                    let columns = Array.append brought (entry |> Array.map (Vector.multiply brought[0]))
                    effects.AddRange(options |> Array.map (fun (option, _) -> gate, option, columns))

        let code (choice: int) (option: int) = if choice = option then 0.25 else -0.25

        let observed (gate: int, option: int, columns: float[][]) =
            let coded = Vector.init stages.Count (fun j -> code (choices[gate][stages.Path[j]]) option)
            columns |> Array.map (Vector.multiply coded)

        let spells = { spells with Columns = Array.append (plain.ToArray()) (effects.ToArray() |> Array.collect observed) }
        let beta = (Cox.fit 1.0 1e-3 spells).Coefficients

        // Bounded, so that a wild covariate in another arm cannot overflow.
        let relative (length: int) (columns: float[][]) (coefficients: float[]) =
            let eta = Vector.combine length columns coefficients
            let risk = Vector.init length (fun j -> System.Math.Min(eta[j], 50.0))
            Vector.expInPlace risk
            risk

        let risk (picked: int[]) =
            let columns = Array.append (plain.ToArray()) (effects.ToArray() |> Array.collect (fun (_, _, columns) -> columns))
            let codes = [| for gate, option, columns in effects do yield! Array.create columns.Length (code picked[gate] option) |]
            relative stages.Count columns (Array.map2 (*) beta (Array.append (Array.create plain.Count 1.0) codes))

        { Cumulative = (Cox.baseline spells beta).Cumulative
          From = spells.From
          Risk = risk
          EntryRisk = relative regime.Trial.Size everyone beta
          Notes = List.ofSeq notes }
