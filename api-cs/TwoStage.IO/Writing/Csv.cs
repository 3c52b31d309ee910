using System.Globalization;

namespace TwoStage.IO;

/// <summary>Writes comma-separated text that is safe to open in a spreadsheet.</summary>
internal static class Csv
{
    /// <summary>Stacks the sheets into one rectangle, whose first column says which sheet a row is from.</summary>
    public static void Write(IReadOnlyList<Sheet> sheets, TextWriter output)
    {
        string[] fields = ["table", .. sheets.SelectMany(sheet => sheet.Fields).Distinct()];
        WriteRow(fields, output);
        foreach (var sheet in sheets)
        {
            var places = Array.ConvertAll(fields, field => Array.IndexOf(sheet.Fields, field));
            foreach (var row in sheet.Rows)
            {
                WriteRow([sheet.Name, .. places.Skip(1).Select(place => place < 0 ? null : row[place])], output);
            }
        }
    }

    public static void WriteRow(IReadOnlyList<object?> cells, TextWriter output)
    {
        for (var k = 0; k < cells.Count; k++)
        {
            output.Write(Cell(cells[k]));
            output.Write(k + 1 < cells.Count ? ',' : '\n');
        }
    }

    private static string Cell(object? cell) =>
        cell switch
        {
            null or double.NaN => "",
            bool yes => yes ? "1" : "0",
            string text => Quoted(IsFormula(text) ? "'" + text : text),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };

    private static bool IsFormula(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !(
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
        );

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",;\"\t\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
