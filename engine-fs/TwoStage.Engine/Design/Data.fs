namespace TwoStage.Engine

/// Where the probabilities of a gate's options come from.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal ProbabilityModel =
    /// The observed share within the arm, among those who reached the gate.
    | Observed
    | Equal
    /// One for each option; none where the design does not say.
    | Known of float option[]
    /// One for each option, which makes a regime even if nobody took it. Exact enumeration needs this.
    | Declared of float[]
    /// Fitted within the arm, in the gate's time and the entry covariates.
    | Logistic
    /// The arm itself, fitted over the whole trial in the entry covariates.
    | Propensity

/// One gate, with a value for every patient.
[<NoEquality; NoComparison>]
type internal GateColumn =
    {
        Name: string
        Options: string[]
        /// The option taken, or -1 for a patient who did not reach the gate.
        Choice: int[]
        /// It means nothing for a patient who did not reach the gate.
        Time: float[]
        /// False if the times were not recorded, and so are all 0.
        Timed: bool
        /// True if every regime stays on option 0, as with consent. Otherwise each option makes a regime.
        Required: bool
        Model: ProbabilityModel
        /// The covariates that are known once the gate is reached.
        Covariates: Predictor[]
    }

/// What a regime is judged by.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Endpoint =
    | Lifetime
    /// Measured in everyone, so every follow-up time is 0.
    | Measured of float[]
    | Accrued of History

/// A validated trial, as columns in the order of the input. Each patient meets the gates in their order here.
[<NoEquality; NoComparison>]
type internal Data =
    {
        /// Worked out only if estimates are matched with those of another trial.
        Ids: Lazy<string[] option>
        Arms: string[]
        Arm: int[]
        Time: float[]
        Died: bool[]
        /// The causes of death, and each patient's position among them or -1. Both are empty if none was recorded.
        Causes: string[]
        Cause: int[]
        Kind: OutcomeKind
        Endpoint: Endpoint
        /// Each patient's lifetime total, for the mark tests.
        Marks: float[] option
        Covariates: Predictor[]
        Gates: GateColumn[]
        /// Whether censoring follows a Cox model in the history rather than one Kaplan-Meier curve.
        CoxCensoring: bool
        /// How the weights were made and which question they answer, in sentences.
        Assumptions: string list
        Notes: Note list
    }

    member data.Size: int = data.Arm.Length

    member data.Confounded: bool = data.Gates |> Array.exists _.Model.IsPropensity

    member data.GatesAreTimed: bool = data.Gates |> Array.forall _.Timed

    /// Whether the outcome is measured, and is 0 or 1 in everyone.
    member data.IsBinary: bool =
        match data.Endpoint with
        | Endpoint.Measured values -> values |> Array.forall (fun value -> value = 0.0 || value = 1.0)
        | Endpoint.Lifetime
        | Endpoint.Accrued _ -> false

    member data.History: History =
        match data.Endpoint with
        | Endpoint.Accrued history -> history
        | Endpoint.Lifetime
        | Endpoint.Measured _ ->
            invalidOp "Nothing accrues in this trial. Mark the estimator with Estimator.forAccruedAmounts."

module internal Data =
    /// The trial of the given rows, which may repeat.
    let rows (indices: int[]) (data: Data) : Data =
        let gate (column: GateColumn) =
            { column with
                Choice = Vector.gather column.Choice indices
                Time = Vector.gather column.Time indices
                Covariates = Predictors.rows indices column.Covariates }

        { data with
            Ids = lazy None
            Arm = Vector.gather data.Arm indices
            Time = Vector.gather data.Time indices
            Died = Vector.gather data.Died indices
            Cause = if data.Cause.Length = 0 then [||] else Vector.gather data.Cause indices
            Endpoint =
                match data.Endpoint with
                | Endpoint.Lifetime -> Endpoint.Lifetime
                | Endpoint.Measured values -> Endpoint.Measured(Vector.gather values indices)
                | Endpoint.Accrued history -> Endpoint.Accrued(History.rows indices history)
            Marks = data.Marks |> Option.map (fun marks -> Vector.gather marks indices)
            Covariates = Predictors.rows indices data.Covariates
            Gates = Array.map gate data.Gates }

    let identities (data: Data) : Identities =
        let treatments (row: int) =
            [ if data.Arms.Length > 1 then
                  "arm", data.Arms[data.Arm[row]]
              for gate in data.Gates do
                  if gate.Choice[row] >= 0 then
                      gate.Name, gate.Options[gate.Choice[row]] ]

        { Ids = data.Ids
          FollowUp = if data.Endpoint.IsMeasured then None else Some(data.Time, data.Died)
          Treatments = treatments }
