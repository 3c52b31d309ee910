using System.Runtime.CompilerServices;

namespace TwoStage.IO;

/// <summary>Writes any result as it stands. For names, units and Word, make a <see cref="Report"/>.</summary>
public static class ResultWriter
{
    private static readonly ConditionalWeakTable<Result, Report> Drawn = [];

    /// <summary>Writes the findings, what was understood and the main tables, for a terminal. The warnings are not included.</summary>
    public static void WriteTable(this Result result, TextWriter output) => new Report(result).WriteTable(output);

    /// <summary>Writes one JSON object of flat tables.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="curves">Whether to add every step of every curve.</param>
    public static void WriteJson(this Result result, TextWriter output, bool curves = false) =>
        new Report(result).WriteJson(output, curves);

    /// <summary>Writes the same tables as one CSV file, whose first column names the table.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="curves">Whether to add every step of every curve.</param>
    public static void WriteCsv(this Result result, TextWriter output, bool curves = false) =>
        new Report(result).WriteCsv(output, curves);

    /// <summary>Writes a self-contained HTML report.</summary>
    /// <param name="result">The result.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="command">The command that gave the result, to be recorded in the report.</param>
    public static void WriteReport(this Result result, TextWriter output, string? command = null) =>
        new Report(result, new() { Command = command }).WriteHtml(output);

    /// <summary>The figures of the report, to be saved singly. They are drawn once for each result.</summary>
    public static IReadOnlyList<Figure> Figures(this Result result) => Drawn.GetValue(result, key => new(key)).Figures;

    /// <summary>What the data do and do not show, in a sentence or two.</summary>
    public static IReadOnlyList<string> Findings(this Result result) => new Report(result).Findings;
}
