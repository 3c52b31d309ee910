using static TwoStage.Engine.Planning.PrognosisModule;

namespace TwoStage.Planning;

/// <summary>How some patients of a planned trial fare. All those of one plan are of one kind.</summary>
public sealed class Prognosis
{
    private Prognosis(Engine.Planning.Prognosis core) => Core = core;

    internal Engine.Planning.Prognosis Core { get; }

    /// <summary>A lifetime. That of a class or an option counts from when the class takes over.</summary>
    public static Prognosis Survival(Duration lifetime) =>
        new(survival((lifetime ?? throw new ArgumentNullException(nameof(lifetime))).Core));

    /// <summary>A normal outcome.</summary>
    public static Prognosis Continuous(double mean, double standardDeviation) =>
        new(continuous(mean, standardDeviation));

    /// <summary>An outcome of 1, with a chance, or else 0.</summary>
    public static Prognosis Binary(double chance) => new(binary(chance));

    /// <summary>The prognosis in words, such as "survival is exponential with median 12".</summary>
    public override string ToString() => Core.ToString();
}
