namespace TwoStage;

/// <summary>What an analysis, a mark test, a study or a sizing gives. <c>TwoStage.IO</c> writes any of them as text, JSON, CSV or a report.</summary>
public abstract class Result
{
    private protected Result(IEnumerable<Warning> warnings) => Warnings = Bridge.List(warnings, warning => warning);

    /// <summary>Cautions, and the reason for every number that is absent.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}
