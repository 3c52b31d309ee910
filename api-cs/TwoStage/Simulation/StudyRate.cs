namespace TwoStage;

/// <summary>How often a test rejected at one minus the confidence level, or a band or best set held the truth.</summary>
public sealed class StudyRate : ResultRow
{
    private readonly Engine.Results.StudyRate row;

    internal StudyRate(Engine.Results.StudyRate row)
        : base(row) => this.row = row;

    /// <summary>A test's name, <c>max-z</c> for the adjusted differences, <c>band</c> or <c>best-set</c>.</summary>
    public string Test => Cell<string>("test");

    /// <summary>A test's hypothesis; <c>true-pairs</c> for the family-wise error; <c>covers</c> for a band or set.</summary>
    public string Hypothesis => Cell<string>("hypothesis");

    /// <summary>The estimator's name.</summary>
    public string? Estimator => Cell<string?>("estimator");

    /// <summary>What is compared.</summary>
    public string? Estimand => Cell<string?>("estimand");

    /// <summary>The time, threshold or horizon.</summary>
    public double? At => Cell<double?>("at");

    /// <summary>The weight of a mark test.</summary>
    public string? Weight => Cell<string?>("weight");

    /// <summary>The regime of a band.</summary>
    public string? Group => Cell<string?>("group");

    /// <summary>The regime that is subtracted, in the band of a difference.</summary>
    public string? Versus => Cell<string?>("versus");

    /// <summary>The share of the replicates that gave a result.</summary>
    public double? Rate => Cell<double?>("rate");

    /// <summary>The Monte Carlo standard error of <see cref="Rate"/>.</summary>
    public double? RateError => Cell<double?>("rate_mcse");

    /// <summary>The number of replicates that gave none.</summary>
    public int Failures => Cell<int>("failures");

    internal bool? HypothesisIsTrue => row.HypothesisIsTrue?.Value;

    internal bool IsTooHigh => row.IsTooHigh;

    internal Quantity? Quantity => Estimand is null ? null : Kinds.Of<Quantity>(Estimand);

    internal Hypothesis Kind => Kinds.Of<Hypothesis>(Hypothesis);
}
