namespace TwoStage.Engine

/// What is to be estimated. Quantiles are read from the survival curve, so they are not a case.
/// The union is closed. Which deaths count is said by the process that counts them: see `Process.deathsFrom`.
[<RequireQualifiedAccess>]
type Estimand =
    /// The chance that the lifetime, or the amount accrued over it, exceeds a value.
    | Survival of at: float
    /// The mean lifetime or accrued amount up to the horizon, or the mean of any other outcome.
    | Mean
