namespace TwoStage;

/// <summary>What an analysis, a mark test, a study or a sizing gives. <c>TwoStage.IO</c> writes any of them as text, JSON, CSV or a report.</summary>
public abstract class Result
{
    private protected Result(IEnumerable<Warning> warnings) => Warnings = Bridge.List(warnings, warning => warning);

    /// <summary>Cautions, and the reason for every number that is absent.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The doubts that the warnings raise about a conclusion, with the gravest first.</summary>
    internal IReadOnlyList<string> Doubts => Engine.Results.Doubts.raisedBy(Warnings.Select(warning => warning.Code));

    /// <summary>All the results but the warnings, as the flat tables that JSON and CSV hold.</summary>
    /// <param name="curves">Whether to add every step of every curve.</param>
    public IReadOnlyList<ResultTable> Tables(bool curves = false) => Bridge.List(MakeTables(curves), table => table);

    private protected abstract IEnumerable<ResultTable> MakeTables(bool curves);
}
