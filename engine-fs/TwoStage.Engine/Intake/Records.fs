namespace TwoStage.Engine

/// A covariate as recorded. A missing number is NaN, which goes no further than intake.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Covariate =
    | Numeric of name: string * values: float[]
    | Category of name: string * labels: Labels

    member covariate.Name: string =
        match covariate with
        | Covariate.Numeric(name, _)
        | Covariate.Category(name, _) -> name

/// Histories as recorded, one row for each interval.
[<NoEquality; NoComparison>]
type internal EpisodeColumns =
    { Patient: int[] option
      Start: float[] option
      Stop: float[] option
      State: Labels option
      Cost: float[] option
      Covariates: Covariate[] }

/// What was recorded at a named gate.
[<NoEquality; NoComparison>]
type internal GateRecord = { Gate: Gate; Taken: Labels; Time: float[]; Covariates: Covariate[] }

/// The patients' identifiers, which are copied and checked unless the caller vouches for them.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Identifiers =
    | Absent
    | Listed of string[]
    | Distinct of (int -> string)

/// A trial as recorded, before any check: columns with one value for each patient, or for each episode of a history.
/// Start from `Records.empty`, and add what the `Column` module names.
[<NoEquality; NoComparison>]
type Records =
    internal
        {
            Ids: Identifiers
            Arm: Labels option
            Time: float[] option
            Died: bool[] option
            Cause: Labels option
            Outcome: float[] option
            Stage2: Labels option
            Stage2Time: float[] option
            Response: float[] option
            ResponseTime: float[] option
            Consent: float[] option
            Covariates: Covariate[]
            Stage2Covariates: Covariate[]
            /// In the order in which patients meet them. A trial has these or the columns of a second stage.
            Gates: GateRecord list
            ToxicityTime: float[] option
            ProgressionTime: float[] option
            Cost: float[] option
            Mark: float[] option
            Episodes: EpisodeColumns
            /// Faults that were found while patients were turned into columns.
            Faults: Fault list
        }

    /// The number of patients.
    member records.Size: int =
        records.Time |> Option.orElse records.Outcome |> Option.fold (fun _ column -> column.Length) 0

    /// The names of the covariates known at entry.
    member records.CovariateNames: string list = [ for covariate in records.Covariates -> covariate.Name ]

    /// The names of the covariates known by the second randomization.
    member records.Stage2CovariateNames: string list = [ for covariate in records.Stage2Covariates -> covariate.Name ]

    /// The names of the gates, in records made from patients.
    member records.GateNames: string list = [ for recorded in records.Gates -> recorded.Gate.Name ]
