using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One regime's extra cost for each extra unit of effect over another's, with Fieller's confidence set.</summary>
public sealed class IncrementalRatio : ResultRow
{
    private readonly Engine.Results.IncrementalRatio row;

    internal IncrementalRatio(Engine.Results.IncrementalRatio row)
        : base(row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The regime that it is compared with.</summary>
    public string Versus => Cell<string>("versus");

    /// <summary>Its cost less the other's.</summary>
    public double ExtraCost => Cell<double>("extra_cost");

    /// <summary>Its effect less the other's.</summary>
    public double ExtraEffect => Cell<double>("extra_effect");

    /// <summary>The extra cost over the extra effect; null if the effects are equal. Its sign means nothing without the <see cref="Quadrant"/>.</summary>
    public double? Value => Cell<double?>("estimate");

    /// <summary>The quadrant in words, such as <c>more costly and more effective</c>.</summary>
    public string Quadrant => Cell<string>("quadrant");

    /// <summary><c>interval</c>, <c>two-rays</c>, <c>whole-line</c> or, where the effects are equal for certain, <c>undefined</c>.</summary>
    public string Shape => Cell<string>("shape");

    /// <summary>The lower limit, if the set is an interval.</summary>
    public double? Lower => Cell<double?>("lower");

    /// <summary>The upper limit, if the set is an interval.</summary>
    public double? Upper => Cell<double?>("upper");

    /// <summary>If the set is two rays, where the values that the data rule out begin.</summary>
    public double? ExcludedFrom => Cell<double?>("excluded_from");

    /// <summary>If the set is two rays, where those values end.</summary>
    public double? ExcludedTo => Cell<double?>("excluded_to");

    /// <summary>Points around the ellipse that holds the true extra effect and cost at a confidence level.</summary>
    public IReadOnlyList<(double Effect, double Cost)> Ellipse(double level) =>
        List(row.Ellipse(level), point => point.ToValueTuple());
}
