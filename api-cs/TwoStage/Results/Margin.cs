using System.Text.Json.Serialization;
using static TwoStage.Engine.MarginModule;

namespace TwoStage;

/// <summary>
/// How much worse than the reference a group may be and still count as non-inferior. A difference's margin is a positive
/// amount. A ratio's is the worst ratio that is acceptable.
/// </summary>
public sealed class Margin
{
    /// <summary>A margin from its properties, as JSON has them.</summary>
    /// <exception cref="TwoStageException">There is no such measure.</exception>
    [JsonConstructor]
    public Margin(string measure, double size)
    {
        (Measure, Size) = (measure, size);
        Core = measure switch
        {
            "mean" or "restricted-mean" => ofMean(size),
            "survival" => ofSurvival(size),
            "ratio" => ofRatio(size),
            "odds-ratio" => ofOddsRatio(size),
            "hazard-ratio" => ofHazardRatio(size),
            "incidence" => ofIncidence(size),
            "time-lost" => ofTimeLost(size),
            _ => throw Unclear(ToString()),
        };
    }

    /// <summary>What the margin is on: <c>mean</c>, <c>survival</c>, <c>ratio</c>, <c>odds-ratio</c>, <c>hazard-ratio</c>, <c>incidence</c> or <c>time-lost</c>.</summary>
    public string Measure { get; }

    /// <summary>The amount or the ratio.</summary>
    public double Size { get; }

    internal Engine.Margin Core { get; }

    /// <summary>On the difference in means, restricted means, or the chances of a binary outcome.</summary>
    public static Margin OfMean(double amount) => new("mean", amount);

    /// <summary>On the difference in survival at each of <see cref="AnalysisOptions.Times"/>.</summary>
    public static Margin OfSurvival(double amount) => new("survival", amount);

    /// <summary>On the ratio of means, as in 0.9 where higher is better.</summary>
    public static Margin OfRatio(double ratio) => new("ratio", ratio);

    /// <summary>On the odds ratio of a binary outcome.</summary>
    public static Margin OfOddsRatio(double ratio) => new("odds-ratio", ratio);

    /// <summary>On the hazard ratio, as in 1.3.</summary>
    public static Margin OfHazardRatio(double ratio) => new("hazard-ratio", ratio);

    /// <summary>On the difference in the incidence of the causes of interest at each of <see cref="AnalysisOptions.Times"/>. Less is better.</summary>
    public static Margin OfIncidence(double amount) => new("incidence", amount);

    /// <summary>On the difference in the time lost to the causes of interest. Less is better.</summary>
    public static Margin OfTimeLost(double amount) => new("time-lost", amount);

    /// <summary>The margin as it is typed, such as <c>hazard-ratio=1.3</c>.</summary>
    public override string ToString() => $"{Measure}={Bridge.Exact(Size)}";

    internal static TwoStageException Unclear(string typed) =>
        TwoStageException.ForSetting(
            "margin",
            typed,
            "say what the one margin is on, as in hazard-ratio=1.3, survival=0.1, mean=30, ratio=0.9, odds-ratio=0.7, incidence=0.1 or time-lost=30."
        );
}
