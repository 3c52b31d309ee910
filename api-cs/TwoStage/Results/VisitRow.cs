namespace TwoStage;

/// <summary>How many of an arm's patients had one measurement at one visit.</summary>
public sealed class VisitRow : ResultRow
{
    internal VisitRow(Engine.Results.VisitRow row)
        : base(row) { }

    /// <summary>The arm.</summary>
    public string Group => Cell<string>("group");

    /// <summary><c>outcome</c>, <c>utility</c>, <c>effect</c> or <c>cost</c>.</summary>
    public string Measurement => Cell<string>("measurement");

    /// <summary>The time of the visit; null for a total.</summary>
    public double? At => Cell<double?>("at");

    /// <summary>The patients in the arm.</summary>
    public int Patients => Cell<int>("patients");

    /// <summary>Those who had the measurement.</summary>
    public int Seen => Cell<int>("seen");

    /// <summary>Those who lacked it and were seen later.</summary>
    public int Missed => Cell<int>("missed");

    /// <summary>Those who lacked it and were not seen again.</summary>
    public int Left => Cell<int>("left");

    /// <summary>Those who had died, and count as 0.</summary>
    public int Dead => Cell<int>("dead");
}
