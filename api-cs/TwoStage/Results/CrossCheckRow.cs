namespace TwoStage;

/// <summary>
/// A contrast from the analysis that does without an assumption on which the data cast doubt. A report claims a difference
/// only if that analysis shows it too.
/// </summary>
public sealed class CrossCheckRow : ResultRow
{
    internal CrossCheckRow(Engine.Results.CrossCheckRow row)
        : base(row) => Contrast = new(row.Contrast);

    /// <summary><c>censoring-by-path</c>, <c>censoring-by-covariates</c>, <c>unlike-arms</c> or <c>clusters</c>.</summary>
    public string Doubt => Cell<string>("doubt");

    /// <summary>The contrast. Its horizon may be earlier than that of the analysis that was asked for.</summary>
    public ContrastRow Contrast { get; }
}
