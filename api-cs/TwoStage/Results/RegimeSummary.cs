namespace TwoStage;

/// <summary>How evenly a regime's weight is spread over its patients.</summary>
public sealed class RegimeSummary : ResultRow
{
    internal RegimeSummary(Engine.Results.RegimeSummary row)
        : base(row) { }

    /// <summary>The regime's label.</summary>
    public string Label => Cell<string>("group");

    /// <summary>The patients who never left the regime.</summary>
    public int Followers => Cell<int>("followers");

    /// <summary>The squared sum of the weights over the sum of their squares.</summary>
    public double EffectiveSize => Cell<double>("effective_size");

    /// <summary>The largest weight that the gates give a patient.</summary>
    public double LargestWeight => Cell<double>("largest_weight");

    /// <summary>The last time at which survival is estimated; null if there is no such limit.</summary>
    public double? FollowUpLimit => Cell<double?>("follow_up_limit");
}
