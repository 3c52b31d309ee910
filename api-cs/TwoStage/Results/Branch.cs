using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The patients of an arm who took one option at one randomization or other decision, after one history and in one stratum.</summary>
public sealed class Branch
{
    private readonly Engine.Results.Branch row;

    internal Branch(Engine.Results.Branch row) => this.row = row;

    /// <summary>The arm and the earlier treatments, as in <c>A/B1</c>.</summary>
    public string History => row.History;

    /// <summary>The stratum, at a gate whose probabilities go by stratum.</summary>
    public string? Stratum => row.Stratum?.Value;

    /// <summary>The randomization or decision, in words.</summary>
    public string Gate => row.Gate;

    /// <summary>The treatment or decision.</summary>
    public string Option => row.Option;

    /// <summary>The number of patients.</summary>
    public int Patients => row.Patients;

    /// <summary>The probability that was used; null if it differs from patient to patient.</summary>
    public double? Probability => Number(row.Probability);
}
