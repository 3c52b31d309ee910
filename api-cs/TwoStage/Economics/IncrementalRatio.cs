using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One regime's extra cost for each extra unit of effect over another's, with Fieller's confidence set.</summary>
public sealed class IncrementalRatio
{
    private readonly Engine.Results.IncrementalRatio row;

    internal IncrementalRatio(Engine.Results.IncrementalRatio row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The regime that it is compared with.</summary>
    public string Versus => row.Versus;

    /// <summary>Its cost less the other's.</summary>
    public double ExtraCost => row.ExtraCost;

    /// <summary>Its effect less the other's.</summary>
    public double ExtraEffect => row.ExtraEffect;

    /// <summary>The extra cost over the extra effect; null if the effects are equal. Its sign means nothing without the <see cref="Quadrant"/>.</summary>
    public double? Value => Number(row.Value);

    /// <summary>The quadrant in words, such as <c>more costly and more effective</c>.</summary>
    public string Quadrant => row.Quadrant;

    /// <summary><c>interval</c>, <c>two-rays</c>, <c>whole-line</c> or, where the effects are equal for certain, <c>undefined</c>.</summary>
    public string Shape => row.Shape;

    /// <summary>The lower limit, if the set is an interval.</summary>
    public double? Lower => row.Interval?.Value.Item1;

    /// <summary>The upper limit, if the set is an interval.</summary>
    public double? Upper => row.Interval?.Value.Item2;

    /// <summary>If the set is two rays, where the values that the data rule out begin.</summary>
    public double? ExcludedFrom => row.Excluded?.Value.Item1;

    /// <summary>If the set is two rays, where those values end.</summary>
    public double? ExcludedTo => row.Excluded?.Value.Item2;

    /// <summary>Points around the ellipse that holds the true extra effect and cost at a confidence level.</summary>
    public IReadOnlyList<(double Effect, double Cost)> Ellipse(double level) =>
        List(row.Ellipse(level), point => point.ToValueTuple());
}
