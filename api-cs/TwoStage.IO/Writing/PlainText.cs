namespace TwoStage.IO;

/// <summary>Writes sections for a terminal, in lines of at most 100 columns.</summary>
internal static class PlainText
{
    private const int LineWidth = 100,
        Margin = 2,
        NarrowestText = 14;

    public static void Write(IEnumerable<Section> sections, TextWriter output)
    {
        foreach (var (index, section) in sections.Index())
        {
            output.Write(index > 0 ? "\n" : "");
            var lines = Wrapped(section.Title, LineWidth)
                .Concat(
                    section
                        .Paragraphs.SelectMany(paragraph => Wrapped(paragraph, LineWidth - Margin))
                        .Concat(section.Grid is { } grid ? Lines(grid) : [])
                        .Select(line => "  " + line)
                );
            foreach (var line in lines)
            {
                output.Write(line.TrimEnd() + "\n");
            }
        }
    }

    public static IEnumerable<string> Wrapped(string text, int width) =>
        Format.Wrap(Format.Printable(text), width, Format.Columns);

    private static int Width(string text) => (int)Format.Printable(text).Sum(Format.Columns);

    /// <summary>Long headers of numbers are wrapped first, and then the widest texts. If that is not enough, the last columns go in a table of their own.</summary>
    private static IEnumerable<string> Lines(Grid grid)
    {
        var columns = Enumerable.Range(0, grid.Headers.Length).ToArray();
        var cells = Array.ConvertAll(columns, column => grid.Rows.Max(row => Width(row[column])));
        var widths = Array.ConvertAll(columns, column => Math.Max(cells[column], Width(grid.Headers[column].Trim())));
        var least = Array.ConvertAll(columns, column =>
            Math.Max(
                Math.Min(
                    NarrowestText,
                    grid.IsText[column]
                        ? Width(grid.Headers[column].Trim())
                        : grid.Headers[column].Split(' ').Max(Width)
                ),
                Math.Min(cells[column], grid.IsText[column] ? NarrowestText : 40)
            )
        );
        bool Fits(int[] sizes) => sizes.Sum() + (Margin * sizes.Length) <= LineWidth;
        if (!Fits(least) && columns.Length > 2)
        {
            var kept = columns.Count(column => Fits(least[..(column + 1)]));
            return
            [
                .. Lines(Only(grid, columns[..Math.Max(2, kept)])),
                "",
                .. Lines(Only(grid, [0, .. columns[Math.Max(2, kept)..]])),
            ];
        }

        while (!Fits(widths) && columns.Where(column => widths[column] > least[column]).ToList() is [_, ..] loose)
        {
            widths[loose.MaxBy(column => (widths[column] > cells[column], widths[column]))]--;
        }

        string[][] rows =
        [
            Array.ConvertAll(grid.Headers, header => header.Trim()),
            Array.ConvertAll(widths, width => new string('-', width)),
            .. grid.Rows,
        ];
        return rows.SelectMany(row => Lines(row, widths, grid.IsText));
    }

    private static Grid Only(Grid grid, int[] columns) =>
        new(
            Array.ConvertAll(columns, column => grid.Headers[column]),
            Array.ConvertAll(columns, column => grid.IsText[column]),
            [.. grid.Rows.Select(row => Array.ConvertAll(columns, column => row[column]))]
        );

    /// <summary>The later lines of a text hang under its first.</summary>
    private static IEnumerable<string> Lines(string[] row, int[] widths, bool[] isText)
    {
        List<string> Parts(string cell, int column)
        {
            var (indent, hang) = (
                Math.Min(2 * Grid.Depth(cell), widths[column] / 2),
                isText[column] && widths[column] > 4 ? 1 : 0
            );
            return Width(cell) <= widths[column]
                ? [Format.Printable(cell)]
                :
                [
                    .. Wrapped(cell.Trim(), widths[column] - indent - hang)
                        .Select((line, k) => new string(' ', indent + (k > 0 ? hang : 0)) + line),
                ];
        }

        string Padded(string text, int column) =>
            new string(' ', Math.Max(0, widths[column] - Width(text))) is var pad && isText[column]
                ? text + pad
                : pad + text;
        var parts = row.Select(Parts).ToList();
        return Enumerable
            .Range(0, parts.Max(lines => lines.Count))
            .Select(k =>
                string.Join("  ", parts.Select((lines, column) => Padded(lines.ElementAtOrDefault(k) ?? "", column)))
            );
    }
}
