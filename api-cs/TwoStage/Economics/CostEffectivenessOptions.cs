namespace TwoStage;

/// <summary>The choices in a cost-effectiveness analysis. Whatever is left out is chosen to suit the trial.</summary>
public sealed record CostEffectivenessOptions
{
    /// <summary>What one unit of effect is worth; a few round amounts if empty.</summary>
    public IReadOnlyList<double> Willingness
    {
        get;
        init => field = Frozen.Copy(value);
    } = [];

    /// <summary>The estimator of both cost and effect. It must give a mean.</summary>
    public Estimator? Estimator { get; init; }

    /// <summary>The time up to which both are counted, in the unit of the times.</summary>
    public double? Horizon { get; init; }

    /// <summary>The confidence level.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The group that every other is set against. Without one, all pairs are compared.</summary>
    public string? Reference { get; init; }

    internal AnalysisOptions ToAnalysis() =>
        new()
        {
            Estimators = Estimator is null ? null : [Estimator],
            Horizon = Horizon,
            Level = Level,
            Reference = Reference,
        };
}
