namespace TwoStage.Engine

/// The contrast that a margin is stated on.
[<RequireQualifiedAccess>]
type internal MarginScale =
    | Mean
    | Survival
    | Ratio
    | OddsRatio
    | HazardRatio
    | Incidence
    | TimeLost

    member scale.IsDifference: bool = not (scale.IsRatio || scale.IsOddsRatio || scale.IsHazardRatio)

    /// Whether it counts events, and so runs the other way from survival.
    member scale.CountsEvents: bool = scale.IsHazardRatio || scale.IsIncidence || scale.IsTimeLost

/// How much worse than the reference a group may be and still count as non-inferior. The kinds are in the `Margin` module.
[<NoComparison>]
type Margin = internal { On: MarginScale; Size: float }

/// Margins of non-inferiority. A difference's is a positive amount. A ratio's is the worst ratio that is acceptable.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Margin =
    /// On the difference in means, restricted means, or the chances of a binary outcome.
    let ofMean (amount: float) : Margin =
        { On = MarginScale.Mean; Size = amount }

    /// On the difference in survival at each time that is asked for.
    let ofSurvival (amount: float) : Margin =
        { On = MarginScale.Survival; Size = amount }

    /// On the ratio of means, as in 0.9 where higher is better.
    let ofRatio (ratio: float) : Margin =
        { On = MarginScale.Ratio; Size = ratio }

    /// On the odds ratio of a binary outcome.
    let ofOddsRatio (ratio: float) : Margin =
        { On = MarginScale.OddsRatio; Size = ratio }

    /// On the hazard ratio, as in 1.3.
    let ofHazardRatio (ratio: float) : Margin =
        { On = MarginScale.HazardRatio; Size = ratio }

    /// On the difference in the incidence of the causes of interest, at each time that is asked for. Less is better.
    let ofIncidence (amount: float) : Margin =
        { On = MarginScale.Incidence; Size = amount }

    /// On the difference in the time lost to the causes of interest. Less is better.
    let ofTimeLost (amount: float) : Margin =
        { On = MarginScale.TimeLost; Size = amount }
