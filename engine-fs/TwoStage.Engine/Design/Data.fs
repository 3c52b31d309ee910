namespace TwoStage.Engine

/// Which groups a trial compares.
[<RequireQualifiedAccess>]
type internal Comparison =
    | Regimes
    /// The first treatments, as randomized.
    | Arms
    /// The second treatments, among those who were randomized again, from that moment.
    | SecondTreatments

/// The life that is set against cost: quality-adjusted time, or else time alone.
[<NoEquality; NoComparison>]
type internal Effect =
    {
        History: History
        /// How many units of time make a year; none if effects stay in the unit of the times.
        UnitsPerYear: float option
    }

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
        /// Where other causes compete with the one of interest: who died of that one.
        OfInterest: bool[] option
        Kind: OutcomeKind
        Endpoint: Endpoint
        /// Beside a cost, for cost-effectiveness.
        Effect: Effect option
        /// Each patient's lifetime total, for the mark tests.
        Marks: float[] option
        Covariates: Predictor[]
        /// The entry covariates and other characteristics, as they were recorded.
        Baseline: Covariate[]
        /// The response or tailoring class at the second stage.
        Classes: Labels option
        Gates: GateColumn[]
        Comparison: Comparison
        /// Groups with their own risk sets in the log-rank test and hazard ratios. Nobody's is missing.
        RiskSetStrata: Labels option
        /// Levels that are also analyzed apart.
        Subgroup: Labels option
        /// Whether censoring follows a Cox model in the history rather than one Kaplan-Meier curve.
        CoxCensoring: bool
        /// Whether intervals and tests allow for the size of each path, rather than rest on large-sample theory.
        Calibrated: bool
        /// How the weights were made and which question they answer, in sentences.
        Assumptions: string list
        Notes: Note list
    }

    member data.Size: int = data.Arm.Length

    member data.Confounded: bool = data.Gates |> Array.exists _.Model.IsPropensity

    /// Whether the results follow the conventions of one-stage survival analysis, as R gives them.
    member data.IsClassical: bool = data.Calibrated && data.Gates.Length = 0

    member data.GatesAreTimed: bool = data.Gates |> Array.forall (fun gate -> gate.Timed || gate.Role.IsPropensity)

    /// Whether the outcome is measured, and is 0 or 1 in everyone.
    member data.IsBinary: bool =
        match data.Endpoint with
        | Endpoint.Measured values -> values |> Array.forall (fun value -> value = 0.0 || value = 1.0)
        | Endpoint.Lifetime
        | Endpoint.Accrued _ -> false

    member data.History: History =
        data.Endpoint.History
        |> Option.defaultWith (fun () ->
            invalidOp "Nothing accrues in this trial. Mark the estimator with Estimator.forAccruedAmounts.")

module internal Data =
    /// The trial of the given rows, which may repeat. It is for estimates, and leaves out what only describes the patients.
    let rows (indices: int[]) (data: Data) : Data =
        { data with
            Ids = lazy None
            Arm = Vector.gather data.Arm indices
            Time = Vector.gather data.Time indices
            Died = Vector.gather data.Died indices
            Cause = if data.Cause.Length = 0 then [||] else Vector.gather data.Cause indices
            OfInterest = data.OfInterest |> Option.map (fun flags -> Vector.gather flags indices)
            Endpoint = Endpoint.rows indices data.Endpoint
            Effect =
                data.Effect
                |> Option.map (fun effect -> { effect with History = History.rows indices effect.History })
            Marks = data.Marks |> Option.map (fun marks -> Vector.gather marks indices)
            Covariates = Predictors.rows indices data.Covariates
            Baseline = [||]
            Classes = None
            RiskSetStrata = data.RiskSetStrata |> Option.map (Labels.rows indices)
            Subgroup = data.Subgroup |> Option.map (Labels.rows indices)
            Gates = Array.map (GateColumn.rows indices) data.Gates }

    /// The trial of some different rows, who keep their identifiers. An arm that none of them is in is left out.
    let subset (indices: int[]) (data: Data) : Data =
        let part = rows indices data
        let arms = Labels.sorted { Names = part.Arms; Codes = part.Arm }

        { part with
            Ids = lazy (data.Ids.Value |> Option.map (fun ids -> Vector.gather ids indices))
            Baseline = Array.map (Covariate.rows indices) data.Baseline
            Arms = arms.Names
            Arm = arms.Codes }

    let identities (data: Data) : Identities =
        let treatments (row: int) =
            [ if data.Arms.Length > 1 then
                  (if data.Comparison.IsSecondTreatments then "second treatment" else "arm"), data.Arms[data.Arm[row]]
              for gate in data.Gates do
                  if gate.Randomizes && gate.Choice[row] >= 0 then
                      gate.Name, gate.Options[gate.Choice[row]] ]

        { Ids = data.Ids
          FollowUp = if data.Endpoint.HasFollowUp then Some(data.Time, data.Died) else None
          Treatments = treatments }
