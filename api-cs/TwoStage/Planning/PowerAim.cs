using static TwoStage.Engine.Planning.PowerAimModule;

namespace TwoStage.Planning;

/// <summary>What a trial is to show of its regimes, or of the groups that <see cref="TrialOptions.Compare"/> chooses.</summary>
public sealed class PowerAim
{
    private PowerAim(Engine.Planning.PowerAim core, double? margin = null) => (Core, Margin) = (core, margin);

    /// <summary>To reject that all the groups are equal.</summary>
    public static PowerAim AllEqual { get; } = new(allEqual);

    internal Engine.Planning.PowerAim Core { get; }

    internal double? Margin { get; }

    /// <summary>To reject that two groups are equal, with no allowance for the other pairs.</summary>
    public static PowerAim Pair(string first, string second) =>
        new(
            pair(
                first ?? throw new ArgumentNullException(nameof(first)),
                second ?? throw new ArgumentNullException(nameof(second))
            )
        );

    /// <summary>To drop from Hsu's set every group that is worse than the best by a margin or more.</summary>
    public static PowerAim Best(double margin) => new(best(margin), margin);
}
