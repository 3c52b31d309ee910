using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One estimate for one regime.</summary>
public sealed class EstimateRow
{
    private readonly Engine.Results.EstimateRow row;

    internal EstimateRow(Engine.Results.EstimateRow row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.About.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.About.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.About.At);

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Number(row.Estimate.Value);

    /// <summary>The standard error.</summary>
    public double? StandardError => Number(row.Estimate.StandardError);

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Number(row.Estimate.Lower);

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Number(row.Estimate.Upper);

    /// <summary>The standard deviation over the bootstrap replicates, if there were any.</summary>
    public double? BootstrapStandardError => Number(row.BootstrapStandardError);

    /// <summary>For <c>efficient</c>: how many more patients the unadjusted estimator would have needed to be as precise.</summary>
    public double? ExtraPatients => Number(row.ExtraPatients);

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
