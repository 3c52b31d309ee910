using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The mean time that a regime spends in a state, up to the horizon.</summary>
public sealed class StateTime
{
    private readonly Engine.Results.StateTime row;

    internal StateTime(Engine.Results.StateTime row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The state.</summary>
    public string State => row.State;

    /// <summary>The state's utility.</summary>
    public double Utility => row.Utility;

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Number(row.Estimate.Value);

    /// <summary>The standard error.</summary>
    public double? StandardError => Number(row.Estimate.StandardError);

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Number(row.Estimate.Lower);

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Number(row.Estimate.Upper);
}
