using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One regime set against another.</summary>
public sealed class ContrastRow
{
    private readonly Engine.Results.ContrastRow row;

    internal ContrastRow(Engine.Results.ContrastRow row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The regime that it is compared with.</summary>
    public string Versus => row.Versus;

    /// <summary><c>difference</c>, <c>ratio</c>, <c>cumulative-hazard-ratio</c>, <c>hazard-ratio</c> or <c>odds-ratio</c>.</summary>
    public string Measure => row.Measure;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.About.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.About.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.About.At);

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Number(row.Estimate.Value);

    /// <summary>The standard error; for a hazard ratio, that of its log.</summary>
    public double? StandardError => Number(row.Estimate.StandardError);

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Number(row.Estimate.Lower);

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Number(row.Estimate.Upper);

    /// <summary>The standard deviation over the bootstrap replicates, if there were any.</summary>
    public double? BootstrapStandardError => Number(row.BootstrapStandardError);

    /// <summary>The two-sided p-value of no difference.</summary>
    public double? PValue => Number(row.PValue);

    /// <summary>The p-value that allows for all the pairs with this measure, estimator and estimand.</summary>
    public double? AdjustedPValue => Number(row.AdjustedPValue);

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);

    internal Measure Kind => Kinds.Of<Measure>(Measure);
}
