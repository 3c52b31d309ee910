using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One group's one-sided test against the reference and a margin, at half of one minus the level.</summary>
public sealed class NonInferiorityRow
{
    private readonly Engine.Results.NonInferiorityRow row;

    internal NonInferiorityRow(Engine.Results.NonInferiorityRow row) => this.row = row;

    /// <summary>The contrast that is tested.</summary>
    public ContrastRow Contrast => new(row.Contrast);

    /// <summary>The value of the contrast at which the group is just too much worse.</summary>
    public double Margin => row.Margin;

    /// <summary>The contrast's confidence limit on that side.</summary>
    public double? Limit => Number(row.Limit);

    /// <summary>The one-sided p-value.</summary>
    public double? PValue => Number(row.PValue);

    /// <summary>The same, allowing for all the groups that are tested.</summary>
    public double? AdjustedPValue => Number(row.AdjustedPValue);

    /// <summary>Whether the adjusted p-value shows non-inferiority. False does not show inferiority.</summary>
    public bool IsNonInferior => row.IsNonInferior;
}
