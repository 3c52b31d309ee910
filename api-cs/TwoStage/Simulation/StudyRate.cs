using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>How often a test rejected at one minus the confidence level, or a band or best set held the truth.</summary>
public sealed class StudyRate
{
    private readonly Engine.Results.StudyRate row;

    internal StudyRate(Engine.Results.StudyRate row) => this.row = row;

    /// <summary>A test's name, <c>max-z</c> for the adjusted differences, <c>band</c> or <c>best-set</c>.</summary>
    public string Test => row.Test;

    /// <summary>A test's hypothesis; <c>true-pairs</c> for the family-wise error; <c>covers</c> for a band or set.</summary>
    public string Hypothesis => row.Hypothesis;

    /// <summary>The estimator's name.</summary>
    public string? Estimator => row.Estimator?.Value;

    /// <summary>What is compared.</summary>
    public string? Estimand => row.About?.Value.Estimand;

    /// <summary>The time, threshold or horizon.</summary>
    public double? At => Number(row.About?.Value.At);

    /// <summary>The weight of a mark test.</summary>
    public string? Weight => row.Weight?.Value;

    /// <summary>The regime of a band.</summary>
    public string? Group => row.Group?.Value;

    /// <summary>The regime that is subtracted, in the band of a difference.</summary>
    public string? Versus => row.Versus?.Value;

    /// <summary>The share of the replicates that gave a result.</summary>
    public double? Rate => Number(row.Rate.Value);

    /// <summary>The Monte Carlo standard error of <see cref="Rate"/>.</summary>
    public double? RateError => Number(row.Rate.Error);

    /// <summary>The number of replicates that gave none.</summary>
    public int Failures => row.Failures;

    internal Quantity? Quantity => Estimand is null ? null : Kinds.Of<Quantity>(Estimand);

    internal Hypothesis Kind => Kinds.Of<Hypothesis>(Hypothesis);
}
