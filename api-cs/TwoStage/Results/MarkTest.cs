using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>Whether lifetime cost or utility differs between groups, once their survival is calibrated.</summary>
public sealed class MarkTest : Result
{
    private readonly Engine.MarkResult core;

    internal MarkTest(Trial trial, MarkTestOptions asked, Engine.MarkResult core)
        : base(trial.Warnings.Concat(Engine.RowsModule.warnings(core.Rows.Notes).Select(Warning.From)))
    {
        (Trial, Asked, this.core) = (trial, asked, core);
        Test = new TestRow(core.Rows.Tests.Head);
        Estimates = List(core.Rows.Estimates, row => new EstimateRow(row));
        Arms = List(Engine.Description.arms(trial.Core), row => new ArmSummary(row));
    }

    /// <summary>The trial that was tested.</summary>
    public Trial Trial { get; }

    /// <summary>The groups.</summary>
    public IReadOnlyList<ArmSummary> Arms { get; }

    /// <summary>The test.</summary>
    public TestRow Test { get; }

    /// <summary>For each group after the first, the estimated <c>log-time-shift</c>, and the <c>time-ratio</c> of its survival to the first's.</summary>
    public IReadOnlyList<EstimateRow> Estimates { get; }

    /// <summary>The group whose marks lie highest in the sample; null if there is no test.</summary>
    public string? HighestGroup => core.Extremes?.Value.Item1;

    /// <summary>The group whose marks lie lowest in the sample; null if there is no test.</summary>
    public string? LowestGroup => core.Extremes?.Value.Item2;

    internal MarkTestOptions Asked { get; }

    internal IReadOnlyList<Trace> CalibratedTraces() =>
        List(Engine.ShiftedCurves.curves(Asked.Level, core.Shifts, Trial.Core), Trace.From);

    /// <summary>Round times on the first group's scale, and each group's calibrated survival there.</summary>
    internal (double[] Times, double?[][] Survival) CalibratedTable()
    {
        var (times, survival) = Engine.ShiftedCurves.table(core.Shifts, Trial.Core);
        return (times, Array.ConvertAll(survival, group => Array.ConvertAll(group, Number)));
    }
}
