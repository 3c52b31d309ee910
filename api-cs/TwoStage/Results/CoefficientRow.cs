namespace TwoStage;

/// <summary>One term of <see cref="Estimator.Regression"/>.</summary>
public sealed class CoefficientRow : ResultRow
{
    internal CoefficientRow(Engine.Results.CoefficientRow row)
        : base(row) { }

    /// <summary>A regime's label, or a covariate's name.</summary>
    public string Term => Cell<string>("term");

    /// <summary>What was regressed: <c>mean</c>, <c>area</c>, <c>cost</c> or <c>effect</c>.</summary>
    public string Estimand => Cell<string>("estimand");

    /// <summary>The time of the visit, or of the last one that counts; null without visits.</summary>
    public double? At => Cell<double?>("at");

    /// <summary>The regime's mean at the trial's mean covariates, or the covariate's slope.</summary>
    public double? Estimate => Cell<double?>("estimate");

    /// <summary>The standard error.</summary>
    public double? StandardError => Cell<double?>("se");

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Cell<double?>("lower");

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Cell<double?>("upper");

    /// <summary>The two-sided p-value against zero.</summary>
    public double? PValue => Cell<double?>("p");

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
