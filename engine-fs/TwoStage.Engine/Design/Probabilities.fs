namespace TwoStage.Engine

/// One estimated parameter behind a regime's weights.
[<NoEquality; NoComparison>]
type internal Nuisance =
    {
        /// The derivative of log Q with respect to the parameter, for each path.
        Slope: float[]
        /// The derivative of the parameter with respect to a patient's case weight, by the patient's last path.
        Score: float[]
        /// The same for the patients of other arms, if they took part in the fit.
        Others: Estimate option
    }

/// A gate's probabilities in one arm.
[<NoEquality; NoComparison>]
type internal FittedProbabilities =
    {
        /// The options that the arm's patients took, with the number who took each.
        Taken: (int * int)[]
        /// The probability of the choice that ends a path.
        OfPath: int -> float
        /// The probability of an option, where it is the same for everyone.
        OfOption: int -> float option
        /// What was estimated, for a regime that stays on an option.
        Nuisances: int -> Nuisance list
        Notes: Note list
    }

module internal Probabilities =
    /// A fitted probability below this is on its way to zero.
    [<Literal>]
    let private LeastFitted = 1e-6

    /// Stated probabilities are rounded, as in 0.33 three times, so their total may miss 1 by this much.
    [<Literal>]
    let private LeastTotal = 0.98

    [<Literal>]
    let private MostTotal = 1.001

    /// A value set by the crossing of one gate, and kept by the paths that follow from it.
    let private fromGate (arm: Arm) (gate: int) (value: int -> float) =
        Arm.alongPaths arm 0.0 (fun kept path -> if arm.Paths.Gate[path] = gate then value path else kept)

    let private constant (arm: Arm) (taken: (int * int)[]) (probability: int -> float) =
        { Taken = taken
          OfPath = fun path -> probability arm.Paths.Choice[path]
          OfOption = probability >> Some
          Nuisances = fun _ -> []
          Notes = [] }

    /// p = stayed / reached, so log Q has slope -1 / p, and p has derivative (stayed - p) / reached.
    let private shares (arm: Arm) (gate: int) (counts: int[]) (taken: (int * int)[]) =
        let reached = float (Array.sum counts)
        let share option = float counts[option] / reached

        let nuisances option =
            let p = share option

            [ if p > 0.0 && p < 1.0 then
                  let stayed path =
                      if arm.Paths.Choice[path] = option then 1.0 else 0.0

                  { Slope = fromGate arm gate (fun _ -> -1.0 / p)
                    Score = fromGate arm gate (fun path -> (stayed path - p) / reached)
                    Others = None } ]

        { constant arm taken share with Nuisances = nuisances }

    /// A maximum-likelihood fit of staying. Each path through the gate is one of its rows.
    let private logistic
        (arm: Arm)
        (gate: int)
        taken
        (predictors: Predictor[])
        (stayed: float[])
        (rowOf: int -> int)
        others
        =
        let ones = Array.create stayed.Length 1.0
        let kept, notes = Predictors.usable ones predictors
        let columns = Predictors.design stayed.Length kept
        let fit = Logistic.fit columns stayed ones
        let p = Logistic.probabilities columns fit.Coefficients

        let nuisances =
            [ for column, inverse in Array.zip columns (Cholesky.inverse fit.Factor) do
                  let score = Vector.multiply (Vector.combine p.Length columns inverse) (Array.map2 (-) stayed p)

                  { Slope = fromGate arm gate (fun path -> (p[rowOf path] - 1.0) * column[rowOf path])
                    Score = fromGate arm gate (fun path -> score[rowOf path])
                    Others = others score } ]

        let separated =
            $"in some patterns of {Predictors.names kept} everyone stayed, so the fitted probability there is 1."

        if Array.min p < LeastFitted then
            Error(System.Array.IndexOf(p, Array.min p), Predictors.names kept)
        else
            Ok
                { Taken = taken
                  OfPath = fun path -> p[rowOf path]
                  OfOption = fun _ -> None
                  Nuisances = fun _ -> nuisances
                  Notes =
                    notes
                    @ [ if not fit.Converged then
                            Note.create "separation" separated ] }

    let private consent (data: Data) (arm: Arm) (gate: int) taken =
        let column = data.Gates[gate]
        let paths = Vector.where arm.Paths.Gate.Length (fun path -> arm.Paths.Gate[path] = gate)
        let rows = Vector.gather arm.Rows (Vector.gather arm.Paths.Patient paths)
        let time = { Name = "the response time"; Values = column.Time; Named = false }
        let predictors = Predictors.rows rows (Array.append [| time |] data.Covariates)
        let stayed = rows |> Array.map (fun row -> if column.Choice[row] = 0 then 1.0 else 0.0)

        logistic arm gate taken predictors stayed (fun path -> System.Array.BinarySearch(paths, path)) (fun _ -> None)
        |> Result.mapError (fun (row, names) ->
            Fault.patient
                rows[row]
                "consent"
                "0"
                ($"the consent probability is fitted at zero: given {names}, nobody like this patient consented. "
                 + "Use the constant consent model, or fewer covariates."))

    let private propensity (data: Data) (arms: Arm[]) (arm: Arm) (gate: int) taken =
        let rows = arms |> Array.collect _.Rows
        let inArm = rows |> Array.map (fun row -> if data.Arm[row] = arm.Index then 1.0 else 0.0)
        let whole = { arm.Cohort with Start = 0; Size = rows.Length }

        let others score =
            Some(Estimate(0.0, whole, Array.map2 (fun s own -> s * (1.0 - own)) score inArm, []))

        let rowOf path =
            arm.Cohort.Start + arm.Paths.Patient[path]

        logistic arm gate taken (Predictors.rows rows data.Covariates) inArm rowOf others
        |> Result.mapError (fun (row, names) ->
            Fault.patient
                rows[row]
                "arm"
                data.Arms[data.Arm[rows[row]]]
                ($"given {names}, nobody like this patient had {data.Arms[arm.Index]}, so the groups cannot be compared. "
                 + "Keep to patients who could have had every treatment, or use fewer covariates."))

    let private known (data: Data) (arm: Arm) (column: GateColumn) (given: float option[]) (taken: (int * int)[]) =
        let name option = column.Options[option]
        let probability option = defaultArg given[option] 1.0
        let total = taken |> Array.sumBy (fst >> probability)
        let these = $"the probabilities of {Text.list (Array.map (fst >> name) taken)} in arm {data.Arms[arm.Index]}"

        match taken |> Array.tryFind (fun (option, _) -> given[option].IsNone) with
        | Some(option, _) when taken.Length > 1 ->
            Error(
                Fault.setting
                    "probability"
                    ""
                    $"treatment '{name option}' has no probability. Give one for every treatment."
            )
        | _ when total > MostTotal ->
            Error(
                Fault.setting
                    "probability"
                    (Text.brief total)
                    $"{these} add up to more than 1. Give the design's probabilities."
            )
        | _ ->
            let short =
                $"{these} add up to {Text.brief total}. That is right only if the arm had an option that nobody received."

            let notes =
                [ if taken.Length > 0 && total < LeastTotal then
                      Note.create "probabilities-incomplete" short ]

            Ok { constant arm taken probability with Notes = notes }

    let ofGate
        (data: Data)
        (arms: Arm[])
        (arm: Arm)
        (pathCounts: int[])
        (gate: int)
        : Result<FittedProbabilities, Fault> =
        let column = data.Gates[gate]
        let counts = Array.zeroCreate column.Options.Length

        for path in Vector.where pathCounts.Length (fun path -> arm.Paths.Gate[path] = gate) do
            counts[arm.Paths.Choice[path]] <- counts[arm.Paths.Choice[path]] + pathCounts[path]

        let taken = Array.indexed counts |> Array.filter (fun (_, count) -> count > 0)

        match column.Model with
        | ProbabilityModel.Declared given -> Ok(constant arm (Array.indexed counts) (fun option -> given[option]))
        | _ when column.Required && taken.Length > 0 && counts[0] = 0 ->
            let row = arm.Rows |> Array.filter (fun row -> column.Choice[row] >= 0) |> Array.min

            Error(
                Fault.patient
                    row
                    "consent"
                    "0"
                    ($"no responder in arm {data.Arms[arm.Index]} consented, so the consent probability is fitted at zero. "
                     + "Check the consent column, or analyze without a consent model.")
            )
        | ProbabilityModel.Equal -> Ok(constant arm taken (fun _ -> 1.0 / float taken.Length))
        | ProbabilityModel.Known given -> known data arm column given taken
        | ProbabilityModel.Logistic when taken.Length > 1 -> consent data arm gate taken
        | ProbabilityModel.Propensity when arms.Length > 1 -> propensity data arms arm gate taken
        | ProbabilityModel.Observed
        | ProbabilityModel.Logistic
        | ProbabilityModel.Propensity -> Ok(shares arm gate counts taken)
