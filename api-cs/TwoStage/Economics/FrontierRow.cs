namespace TwoStage;

/// <summary>Where one regime stands against the frontier, by the estimates alone.</summary>
public sealed class FrontierRow : ResultRow
{
    private readonly Engine.Results.FrontierRow row;

    internal FrontierRow(Engine.Results.FrontierRow row)
        : base(row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary>Its mean cost.</summary>
    public double Cost => Cell<double>("cost");

    /// <summary>Its mean effect.</summary>
    public double Effect => Cell<double>("effect");

    /// <summary><c>frontier</c>, <c>dominated</c> or <c>extendedly-dominated</c>.</summary>
    public string Status => Cell<string>("status");

    /// <summary>The regime that dominates it, or the two whose mixture does; empty on the frontier.</summary>
    public IReadOnlyList<string> DominatedBy => row.DominatedBy;

    /// <summary>On the frontier, its ratio against the next cheaper regime there.</summary>
    public IncrementalRatio? Step => row.Step is { } step ? new(step.Value) : null;
}
