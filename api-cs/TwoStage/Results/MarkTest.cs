using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>Whether lifetime cost or utility differs between groups, once their survival is calibrated.</summary>
public sealed class MarkTest : Result
{
    private readonly Engine.Results.MarkTestResult core;

    internal MarkTest(Trial trial, MarkTestOptions asked, Engine.Results.MarkTestResult core)
        : base(trial.Warnings.Concat(core.Warnings.Select(Warning.From)))
    {
        (Trial, Asked, this.core) = (trial, asked, core);
        Test = new TestRow(core.Test);
        Estimates = List(core.Estimates, row => new EstimateRow(row));
        Arms = List(core.Arms, row => new ArmSummary(row));
    }

    /// <summary>The trial that was tested.</summary>
    public Trial Trial { get; }

    /// <summary>The groups.</summary>
    public IReadOnlyList<ArmSummary> Arms { get; }

    /// <summary>The clusters; null if the patients are independent.</summary>
    public ClusterSummary? Clusters => core.Clusters is { } row ? new(row.Value) : null;

    /// <summary>The test.</summary>
    public TestRow Test { get; }

    /// <summary>For each group after the first, the estimated <c>log-time-shift</c>, and the <c>time-ratio</c> of its survival to the first's.</summary>
    public IReadOnlyList<EstimateRow> Estimates { get; }

    /// <summary>The group whose marks lie highest in the sample; null if there is no test.</summary>
    public string? HighestGroup => core.HighestGroup?.Value;

    /// <summary>The group whose marks lie lowest in the sample; null if there is no test.</summary>
    public string? LowestGroup => core.LowestGroup?.Value;

    internal MarkTestOptions Asked { get; }

    internal bool ShowsDifference => core.ShowsDifference;

    internal IReadOnlyList<Trace> CalibratedTraces() => List(core.ShiftedCurves(), Trace.From);

    internal IReadOnlyList<Trace> MarkTraces() => List(core.ShiftedMarks(), Trace.From);

    /// <summary>Round times on the first group's scale, and each group's calibrated survival there.</summary>
    internal (double[] Times, double?[][] Survival) CalibratedTable()
    {
        var (times, survival) = core.ShiftedSurvival();
        return (times, Array.ConvertAll(survival, group => Array.ConvertAll(group, Number)));
    }

    private protected override IEnumerable<ResultTable> MakeTables(bool curves) =>
        core.Tables().Select(ResultTable.From);
}
