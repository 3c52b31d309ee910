namespace TwoStage;

/// <summary>One estimate for one regime.</summary>
public sealed class EstimateRow : ResultRow
{
    internal EstimateRow(Engine.Results.EstimateRow row)
        : base(row) { }

    /// <summary>The regime's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The estimator's name.</summary>
    public string Estimator => Cell<string>("estimator");

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c>, <c>mean</c>, <c>change</c> or <c>area</c>.</summary>
    public string Estimand => Cell<string>("estimand");

    /// <summary>The time, visit or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Cell<double?>("at");

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Cell<double?>("estimate");

    /// <summary>The standard error.</summary>
    public double? StandardError => Cell<double?>("se");

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Cell<double?>("lower");

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Cell<double?>("upper");

    /// <summary>The standard deviation over the bootstrap replicates, if there were any.</summary>
    public double? BootstrapStandardError => Cell<double?>("bootstrap_se");

    /// <summary>For <c>efficient</c>: how many more patients the unadjusted estimator would have needed to be as precise.</summary>
    public double? ExtraPatients => Cell<double?>("extra_patients");

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
