namespace TwoStage.Engine

/// Where the probabilities of a gate's options come from.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal ProbabilityModel =
    /// The observed share within the history and stratum.
    | Observed
    | Equal
    /// The design's, under keys such as "maintain" or "CR/maintain".
    | Known of (string * float)[]
    /// For each patient, that of the option which they took.
    | ForEachPatient of float[]
    /// Fitted within the history and stratum, in the gate's time and the covariates known by then.
    | Logistic
    /// The arm itself, fitted over the whole trial in the entry covariates.
    | Propensity

    member model.DiffersByPatient: bool = model.IsForEachPatient || model.IsLogistic || model.IsPropensity

/// What happens at a gate. Only a randomization makes regimes: at any other gate every regime stays on option 0.
[<RequireQualifiedAccess>]
type internal GateRole =
    | Randomization
    | Consent
    /// Confounded treatment, which every patient of an arm passes at time 0.
    | Propensity
    /// Staying in the trial until the response is assessed.
    | Assessment
    /// Having the outcome measured.
    | Measurement
    /// Having the cost recorded, which is taken to be settled at time 0.
    | Costing

    member role.IsRetention: bool = role.IsAssessment || role.IsMeasurement || role.IsCosting

    /// Whether every patient passes it on entry, so that it is no step in their course.
    member role.IsAtEntry: bool = role.IsPropensity || role.IsCosting

/// One gate, with a value for every patient. A stage has a gate for each class of patients that is randomized in it.
[<NoEquality; NoComparison>]
type internal GateColumn =
    {
        Name: string
        Role: GateRole
        /// The stage of a trial in columns, from 2; none for a gate with a name of its own.
        Stage: int option
        /// The tailoring value of its patients, which regimes' labels show.
        Class: string option
        Options: string[]
        /// The option taken, or -1 for a patient who did not reach the gate.
        Choice: int[]
        /// It means nothing for a patient who did not reach the gate.
        Time: float[]
        /// False if the times were not recorded, and so are those of the gate before, or 0.
        Timed: bool
        Model: ProbabilityModel
        /// Groups within a history that have probabilities of their own.
        ProbabilityStrata: Labels option
        /// The options that the design offers, under the same keys as probabilities; empty if it does not say.
        Declared: string[]
        /// Whether an option makes a regime even if nobody took it. Exact enumeration needs this.
        EveryOption: bool
        /// The covariates that are known once the gate is reached.
        Covariates: Predictor[]
    }

    member gate.Randomizes: bool = gate.Role.IsRandomization

module internal GateColumn =
    /// A gate at time 0 with observed shares.
    let create (name: string) (role: GateRole) (options: string[]) (choice: int[]) : GateColumn =
        { Name = name
          Role = role
          Stage = None
          Class = None
          Options = options
          Choice = choice
          Time = Array.zeroCreate choice.Length
          Timed = false
          Model = ProbabilityModel.Observed
          ProbabilityStrata = None
          Declared = [||]
          EveryOption = false
          Covariates = [||] }

    /// Confounded treatment is a gate at time 0 that every patient passes.
    let propensity (size: int) : GateColumn =
        { create "propensity" GateRole.Propensity [| "treated" |] (Array.zeroCreate size) with
            Model = ProbabilityModel.Propensity }

    /// It names every field, for the reason that `Data.rows` does.
    let rows (indices: int[]) (gate: GateColumn) : GateColumn =
        { Name = gate.Name
          Role = gate.Role
          Stage = gate.Stage
          Class = gate.Class
          Options = gate.Options
          Choice = Vector.gather gate.Choice indices
          Time = Vector.gather gate.Time indices
          Timed = gate.Timed
          Model =
            match gate.Model with
            | ProbabilityModel.ForEachPatient given -> ProbabilityModel.ForEachPatient(Vector.gather given indices)
            | ProbabilityModel.Observed
            | ProbabilityModel.Equal
            | ProbabilityModel.Known _
            | ProbabilityModel.Logistic
            | ProbabilityModel.Propensity -> gate.Model
          ProbabilityStrata = gate.ProbabilityStrata |> Option.map (Labels.rows indices)
          Declared = gate.Declared
          EveryOption = gate.EveryOption
          Covariates = Predictors.rows indices gate.Covariates }

    /// An option as a regime's label shows it.
    let label (gate: GateColumn) (option: int) : string =
        gate.Class |> Option.fold (fun name value -> $"{value}:{name}") gate.Options[option]

    /// The flag, or the gate's name, by which a fault points to the treatments.
    let field (gate: GateColumn) : string =
        gate.Stage |> Option.fold (fun _ stage -> $"stage{stage}") gate.Name
