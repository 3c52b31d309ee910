namespace TwoStage;

/// <summary>One group's one-sided test against the reference and a margin, at half of one minus the level.</summary>
public sealed class NonInferiorityRow : ResultRow
{
    private readonly Engine.Results.NonInferiorityRow row;

    internal NonInferiorityRow(Engine.Results.NonInferiorityRow row)
        : base(row) => this.row = row;

    /// <summary>The contrast that is tested.</summary>
    public ContrastRow Contrast => new(row.Contrast);

    /// <summary>The value of the contrast at which the group is just too much worse.</summary>
    public double Margin => Cell<double>("margin");

    /// <summary>Whether a higher contrast was taken to be the better one.</summary>
    public bool HigherIsBetter => row.HigherIsBetter;

    /// <summary>The contrast's confidence limit on that side.</summary>
    public double? Limit => Cell<double?>("limit");

    /// <summary>The one-sided p-value.</summary>
    public double? PValue => Cell<double?>("p");

    /// <summary>The same, allowing for all the groups that are tested.</summary>
    public double? AdjustedPValue => Cell<double?>("p_adjusted");

    /// <summary>Whether the adjusted p-value shows non-inferiority. False does not show inferiority.</summary>
    public bool IsNonInferior => row.IsNonInferior;
}
