using System.Runtime.CompilerServices;

namespace TwoStage.IO;

/// <summary>Writes the result of an analysis, a mark test or a study. The text is the same in every culture.</summary>
public static class ResultWriter
{
    private static readonly ConditionalWeakTable<Result, IReadOnlyList<Figure>> Drawn = [];

    /// <summary>Writes what was understood, the main results and the findings, for a terminal. The warnings are not included.</summary>
    public static void WriteTable(this Result result, TextWriter output) =>
        PlainText.Write(Sections.Of(result), output);

    /// <summary>Writes one JSON object of flat tables.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="curves">Whether to add every step of every curve.</param>
    public static void WriteJson(this Result result, TextWriter output, bool curves = false) =>
        Json.Write(Sheets.Of(result, curves), output);

    /// <summary>Writes the same tables as one CSV file, whose first column names the table.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="curves">Whether to add every step of every curve.</param>
    public static void WriteCsv(this Result result, TextWriter output, bool curves = false) =>
        Csv.Write([.. Sheets.Of(result, curves)], output);

    /// <summary>Writes a self-contained HTML report.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="command">The command that gave the result, to be recorded in the report.</param>
    public static void WriteReport(this Result result, TextWriter output, string? command = null) =>
        Html.Write(result, command, output);

    /// <summary>The figures of the report, to be saved singly. They are drawn once for each result.</summary>
    public static IReadOnlyList<Figure> Figures(this Result result) =>
        Drawn.GetValue(result, key => IO.Figures.Of(key).ToList().AsReadOnly());

    /// <summary>What the data do and do not show, in a sentence or two.</summary>
    public static IReadOnlyList<string> Findings(this Result result) => IO.Findings.Of(result);
}
