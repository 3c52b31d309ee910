using System.Globalization;
using ExcelDataReader;

namespace TwoStage.IO;

/// <summary>The rows of a sheet. Cells that are merged down a column all have the value that is shown.</summary>
internal sealed class WorkbookRows(IExcelDataReader reader, List<CellRange> staleFormulas) : RowSource
{
    private readonly ILookup<int, CellRange> merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow),
        stale = staleFormulas.ToLookup(range => range.FromRow);

    // By column: the latest merged block with its first cell, and the last row of the latest stale formula.
    private readonly (CellRange? Range, object? Value, string? Flaw)[] merged = new (CellRange?, object?, string?)[
        reader.FieldCount
    ];
    private readonly int[] staleUntil = new int[reader.FieldCount];
    private readonly Dictionary<string, string> currencies = [];

    public override int Width => merged.Length;

    public override bool MayHaveFlaws => true;

    public static string AsText(object? value) =>
        value switch
        {
            DateTime date => Dates.Iso(date),
            DateTimeOffset date => Dates.Iso(date.DateTime),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public string[] ReadHeader(int titleRows, HeaderScore score)
    {
        List<string[]> top = [];
        while (Line <= titleRows && Next())
        {
            top.Add(Cells());
        }

        if (Enumerable.Range(0, Width).Any(column => Line <= staleUntil[column]))
        {
            throw Refusal.Of(
                "a header is a formula with no saved value. Open the workbook in Excel, and save it again.",
                Line
            );
        }

        Titles.Check(top.Count > 0 ? top[..^1] : [], score);
        return top.LastOrDefault([]);
    }

    public override bool Next()
    {
        if (!Workbook.Guarded(reader.Read))
        {
            return false;
        }

        var row = Line++;
        foreach (var range in stale[row])
        {
            Across(staleUntil, range).Fill(range.ToRow + 1);
        }

        foreach (var range in merges[row].Where(range => range.FromColumn >= 0 && range.FromColumn < Width))
        {
            Across(merged, range).Fill((range, OwnValue(range.FromColumn), OwnFlaw(range.FromColumn)));
        }

        return true;
    }

    public override double? Number(int column) =>
        Value(column) switch
        {
            double number => number,
            int whole => whole,
            _ => null,
        };

    public override ReadOnlySpan<char> Text(int column) => AsText(Value(column));

    public override string Currency(int column) =>
        reader.GetNumberFormatString(column) is not { } format ? ""
        : currencies.TryGetValue(format, out var known) ? known
        : currencies[format] = Currencies.OfFormat(format);

    public override string? Flaw(int column) =>
        column >= Width ? null
        : !IsMerged(column) ? OwnFlaw(column)
        : merged[column].Range!.FromColumn < column && merged[column].Value is not null
            ? "the cell is merged with the one to its left. Unmerge them, and give each its own value."
        : merged[column].Flaw;

    public override bool IsMergedDown(int column) =>
        IsMerged(column) && merged[column].Range!.FromRow < Line - 1 && merged[column].Value is not null;

    public override void Dispose()
    {
        // The workbook owns the reader.
    }

    private static Span<T> Across<T>(T[] byColumn, CellRange range)
    {
        var from = Math.Clamp(range.FromColumn, 0, byColumn.Length);
        return byColumn.AsSpan(from..Math.Clamp(range.ToColumn + 1, from, byColumn.Length));
    }

    private bool IsMerged(int column) => column < Width && merged[column].Range?.ToRow >= Line - 1;

    private object? Value(int column) =>
        column >= Width ? null
        : !IsMerged(column) ? OwnValue(column)
        : merged[column].Range!.FromColumn == column ? merged[column].Value
        : null;

    private object? OwnValue(int column) =>
        reader.GetValue(column)
        ?? reader.GetCellError(column) switch
        {
            null => null,
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            CellError.NAME => "#NAME?",
            var error => $"#{error}!",
        };

    /// <summary>Errors are known by their text, since those of later versions of Excel, and any that are pasted as values, come as text.</summary>
    private string? OwnFlaw(int column) =>
        Line <= staleUntil[column]
            ? "the cell is a formula whose value is not saved, or is marked for recalculation. Open the workbook in Excel, and save it again."
        : OwnValue(column) is string text && Spelling.IsSpreadsheetError(text) ? Spelling.SpreadsheetError
        : null;
}
