using System.Globalization;

namespace TwoStage.IO;

/// <summary>Writes comma-separated text that is safe to open in a spreadsheet.</summary>
internal static class Csv
{
    /// <summary>Stacks the tables into one rectangle, whose first column says which table a row is from.</summary>
    public static void Write(IReadOnlyList<ResultTable> tables, TextWriter output)
    {
        string[] fields = ["table", .. tables.SelectMany(table => table.Fields).Distinct()];
        WriteRow(fields, output);
        foreach (var table in tables)
        {
            var places = Array.ConvertAll(fields, field => table.Fields.ToList().IndexOf(field));
            foreach (var row in table.Cells)
            {
                WriteRow([table.Name, .. places.Skip(1).Select(place => place < 0 ? null : row[place])], output);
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
            string text => Quoted((IsFormula(text) ? "'" : "") + Format.Printable(text)),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };

    private static bool IsFormula(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !(
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
        );

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
