using System.Net;
using TwoStage.Planning;

namespace TwoStage.IO;

/// <summary>Writes a result as one page that needs no other file and no network.</summary>
internal static class Html
{
    public static void Write(Result result, string? command, TextWriter output)
    {
        using var styles = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        var sections = Sections.Of(result);
        output.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Text(sections[0].Title)}</title>
            <style>
            {styles.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Text(sections[0].Title)}</h1>

            """
        );
        Write(sections[^1], output);
        List("Warnings", "warnings", [.. result.Warnings.Select(warning => warning.Message)], output);
        Write(sections[0] with { Title = "Design", Grid = null }, output);
        Tree(result, output);
        foreach (var (index, figure) in result.Figures().Index())
        {
            output.Write(
                $"{(index == 0 ? "<h2>Figures</h2>\n" : "")}<figure>\n{figure.Svg}\n<figcaption><b>Figure {index + 1}.</b> {Text(figure.Caption)}</figcaption>\n</figure>\n"
            );
        }

        sections[1..^1].ForEach(section => Write(section, output));
        Write(
            new Section(result is Sizing or SizingTable ? "For the protocol" : "Methods", [Methods.Paragraph(result)]),
            output
        );
        List("References", "references", Methods.References(result), output);
        Write(new Section("To repeat this run", [], RunRecord.Of(result, command)), output);
        output.Write("</body>\n</html>\n");
    }

    private static string Text(string text) => WebUtility.HtmlEncode(Format.Printable(text));

    private static void List(string title, string kind, IReadOnlyList<string> items, TextWriter output) =>
        output.Write(
            items.Count == 0
                ? ""
                : $"<h2>{title}</h2>\n<ul class=\"{kind}\">\n{string.Concat(items.Select(item => $"<li>{Text(item)}</li>\n"))}</ul>\n"
        );

    private static void Write(Section section, TextWriter output)
    {
        output.Write(
            $"<h2>{Text(section.Title)}</h2>\n{string.Concat(section.Paragraphs.Select(paragraph => $"<p>{Text(paragraph)}</p>\n"))}"
        );
        if (section.Grid is { } grid)
        {
            string Row(string tag, string[] cells) =>
                $"<tr>{string.Concat(cells.Select((cell, k) => $"<{tag}{(grid.IsText[k] ? "" : " class=\"n\"")}>{Text(cell)}</{tag}>"))}</tr>\n";
            output.Write(
                $"<table>\n<thead>{Row("th", grid.Headers)}</thead>\n<tbody>\n{string.Concat(grid.Rows.Select(row => Row("td", row)))}</tbody>\n</table>\n"
            );
        }
    }

    /// <summary>The design as nested lists, which wrap long labels and break across printed pages.</summary>
    private static void Tree(Result result, TextWriter output)
    {
        static string Node(string name, string detail, IEnumerable<string> children) =>
            $"<li><span><b>{Text(name)}</b> {Text(detail)}</span>{(string.Concat(children) is { Length: > 0 } inner ? $"<ul>\n{inner}</ul>" : "")}</li>\n";

        static string Branch(DesignNode node, bool timed) =>
            Node(
                node.Label,
                Format.Count(node.Patients, "patient")
                    + (timed ? $", {Format.Count(node.Deaths, "death")}" : "")
                    + (node.Probability is { } p ? $", probability {Format.Fixed(p, 3)}" : ""),
                node.Children.Select(child => Branch(child, timed))
            );

        if (
            ((result as Analysis)?.Trial ?? (result as MarkTest)?.Trial ?? (result as CostEffectiveness)?.Trial) is
            { } trial
        )
        {
            var arms = trial.Design.Select(arm => Branch(arm, trial.Endpoint != Endpoint.Outcome));
            output.Write($"<ul class=\"tree\">\n{Node("Trial", Format.Count(trial.Size, "patient"), arms)}</ul>\n");
        }
    }
}
