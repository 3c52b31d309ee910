using System.Globalization;
using System.Text.Encodings.Web;

namespace TwoStage.IO;

/// <summary>Writes sheets as one JSON object, with a line for each row.</summary>
internal static class Json
{
    public static void Write(IEnumerable<Sheet> sheets, TextWriter output)
    {
        output.Write("{\n  \"schema\": 1");
        foreach (var sheet in sheets)
        {
            output.Write($",\n  \"{sheet.Name}\": [");
            var any = false;
            foreach (var row in sheet.Rows)
            {
                output.Write(any ? ",\n    {" : "\n    {");
                for (var k = 0; k < row.Length; k++)
                {
                    output.Write($"{(k > 0 ? ", " : "")}\"{sheet.Fields[k]}\": {Value(row[k])}");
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
