namespace TwoStage.Engine

/// A covariate as recorded. A missing number is NaN, which goes no further than intake.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Covariate =
    | Numeric of name: string * values: float[]
    | Category of name: string * labels: Labels

[<RequireQualifiedAccess>]
type internal ConsentModel =
    | Ignored
    | Constant
    | Logistic

/// The probabilities of the second randomization.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Allocation =
    | Estimated
    | Equal
    | Given of labels: string[] * probabilities: float[]

/// A two-stage trial as recorded, before any check. Yes and no are 1 and 0, and a missing number is NaN.
[<NoEquality; NoComparison>]
type internal Records =
    { Size: int
      Ids: Lazy<string[] option>
      Arm: Labels option
      Time: float[] option
      Died: bool[] option
      Outcome: float[] option
      Stage2: Labels option
      Stage2Time: float[] option
      Response: float[] option
      ResponseTime: float[] option
      Consent: float[] option
      Covariates: Covariate[]
      Stage2Covariates: Covariate[] }

/// What the user says about how the trial was run.
[<NoEquality; NoComparison>]
type internal Design = { Allocation: Allocation; Consent: ConsentModel; CoxCensoring: bool; Propensity: bool }
