namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// A regime's curve. Point 0 is its start, and each later point holds from its time until the next point's.
[<Sealed>]
type StepCurve internal (regime: string, curve: Curve) =
    /// The regime's label.
    member _.Regime: string = regime

    /// The number of points.
    member _.Count: int = curve.Values.Length

    /// A point's time or, for quality and cost, its amount.
    member _.Time(point: int) : float = curve.Time point

    /// The chance of exceeding it.
    member _.Value(point: int) : float = curve.Values[point]

    /// The standard error of that chance.
    member _.StandardError(point: int) : float = curve.Errors[point]

    /// Whether the point lies between two fits of an estimator that needs one for each time, and so is approximate.
    member _.IsInterpolated(point: int) : bool = curve.IsInterpolated point

/// A line with limits, thin enough to draw.
[<Sealed>]
type Trace internal (trace: TwoStage.Engine.Trace) =
    /// What it shows.
    member _.Label: string = trace.Label

    /// Each point's time or amount.
    member _.X: IReadOnlyList<float> = Exported.list trace.X

    /// Each point's value.
    member _.Y: IReadOnlyList<float> = Exported.list trace.Y

    /// Each point's lower limit.
    member _.Lower: IReadOnlyList<float> = Exported.list trace.Lower

    /// Each point's upper limit.
    member _.Upper: IReadOnlyList<float> = Exported.list trace.Upper

    /// Up to sixty of the times at which patients were censored.
    member _.Censorings: IReadOnlyList<float> = Exported.list trace.Marks
