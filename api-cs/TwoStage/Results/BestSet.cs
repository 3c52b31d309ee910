using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The regimes that cannot be told from the best, by Hsu's method.</summary>
public sealed class BestSet
{
    private readonly Engine.Results.BestSet row;

    internal BestSet(Engine.Results.BestSet row) => this.row = row;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.About.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.About.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.About.At);

    /// <summary>Their labels.</summary>
    public IReadOnlyList<string> Groups => row.Groups;

    /// <summary>What they are judged by, and their labels.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Estimator} {Estimand}{(At is null ? "" : " at ")}{At:G6}: {string.Join(", ", Groups)}"
        );
}
