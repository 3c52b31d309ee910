using System.Text.Json.Serialization;
using static TwoStage.Engine.Planning.PowerAimModule;

namespace TwoStage.Planning;

/// <summary>What a trial is to show of its regimes, or of the groups that <see cref="TrialOptions.Compare"/> chooses.</summary>
public sealed class PowerAim
{
    /// <summary>An aim from its properties, as JSON has them: two groups, or a margin, or neither.</summary>
    [JsonConstructor]
    public PowerAim(IReadOnlyList<string>? groups, double? margin)
    {
        (Groups, Margin) = (Frozen.Copy(groups), margin);
        Core = (groups, margin) switch
        {
            (null, null) => allEqual,
            (null, { } size) => best(size),
            ([{ } first, { } second], null) => pair(first, second),
            _ => throw new ArgumentException("An aim has two groups, or a margin, or neither.", nameof(groups)),
        };
    }

    /// <summary>To reject that all the groups are equal.</summary>
    public static PowerAim AllEqual { get; } = new(null, null);

    /// <summary>The two groups of a <see cref="Pair"/>.</summary>
    public IReadOnlyList<string>? Groups { get; }

    /// <summary>The margin of <see cref="Best"/>.</summary>
    public double? Margin { get; }

    internal Engine.Planning.PowerAim Core { get; }

    /// <summary>To reject that two groups are equal, with no allowance for the other pairs.</summary>
    public static PowerAim Pair(string first, string second) =>
        new(
            [
                first ?? throw new ArgumentNullException(nameof(first)),
                second ?? throw new ArgumentNullException(nameof(second)),
            ],
            null
        );

    /// <summary>To drop from Hsu's set every group that is worse than the best by a margin or more.</summary>
    public static PowerAim Best(double margin) => new(null, margin);
}
