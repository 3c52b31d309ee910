namespace TwoStage;

/// <summary>The mean time that a regime spends in a state, up to the horizon.</summary>
public sealed class StateTime : ResultRow
{
    internal StateTime(Engine.Results.StateTime row)
        : base(row) { }

    /// <summary>The regime's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The state.</summary>
    public string State => Cell<string>("state");

    /// <summary>The state's utility.</summary>
    public double Utility => Cell<double>("utility");

    /// <summary>The estimate; null if it does not exist, and a warning then says why.</summary>
    public double? Estimate => Cell<double?>("estimate");

    /// <summary>The standard error.</summary>
    public double? StandardError => Cell<double?>("se");

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Cell<double?>("lower");

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Cell<double?>("upper");
}
