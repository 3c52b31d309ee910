namespace TwoStage;

/// <summary>A way to compare regimes that was written in F# against the engine, such as a win ratio or a weighted log-rank test.</summary>
public sealed class CustomStatistic
{
    private CustomStatistic(Engine.Statistic core) => Core = core;

    /// <summary>The name shown in results: as the estimator of a contrast, or as the name of a test.</summary>
    public string Name => Core.Name;

    internal Engine.Statistic Core { get; }

    internal string Description => Core.Description;

    /// <summary>A statistic for <see cref="AnalysisOptions.Statistics"/>.</summary>
    public static CustomStatistic FromEngine(Engine.Statistic statistic) =>
        new(statistic ?? throw new ArgumentNullException(nameof(statistic)));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
