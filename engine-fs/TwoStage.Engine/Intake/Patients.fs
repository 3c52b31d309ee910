namespace TwoStage.Engine

/// A point at which a patient may leave a regime.
[<Sealed>]
type Gate internal (name: string, required: string option, model: string[] -> ProbabilityModel, declared: string[]) =
    internal new(name: string, required: string option, model: string[] -> ProbabilityModel) =
        Gate(name, required, model, [||])

    /// Options that exist whether or not anyone takes them.
    member internal _.Declared: string[] = declared

    /// The name by which patients refer to the gate.
    member _.Name: string = name

    member internal _.Required: string option = required
    member internal _.Model(options: string[]) : ProbabilityModel = model options

/// The kinds of gate.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Gate =
    let private given (probabilities: (string * float) list) (options: string[]) =
        if probabilities |> List.exists (fun (_, p) -> not (p > 0.0 && p <= 1.0)) then
            invalidArg (nameof probabilities) "A probability must be above 0 and at most 1."

        ProbabilityModel.Known(options |> Array.map (fun option -> Map.tryFind option (Map probabilities)))

    /// A randomization whose probabilities are the observed shares within each arm.
    let estimated (name: string) : Gate =
        Gate(name, None, fun _ -> ProbabilityModel.Observed)

    /// A randomization whose probabilities the design gives.
    let known (name: string) (probabilities: (string * float) list) : Gate = Gate(name, None, given probabilities)

    /// A decision at which every regime makes the same choice, taken with one estimated probability in each arm.
    let consent (name: string) (choice: string) : Gate =
        Gate(name, Some choice, fun _ -> ProbabilityModel.Observed)

    /// The same with a probability that is logistic in the gate's time and the entry covariates.
    let logisticConsent (name: string) (choice: string) : Gate =
        Gate(name, Some choice, fun _ -> ProbabilityModel.Logistic)

    /// The same with known probabilities.
    let knownConsent (name: string) (choice: string) (probabilities: (string * float) list) : Gate =
        Gate(name, Some choice, given probabilities)

/// One patient, made with the functions of the `Patient` module.
[<NoComparison>]
type Patient =
    internal
        {
            Arm: string
            Time: float
            Died: bool
            /// The gate, the option taken and the time.
            Crossings: (string * string * float) list
            Covariates: Map<string, float>
            /// The start, the stop and the amount.
            Accruals: (float * float * float) list
        }

/// Describes patients.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Patient =
    /// A patient who died at a time.
    let died (time: float) : Patient =
        { Arm = "all"; Time = time; Died = true; Crossings = []; Covariates = Map.empty; Accruals = [] }

    /// A patient last seen alive at a time.
    let censored (time: float) : Patient = { died time with Died = false }

    /// Sets the first treatment, which is otherwise "all".
    let inArm (arm: string) (patient: Patient) : Patient = { patient with Arm = arm }

    /// Records the option that the patient took at a gate, and when.
    let through (gate: string) (option: string) (time: float) (patient: Patient) : Patient =
        { patient with Crossings = patient.Crossings @ [ gate, option, time ] }

    /// Records a covariate that is known at entry.
    let withCovariate (name: string) (value: float) (patient: Patient) : Patient =
        { patient with Covariates = Map.add name value patient.Covariates }

    /// Records an amount, such as a cost, that accrues evenly over an interval. If any patient has one,
    /// the trial's outcome is the accrued amount rather than the lifetime.
    let accruing (start: float) (stop: float) (amount: float) (patient: Patient) : Patient =
        { patient with Accruals = patient.Accruals @ [ start, stop, amount ] }

/// Makes trials.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Trial =
    let private checkCrossings (log: IntakeLog) (gates: Gate list) (row: int) (patient: Patient) =
        let refuse (gate: string) (time: float) (message: string) =
            log.Refuse(Fault.patient row gate (Text.exact time) message)

        let follow (position: int, since: float) (name: string, _: string, time: float) =
            match gates |> List.tryFindIndex (fun gate -> gate.Name = name) with
            | None ->
                refuse name time "the trial has no such gate. Add it to the list of gates."
                position, since
            | Some next ->
                if log.CheckTime(row, name, time) then
                    if next <= position || Instant.before time since then
                        refuse
                            name
                            time
                            "a patient meets each gate once, in the order of the list. Check the order and the times."
                    elif Instant.before patient.Time time then
                        refuse name time "the gate comes after the end of follow-up. Correct one of the two times."

                next, time

        List.fold follow (-1, 0.0) patient.Crossings |> ignore

    let private column (patients: Patient[]) (gate: Gate) : GateColumn =
        let crossings =
            patients |> Array.map (fun p -> p.Crossings |> List.tryFind (fun (name, _, _) -> name = gate.Name))

        let taken = crossings |> Array.map (Option.map (fun (_, option, _) -> option))
        let sorted = (Labels.sorted (Labels.ofTexts taken)).Names
        let options = Array.concat [ Option.toArray gate.Required; gate.Declared; sorted ] |> Array.distinct

        { Name = gate.Name
          Options = options
          Choice = taken |> Array.map (Option.fold (fun _ option -> System.Array.IndexOf(options, option)) -1)
          Time = crossings |> Array.map (Option.fold (fun _ (_, _, time) -> time) 0.0)
          Timed = true
          Required = gate.Required.IsSome
          Model = gate.Model options
          Covariates = [||] }

    /// A trial with any number of gates, listed in the order in which patients meet them; or all its faults.
    let ofPatients (gates: Gate list) (patients: Patient seq) : Result<Trial, Fault list> =
        let patients, log = Array.ofSeq patients, IntakeLog()

        let values (name: string) =
            patients |> Array.map (fun p -> defaultArg (p.Covariates.TryFind name) nan)

        Array.iteri (checkCrossings log gates) patients

        let records =
            { Intake.blank patients.Length with
                Arm = Some(Labels.ofTexts (patients |> Array.map (fun p -> Some p.Arm)))
                Time = Some(patients |> Array.map _.Time)
                Died = Some(patients |> Array.map _.Died)
                Covariates =
                    [| for name in patients |> Seq.collect _.Covariates.Keys |> Set ->
                           Covariate.Numeric(name, values name) |] }

        let data = Intake.check log Intake.randomized records
        let columns = [| for gate in gates -> column patients gate |]

        for gate in columns |> Array.filter _.Model.IsLogistic do
            let vital row =
                if gate.Choice[row] >= 0 then Some "consent" else None

            let checks = IntakeLog()
            Covariates.encode checks Fault.patient (fun _ -> true) vital records.Covariates |> ignore
            List.iter log.Refuse checks.Faults

        let owners, accruals =
            [| for row, p in Array.indexed patients do
                   for accrual in p.Accruals -> row, accrual |]
            |> Array.unzip

        let start, stop, amount = Array.unzip3 accruals

        if accruals.Length = 0 then
            Intake.finish 1 log { data with Gates = columns }
        else
            Accrual.Histories
                { Patient = owners
                  Start = start
                  Stop = stop
                  State = None
                  Cost = Some amount
                  Covariates = [||] }
            |> AccrualIntake.finish
                1
                log
                Intake.randomized
                { States = [||]; Utilities = [||]; Discount = 0.0 }
                { data with Gates = columns }
