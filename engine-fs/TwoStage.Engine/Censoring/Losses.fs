namespace TwoStage.Engine

/// One gate at which patients are lost before a visit, fitted by logistic regression.
[<NoEquality; NoComparison>]
type internal Loss =
    {
        Visit: int
        /// Whether those who are lost miss every later visit too.
        IsLeaving: bool
        /// Those who passed the gate, by their positions in the arm.
        Kept: int[]
        /// Each patient's class and treatments so far, as a number.
        Cells: int[]
        /// The patients in the fit: those in a cell where some were kept and some lost. The other arrays are by member.
        Members: int[]
        Columns: float[][]
        Chances: float[]
        /// Whether each was kept, less their chance of that.
        Residuals: float[]
        /// The Cholesky factor of the information.
        Factor: float[][]
        /// Those who were lost with everyone like them, so that nobody stands in for them.
        Unrepresented: int[]
    }

/// Fits the gates of leaving the trial, and of missing one visit. Each is logistic within the arm in the last value seen, the
/// covariates, and a term for each class and sequence of treatments so far.
module internal Losses =
    /// Adds the influence, through a gate's fit, of some amounts by patient that were each divided by the chance of being kept.
    /// The log of that weight has the slope (chance - 1) x in the coefficients, whose influence is I^-1 x (kept - chance).
    let addInfluence (influence: float[]) (amounts: float[]) (loss: Loss) : unit =
        let members = loss.Members

        if members.Length > 0 then
            let pull = Vector.init members.Length (fun k -> amounts[members[k]] * (loss.Chances[k] - 1.0))

            let along =
                loss.Columns
                |> Array.map (Vector.dot pull)
                |> Cholesky.solve loss.Factor
                |> Vector.combine members.Length loss.Columns

            for k in 0 .. members.Length - 1 do
                influence[members[k]] <- influence[members[k]] + along[k] * loss.Residuals[k]

    /// What has been recorded of each patient before a visit, in the order in which it came: class, consent and treatments.
    let private recorded (data: Data) (visits: Visits) (rows: int[]) (visit: int) =
        let gates = Array.append data.Gates data.SetAside |> Array.filter (_.Role.IsAtEntry >> not)
        let second, time = gates |> Array.filter (fun gate -> gate.Stage = Some 2), visits.Times[visit]

        let hasPassed (gate: GateColumn) (row: int) =
            gate.Choice[row] >= 0 && Instant.before gate.Time[row] time

        // One who is not randomized again is known to be so once everyone who is has been.
        let allHavePassed =
            second.Length > 0
            && second
               |> Array.forall (fun gate ->
                   rows |> Array.forall (fun row -> gate.Choice[row] < 0 || hasPassed gate row))
            && second |> Array.exists (fun gate -> Seq.exists (hasPassed gate) (seq { 0 .. data.Size - 1 }))

        let classOf (row: int) =
            if allHavePassed || second |> Array.exists (fun gate -> hasPassed gate row) then
                visits.Classes[row]
            else
                -1

        [| yield Array.map classOf rows
           for gate in gates -> rows |> Array.map (fun row -> if hasPassed gate row then gate.Choice[row] else -1) |]

    /// By cell, whether any of some patients is in it.
    let private occupied (cells: int[]) (patients: int[]) =
        let found = Array.zeroCreate<bool>(Array.max cells + 1)
        patients |> Array.iter (fun i -> found[cells[i]] <- true)
        found

    /// A cell in which nobody is lost has a chance of 1, and stays out of the fit. Where the slopes have no finite estimate, each
    /// is penalized as if it were standard normal.
    let private fit (predictors: int[] -> Predictor[]) (cells: int[]) (kept: int[]) (lost: int[]) (loss: Loss) =
        let hasKept, hasLost = occupied cells kept, occupied cells lost

        let staying, leaving =
            kept |> Array.filter (fun i -> hasLost[cells[i]]), lost |> Array.filter (fun i -> hasKept[cells[i]])

        let members, unrepresented = Array.append staying leaving, lost |> Array.filter (fun i -> not hasKept[cells[i]])

        let loss = { loss with Kept = kept; Cells = cells; Unrepresented = unrepresented }

        if members.Length = 0 then
            loss
        else
            let ones, stayed =
                Array.create members.Length 1.0,
                Vector.init members.Length (fun k -> float (Vector.flag (k < staying.Length)))

            let intercepts =
                [| for cell in Array.tail (Vector.where hasKept.Length (fun cell -> hasKept[cell] && hasLost[cell])) ->
                       { Name = ""
                         Values = members |> Array.map (fun i -> float (Vector.flag (cells[i] = cell)))
                         Named = false } |]

            let columns =
                Predictors.usable ones (Array.append intercepts (predictors members))
                |> fst
                |> Predictors.design members.Length

            let plain = Logistic.fit columns stayed ones

            let found =
                if plain.Converged then
                    plain
                else
                    let penalty =
                        Spectrum.identity columns.Length
                        |> Array.mapi (fun k -> Array.map ((*) (float (Vector.flag (k > intercepts.Length)))))

                    Newton.maximize
                        Tolerance.TightFit
                        (Array.zeroCreate columns.Length)
                        (Newton.penalized penalty (Logistic.slope columns stayed ones))

            let chances = Logistic.probabilities columns found.Coefficients

            { loss with
                Members = members
                Columns = columns
                Chances = chances
                Residuals = Vector.subtract stayed chances
                Factor = found.Factor }

    /// The gates at which some of those at risk were lost. A record may stop short of a class or a treatment that everyone
    /// like it who was kept has. That patient was lost before it came, so there is a gate for them before it divides the rest.
    let private gates (predictors: int[] -> Predictor[]) (labels: int[][]) (kept: int[]) (lost: int[]) (blank: Loss) =
        let rec divide (cells: int[]) (lost: int[]) (labels: int[] list) =
            match labels with
            | _ when lost.Length = 0 -> []
            | [] -> [ fit predictors cells kept lost blank ]
            | label :: later ->
                let hasKept, keptWithout =
                    occupied cells kept, occupied cells (kept |> Array.filter (fun i -> label[i] < 0))

                let early, rest =
                    lost |> Array.partition (fun i -> label[i] < 0 && hasKept[cells[i]] && not keptWithout[cells[i]])

                [ if early.Length > 0 then
                      fit predictors cells (Array.append kept rest) early blank
                  yield! divide (Sorting.refined cells label) rest later ]

        divide (Array.zeroCreate labels[0].Length) lost (List.ofArray labels)

    /// The gates before one visit after the baseline.
    let before (data: Data) (visits: Visits) (arm: Arm) (visit: int) : Loss list =
        let rows, last = arm.Rows, Vector.gather visits.Last arm.Rows

        let predictors (members: int[]) =
            let own = Vector.gather rows members
            Array.append [| Visits.lastSeen visits (fun _ -> visit - 1) own |] (Predictors.rows own data.Covariates)

        let at (isLeaving: bool) (deadBy: int) (kept: int[], lost: int[]) =
            if lost.Length = 0 then
                []
            else
                let dead = rows |> Array.map (fun row -> Vector.flag (visits.DeadBy[row] <= deadBy))

                { Visit = visit
                  IsLeaving = isLeaving
                  Kept = [||]
                  Cells = [||]
                  Members = [||]
                  Columns = [||]
                  Chances = [||]
                  Residuals = [||]
                  Factor = [||]
                  Unrepresented = [||] }
                |> gates predictors (Array.append [| dead |] (recorded data visits rows visit)) kept lost

        let staying = Vector.where arm.Size (fun i -> last[i] >= visit)

        at true (visit - 1) (staying, Vector.where arm.Size (fun i -> last[i] = visit - 1))
        @ at false visit (staying |> Array.partition (fun i -> visits.IsSeen(visit, rows[i])))
