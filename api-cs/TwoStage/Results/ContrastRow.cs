using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One regime set against another.</summary>
public sealed class ContrastRow
{
    private readonly Engine.ContrastRow row;

    internal ContrastRow(Engine.ContrastRow row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The regime that it is compared with.</summary>
    public string Versus => row.Versus;

    /// <summary><c>difference</c>, <c>ratio</c>, <c>cumulative-hazard-ratio</c> or <c>hazard-ratio</c>.</summary>
    public string Measure => row.Measure;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.Target.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.Target.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.Target.At);

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Number(row.Reading.Value);

    /// <summary>The standard error; for a hazard ratio, that of its log.</summary>
    public double? StandardError => Number(row.Reading.Error);

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Number(row.Reading.Lower);

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Number(row.Reading.Upper);

    /// <summary>The standard deviation over the bootstrap replicates, if there were any.</summary>
    public double? BootstrapStandardError => Number(row.Resampled);

    /// <summary>The two-sided p-value of no difference.</summary>
    public double? PValue => Number(row.P);

    /// <summary>The p-value that allows for all the pairs with this measure, estimator and estimand.</summary>
    public double? AdjustedPValue => Number(row.Adjusted);
}
