namespace TwoStage.IO;

/// <summary>Which columns hold a third, fourth or fifth stage. Each is read only if it is named.</summary>
public sealed record StageHeaders
{
    /// <summary>The column of treatments.</summary>
    public string? Treatment { get; init; }

    /// <summary>The column of times at which they were assigned.</summary>
    public string? Time { get; init; }

    /// <summary>The column of classes that decide the options.</summary>
    public string? Tailoring { get; init; }

    /// <summary>The column of each patient's probability of their treatment.</summary>
    public string? ProbabilityColumn { get; init; }

    /// <summary>The columns of covariates that are known by this randomization.</summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = Frozen.Copy(value);
    } = [];
}
