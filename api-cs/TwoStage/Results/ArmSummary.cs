using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The patients who had one first treatment.</summary>
public sealed class ArmSummary
{
    private readonly Engine.Results.ArmSummary row;

    internal ArmSummary(Engine.Results.ArmSummary row) => this.row = row;

    /// <summary>The first treatment.</summary>
    public string Label => row.Label;

    /// <summary>The number of patients.</summary>
    public int Patients => row.Patients;

    /// <summary>The number of deaths.</summary>
    public int Deaths => row.Deaths;

    /// <summary>The median of the reverse Kaplan-Meier curve; null if it is not reached, or the outcome has no times.</summary>
    public double? MedianFollowUp => Number(row.MedianFollowUp);

    /// <summary>The patients who reached no consent decision or further randomization.</summary>
    public int PatientsWithoutGate => row.PatientsWithoutGate;

    /// <summary>What the others chose or were assigned.</summary>
    public IReadOnlyList<Branch> Branches => List(row.Branches, branch => new Branch(branch));
}
