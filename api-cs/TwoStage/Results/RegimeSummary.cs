using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>How evenly a regime's weight is spread over its patients.</summary>
public sealed class RegimeSummary
{
    private readonly Engine.Results.RegimeSummary row;

    internal RegimeSummary(Engine.Results.RegimeSummary row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Label => row.Label;

    /// <summary>The patients who never left the regime.</summary>
    public int Followers => row.Followers;

    /// <summary>The squared sum of the weights over the sum of their squares.</summary>
    public double EffectiveSize => row.EffectiveSize;

    /// <summary>The largest weight that the gates give a patient.</summary>
    public double LargestWeight => row.LargestWeight;

    /// <summary>The last time at which survival is estimated; null if there is no such limit.</summary>
    public double? FollowUpLimit => Number(row.FollowUpEnd);
}
