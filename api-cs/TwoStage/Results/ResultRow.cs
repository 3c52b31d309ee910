namespace TwoStage;

/// <summary>A row of results. Its properties are the fields of its table in JSON and CSV, under names that suit C#.</summary>
public abstract class ResultRow
{
    private readonly Engine.Results.TableRow row;

    private protected ResultRow(Engine.Results.TableRow row) => this.row = row;

    /// <summary>Each field that has a value, as in <c>group = A, estimate = 0.5</c>, the same in every culture.</summary>
    public override string ToString() => row.ToString();

    private protected T Cell<T>(string field) => (T)row[field];
}
