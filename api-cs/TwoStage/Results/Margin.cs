using static TwoStage.Engine.MarginModule;

namespace TwoStage;

/// <summary>
/// How much worse than the reference a group may be and still count as non-inferior. A difference's margin is a positive
/// amount. A ratio's is the worst ratio that is acceptable.
/// </summary>
public sealed class Margin
{
    private Margin(Engine.Margin core) => Core = core;

    internal Engine.Margin Core { get; }

    /// <summary>On the difference in means, restricted means, or the chances of a binary outcome.</summary>
    public static Margin OfMean(double amount) => new(ofMean(amount));

    /// <summary>On the difference in survival at each of <see cref="AnalysisOptions.Times"/>.</summary>
    public static Margin OfSurvival(double amount) => new(ofSurvival(amount));

    /// <summary>On the ratio of means, as in 0.9 where higher is better.</summary>
    public static Margin OfRatio(double ratio) => new(ofRatio(ratio));

    /// <summary>On the odds ratio of a binary outcome.</summary>
    public static Margin OfOddsRatio(double ratio) => new(ofOddsRatio(ratio));

    /// <summary>On the hazard ratio, as in 1.3.</summary>
    public static Margin OfHazardRatio(double ratio) => new(ofHazardRatio(ratio));
}
