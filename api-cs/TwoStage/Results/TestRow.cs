using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One test of a hypothesis.</summary>
public sealed class TestRow
{
    private readonly Engine.Results.TestRow row;

    internal TestRow(Engine.Results.TestRow row) => this.row = row;

    /// <summary><c>wald</c>, <c>log-rank</c>, <c>robust-log-rank</c>, <c>adjusted-log-rank</c>, <c>phi</c> or <c>psi</c>.</summary>
    public string Test => row.Test;

    /// <summary><c>all-equal</c>, <c>first-stage</c>, <c>second-stage</c>, <c>pair</c> or <c>interaction</c>.</summary>
    public string Hypothesis => row.Hypothesis;

    /// <summary>The estimator behind a Wald test.</summary>
    public string? Estimator => row.About?.Value.Estimator;

    /// <summary>What a Wald test compares.</summary>
    public string? Estimand => row.About?.Value.Estimand;

    /// <summary>The time, threshold or horizon of a Wald test.</summary>
    public double? At => Number(row.About?.Value.At);

    /// <summary>The weight of a mark test: <c>log-rank</c> or <c>gehan</c>.</summary>
    public string? Weight => row.Weight?.Value;

    /// <summary>One regime of a pair.</summary>
    public string? Group => row.Pair?.Value.Item1;

    /// <summary>The other regime of the pair.</summary>
    public string? Versus => row.Pair?.Value.Item2;

    /// <summary>A chi-square statistic, or for <c>phi</c> with two groups a signed normal one; null if there is no test.</summary>
    public double? Statistic => Number(row.Statistic);

    /// <summary>The degrees of freedom of a chi-square statistic.</summary>
    public int? DegreesOfFreedom => row.DegreesOfFreedom?.Value;

    /// <summary>The p-value.</summary>
    public double? PValue => Number(row.PValue);

    /// <summary>For a test of all the regimes, the exact p-value from drawing the assignments again, if that was asked for.</summary>
    public double? RandomizationPValue => Number(row.RandomizationPValue);

    internal Quantity? Quantity => Estimand is null ? null : Kinds.Of<Quantity>(Estimand);

    internal Hypothesis Kind => Kinds.Of<Hypothesis>(Hypothesis);
}
