using System.Globalization;

namespace TwoStage.IO;

/// <summary>Writes sections for a terminal.</summary>
internal static class PlainText
{
    private const int LineWidth = 100;

    public static void Write(IEnumerable<Section> sections, TextWriter output)
    {
        foreach (var (index, section) in sections.Index())
        {
            output.Write($"{(index > 0 ? "\n" : "")}{Format.Printable(section.Title)}\n");
            foreach (
                var line in section.Paragraphs.SelectMany(paragraph =>
                    Format.Wrap(Format.Printable(paragraph), LineWidth - 2)
                )
            )
            {
                output.Write($"  {line}\n");
            }

            if (section.Grid is { } grid)
            {
                Write(grid, output);
            }
        }
    }

    private static int Width(string text) => new StringInfo(text).LengthInTextElements + text.Count(Format.IsWide);

    private static void Write(Grid grid, TextWriter output)
    {
        var rows = grid.Rows.Prepend(grid.Headers).Select(row => Array.ConvertAll(row, Format.Printable)).ToList();
        var widths = grid.Headers.Select((_, column) => rows.Max(row => Width(row[column]))).ToArray();
        rows.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        foreach (var row in rows)
        {
            var cells = row.Select(
                (cell, column) =>
                    (Cell: cell, Pad: new string(' ', widths[column] - Width(cell)), Left: grid.IsText[column])
            );
            output.Write(
                $"  {string.Join("  ", cells.Select(c => c.Left ? c.Cell + c.Pad : c.Pad + c.Cell)).TrimEnd()}\n"
            );
        }
    }
}
