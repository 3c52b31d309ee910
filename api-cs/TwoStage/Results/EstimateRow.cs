using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One estimate for one regime.</summary>
public sealed class EstimateRow
{
    private readonly Engine.EstimateRow row;

    internal EstimateRow(Engine.EstimateRow row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.Target.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.Target.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.Target.At);

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Number(row.Reading.Value);

    /// <summary>The standard error.</summary>
    public double? StandardError => Number(row.Reading.Error);

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Number(row.Reading.Lower);

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Number(row.Reading.Upper);

    /// <summary>The standard deviation over the bootstrap replicates, if there were any.</summary>
    public double? BootstrapStandardError => Number(row.Resampled);

    /// <summary>For <c>efficient</c>: how many more patients the unadjusted estimator would have needed to be as precise.</summary>
    public double? ExtraPatients => Number(row.ExtraPatients);
}
