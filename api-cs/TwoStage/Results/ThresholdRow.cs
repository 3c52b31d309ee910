using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The difference in mean quality-adjusted time at one point of a grid of utilities.</summary>
public sealed class ThresholdRow
{
    private readonly Engine.Results.ThresholdRow row;

    internal ThresholdRow(Engine.Results.ThresholdRow row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The regime that it is compared with.</summary>
    public string Versus => row.Versus;

    /// <summary>The utility of each of <see cref="Analysis.ThresholdStates"/>.</summary>
    public IReadOnlyList<double> Utilities => row.Utilities;

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Number(row.Estimate.Value);

    /// <summary>The standard error.</summary>
    public double? StandardError => Number(row.Estimate.StandardError);

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Number(row.Estimate.Lower);

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Number(row.Estimate.Upper);
}
