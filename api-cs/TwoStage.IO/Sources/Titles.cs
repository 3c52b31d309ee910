namespace TwoStage.IO;

/// <summary>How many of a row's cells are headers that the analysis might look for.</summary>
internal delegate int HeaderScore(string[] cells);

/// <summary>Tells the titles above a header, which are skipped, from patients, who must not be.</summary>
internal static class Titles
{
    /// <summary>Whether a cell is a number or a date.</summary>
    public static bool IsFigure(string cell) =>
        cell.Trim() is { Length: > 0 and <= 40 } text
        && text.AsSpan().ContainsAnyInRange('0', '9')
        && (Numbers.Parse(text, money: true, out _) != Written.NotANumber || Dates.Parse(text) is not (null, null));

    /// <summary>
    /// Refuses another table above the header. It shows as a header with a row of figures below it, or as rows of one length that
    /// start with an identifier or a code. The lines of a title start each with a word of their own.
    /// </summary>
    public static void Check(IReadOnlyList<string[]> above, HeaderScore score)
    {
        var rows = above
            .Select(
                (cells, index) =>
                    (Line: index + 1, Cells: Array.FindAll(cells, cell => !string.IsNullOrWhiteSpace(cell)))
            )
            .Where(row => row.Cells.Length > 1)
            .ToList();
        var header = rows.Find(row => score(row.Cells) >= Math.Max(2, row.Cells.Length / 2));
        var figures = rows.FindAll(row => row.Cells.Skip(1).Any(IsFigure));
        var headed = header.Cells is null
            ? []
            : figures.FindAll(row => row.Line > header.Line && row.Cells.Length >= header.Cells.Length - 2);
        var alike = figures
            .GroupBy(row => row.Cells.Length)
            .SelectMany(same =>
                same.Where(row =>
                        row.Cells[0].Any(char.IsAsciiDigit)
                        || same.Count(other => other.Cells[0] == row.Cells[0]) > 1
                        || same.Count() > 12
                    )
                    .ToList()
                    is [_, _, ..] several
                    ? several
                    : []
            );
        if ((headed.Count > 0 ? headed : [.. alike]) is [var first, ..])
        {
            throw Refusal.Of(
                $"there are rows of data here, above the header on line {above.Count + 1}, as if two tables were stacked. Put all the patients under one header, and delete any other table.",
                first.Line
            );
        }
    }
}
