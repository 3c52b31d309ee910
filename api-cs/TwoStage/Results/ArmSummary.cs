using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The patients who had one first treatment.</summary>
public sealed class ArmSummary : ResultRow
{
    private readonly Engine.Results.ArmSummary row;

    internal ArmSummary(Engine.Results.ArmSummary row)
        : base(row) => this.row = row;

    /// <summary>The first treatment.</summary>
    public string Label => Cell<string>("group");

    /// <summary>The number of patients.</summary>
    public int Patients => Cell<int>("patients");

    /// <summary>The number of clusters that hold them; null if the patients are independent.</summary>
    public int? Clusters => row.Clusters?.Value;

    /// <summary>The number of events of any cause.</summary>
    public int Deaths => Cell<int>("deaths");

    /// <summary>The number who had the event of interest.</summary>
    public int Events => Cell<int>("events");

    /// <summary>The number who had an event that competes with it.</summary>
    public int CompetingEvents => Cell<int>("competing_events");

    /// <summary>The median of the reverse Kaplan-Meier curve; null if it is not reached, or the outcome has no times.</summary>
    public double? MedianFollowUp => Cell<double?>("median_follow_up");

    /// <summary>The patients who reached no consent decision or further randomization.</summary>
    public int PatientsWithoutGate => row.PatientsWithoutGate;

    /// <summary>What the others chose or were assigned.</summary>
    public IReadOnlyList<Branch> Branches => List(row.Branches, branch => new Branch(branch));
}
