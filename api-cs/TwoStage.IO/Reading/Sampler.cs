using System.Globalization;

namespace TwoStage.IO;

/// <summary>
/// Keeps the cells of the columns that only the checks of the design read. In a long or wide file it keeps an even
/// sample of the rows, and halves the share kept whenever there are too many, so its cost is bounded.
/// </summary>
internal sealed class Sampler(IEnumerable<(string Name, int Index)> wanted)
{
    /// <summary>Longer cells are notes, and only their start is needed to tell them apart.</summary>
    private const int MostChars = 60;
    private readonly (string Name, int Index)[] columns = [.. wanted];
    private readonly List<(int Row, string?[] Cells)> kept = [];
    private double share = 1;

    /// <summary>A hundred thousand cells, but every row of a trial of usual size unless it has thousands of columns.</summary>
    private int MostRows =>
        Math.Clamp(100_000 / columns.Length, columns.Length > 1000 ? 300 : 1000, ColumnSample.MostRows);

    public void Add(int row, RowSource source)
    {
        if (columns.Length == 0 || ColumnSample.Rank(row) >= share)
        {
            return;
        }

        kept.Add((row, Array.ConvertAll(columns, column => Cell(source, column.Index))));
        if (kept.Count > MostRows)
        {
            share /= 2;
            kept.RemoveAll(earlier => ColumnSample.Rank(earlier.Row) >= share);
        }
    }

    /// <summary>The sampled columns by patient. Of a history, only the first row counts.</summary>
    public ColumnSample[] Samples(PatientRows patients)
    {
        var first = patients.Owner is { } owner
            ? kept.FindAll(one => patients.FirstRow(owner[one.Row]) == one.Row)
            : kept;
        var rows = first.ConvertAll(one => patients.Owner?[one.Row] ?? one.Row);
        return
        [
            .. columns.Select(
                (column, k) => new ColumnSample(column.Name, rows, first.ConvertAll(one => one.Cells[k]))
            ),
        ];
    }

    private static string? Cell(RowSource source, int column)
    {
        if (source.Number(column) is { } stored)
        {
            return double.IsNaN(stored) ? null : stored.ToString(CultureInfo.InvariantCulture);
        }

        var text = source.Text(column).Trim();
        return Spelling.IsMissing(text) ? null
            : text.Contains(',') && Numbers.Parse(text, money: false, out var number) != Written.NotANumber
                ? number.ToString(CultureInfo.InvariantCulture)
            : text[..Math.Min(text.Length, MostChars)].ToString().ToUpperInvariant();
    }
}
