using System.Globalization;
using System.Text.Encodings.Web;

namespace TwoStage.IO;

/// <summary>Writes tables as one JSON object, with a line for each row.</summary>
internal static class Json
{
    public static void Write(IEnumerable<ResultTable> tables, TextWriter output)
    {
        output.Write("{\n  \"schema\": 1");
        foreach (var table in tables)
        {
            output.Write($",\n  \"{table.Name}\": [");
            var (any, keys) = (
                false,
                table.Fields.Select((field, k) => $"{(k > 0 ? ", " : "")}\"{field}\": ").ToArray()
            );
            foreach (var row in table.Cells)
            {
                output.Write(any ? ",\n    {" : "\n    {");
                for (var k = 0; k < row.Count; k++)
                {
                    output.Write(keys[k]);
                    output.Write(Value(row[k]));
                }

                output.Write('}');
                any = true;
            }

            output.Write(any ? "\n  ]" : "]");
        }

        output.Write("\n}\n");
    }

    private static string Value(object? cell) =>
        cell switch
        {
            null or double and not (> double.NegativeInfinity and < double.PositiveInfinity) => "null",
            string text => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };
}
