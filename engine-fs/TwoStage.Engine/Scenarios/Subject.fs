namespace TwoStage.Engine

/// One simulated patient, before censoring hides anything. A time that never comes is infinite.
[<NoEquality; NoComparison>]
type internal Subject =
    {
        Arm: int
        Lifetime: float
        Censoring: float
        Response: float
        Consents: bool
        /// The time of the second randomization.
        Gate: float
        Treatment: int
        Covariates: float[]
        Stage2Covariates: float[]
        /// The time until which the utility is 0.
        Onset: float
        Mark: float
        /// 0 for the cause of interest, and 1 for any other.
        Cause: int
    }

/// What a patient is made from.
[<NoEquality; NoComparison>]
type internal SubjectDraw =
    {
        /// Independent uniform numbers. A scenario asks for each number at most once.
        Uniform: int -> float
        Arm: int
        Treatment: int
        /// True for a potential outcome: the patient has the arm and the treatment whatever they would have chosen.
        Forced: bool
    }

/// The arms and covariates of a built-in scenario, and its patients.
[<NoEquality; NoComparison>]
type internal Subjects =
    { Arms: string[]
      Covariates: string[]
      Stage2Covariates: string[]
      Subject: SubjectDraw -> Subject }
