namespace TwoStage;

/// <summary>How a mark test weights each death.</summary>
public enum RankWeight
{
    /// <summary>All alike.</summary>
    LogRank,

    /// <summary>By the number at risk, which favours early deaths.</summary>
    Gehan,
}

/// <summary>The choices in a test of marks.</summary>
public sealed record MarkTestOptions
{
    /// <summary>How each death is weighted.</summary>
    public RankWeight Weight { get; init; }

    /// <summary>
    /// The known amounts to add to the log times of each group after the first, which selects the test <c>phi</c>.
    /// If null they are estimated, and the test is <c>psi</c>.
    /// </summary>
    public IReadOnlyList<double>? Shifts
    {
        get;
        init => field = Frozen.Copy(value);
    }

    /// <summary>The confidence level for the estimated shifts.</summary>
    public double Level { get; init; } = 0.95;
}
