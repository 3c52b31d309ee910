namespace TwoStage;

/// <summary>How the fitted chance of one group is spread among the patients of a group.</summary>
public sealed class OverlapRow : ResultRow
{
    private readonly Engine.Results.OverlapRow row;

    internal OverlapRow(Engine.Results.OverlapRow row)
        : base(row) => this.row = row;

    /// <summary>The group whose chance it is.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The group that the patients are in.</summary>
    public string Among => Cell<string>("among");

    /// <summary>The least chance, the three quartiles, and the greatest.</summary>
    public IReadOnlyList<double> Summary => row.Summary;

    /// <summary>The share of the patients in each twentieth of the range from 0 to 1.</summary>
    public IReadOnlyList<double> Shares => row.Shares;
}
