namespace TwoStage;

/// <summary>Wald's test of several estimates at once, calibrated for the trial's size as their own p-values are.</summary>
public sealed class JointTestResult
{
    private readonly Engine.JointTest core;

    internal JointTestResult(Engine.JointTest core) => this.core = core;

    /// <summary>The chi-square statistic; null if an estimate does not exist, or they have no variance.</summary>
    public double? Statistic => Bridge.Number(core.Statistic);

    /// <summary>The number of linearly independent comparisons.</summary>
    public int? DegreesOfFreedom => core.DegreesOfFreedom?.Value;

    /// <summary>Null without a statistic, or if an estimate rests on too few patients for any test.</summary>
    public double? PValue => Bridge.Number(core.PValue);

    /// <summary>The statistic, its degrees of freedom and its p-value.</summary>
    public override string ToString() => core.ToString();
}
