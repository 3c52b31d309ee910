namespace TwoStage;

/// <summary>The patients of an arm who took one option at one randomization or other decision, after one history and in one stratum.</summary>
public sealed class Branch : ResultRow
{
    internal Branch(Engine.Results.Branch row)
        : base(row) { }

    /// <summary>The arm and the earlier treatments, as in <c>A/B1</c>.</summary>
    public string History => Cell<string>("history");

    /// <summary>The stratum, at a gate whose probabilities go by stratum.</summary>
    public string? Stratum => Cell<string?>("stratum");

    /// <summary>The randomization or decision, in words.</summary>
    public string Gate => Cell<string>("gate");

    /// <summary>The treatment or decision.</summary>
    public string Option => Cell<string>("option");

    /// <summary>The number of patients.</summary>
    public int Patients => Cell<int>("patients");

    /// <summary>The probability that was used; null if it differs from patient to patient.</summary>
    public double? Probability => Cell<double?>("probability");
}
