namespace TwoStage.Engine


/// What regimes are judged by. The kinds are in the `OutcomeKind` module.
[<RequireQualifiedAccess; NoComparison>]
type OutcomeKind =
    internal
    | Survival
    | Measured
    | Quality
    | Cost

    /// "survival", "measured outcome", "quality-adjusted time" or "cost".
    override kind.ToString() : string =
        match kind with
        | OutcomeKind.Survival -> "survival"
        | OutcomeKind.Measured -> "measured outcome"
        | OutcomeKind.Quality -> "quality-adjusted time"
        | OutcomeKind.Cost -> "cost"

/// The kinds of outcome.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module OutcomeKind =
    /// The time to death.
    let survival: OutcomeKind = OutcomeKind.Survival

    /// A continuous or binary outcome, with no follow-up times.
    let measured: OutcomeKind = OutcomeKind.Measured

    /// Quality-adjusted lifetime.
    let quality: OutcomeKind = OutcomeKind.Quality

    /// A cost, or any other amount that accrues over life.
    let cost: OutcomeKind = OutcomeKind.Cost
