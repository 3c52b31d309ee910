using System.Text.Json.Serialization;
using static TwoStage.Engine.Planning.PrognosisModule;

namespace TwoStage.Planning;

/// <summary>How some patients of a planned trial fare. All those of one plan are of one kind.</summary>
public sealed class Prognosis
{
    /// <summary>A prognosis from its properties, as JSON has them: a lifetime, or a mean with its standard deviation, or a chance.</summary>
    [JsonConstructor]
    public Prognosis(Duration? lifetime, double? mean, double? standardDeviation, double? chance)
    {
        (Lifetime, Mean, StandardDeviation, Chance) = (lifetime, mean, standardDeviation, chance);
        Core = (lifetime, mean, standardDeviation, chance) switch
        {
            (not null, null, null, null) => survival(lifetime.Core),
            (null, { } centre, { } spread, null) => continuous(centre, spread),
            (null, null, null, { } share) => binary(share),
            _ => throw new ArgumentException(
                "Give a lifetime, or a mean and its standard deviation, or a chance.",
                nameof(lifetime)
            ),
        };
    }

    /// <summary>The lifetime, for survival.</summary>
    public Duration? Lifetime { get; }

    /// <summary>The mean of a normal outcome.</summary>
    public double? Mean { get; }

    /// <summary>Its standard deviation.</summary>
    public double? StandardDeviation { get; }

    /// <summary>The chance that a binary outcome is 1.</summary>
    public double? Chance { get; }

    internal Engine.Planning.Prognosis Core { get; }

    /// <summary>A lifetime. That of a class or an option counts from when the class takes over.</summary>
    public static Prognosis Survival(Duration lifetime) =>
        new(lifetime ?? throw new ArgumentNullException(nameof(lifetime)), null, null, null);

    /// <summary>A normal outcome.</summary>
    public static Prognosis Continuous(double mean, double standardDeviation) =>
        new(null, mean, standardDeviation, null);

    /// <summary>An outcome of 1, with a chance, or else 0.</summary>
    public static Prognosis Binary(double chance) => new(null, null, null, chance);

    /// <summary>The prognosis in words, such as "survival is exponential with median 12".</summary>
    public override string ToString() => Core.ToString();
}
