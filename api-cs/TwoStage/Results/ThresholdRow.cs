namespace TwoStage;

/// <summary>The difference in mean quality-adjusted time at one point of a grid of utilities.</summary>
public sealed class ThresholdRow : ResultRow
{
    private readonly Engine.Results.ThresholdRow row;

    internal ThresholdRow(Engine.Results.ThresholdRow row)
        : base(row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The regime that it is compared with.</summary>
    public string Versus => Cell<string>("versus");

    /// <summary>The utility of each of <see cref="Analysis.ThresholdStates"/>.</summary>
    public IReadOnlyList<double> Utilities => row.Utilities;

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Cell<double?>("estimate");

    /// <summary>The standard error.</summary>
    public double? StandardError => Cell<double?>("se");

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Cell<double?>("lower");

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Cell<double?>("upper");
}
