using System.Text;
using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>Columns that are padded with spaces, as R and SAS print them.</summary>
internal sealed partial class AlignedText
{
    /// <summary>Where each column after the first starts; null if the lines do not line up.</summary>
    private readonly int[]? cuts;
    private readonly int columns;

    /// <param name="lines">The header, and the first rows.</param>
    /// <param name="score">How much a row looks like the header.</param>
    public AlignedText(string[] lines, HeaderScore score)
    {
        var inked = new bool[lines.Max(line => line.Length) + 2];
        foreach (var word in lines.Where(line => !IsRule(line)).SelectMany(line => Word().Matches(line)))
        {
            inked.AsSpan(word.Index, word.Length).Fill(true);
        }

        var starts = Starts(inked, [.. lines.Where(line => !IsRule(line)).Select(line => line.PadRight(inked.Length))]);

        // Lines that do not line up run headers together, or have a word for each header but often not below it.
        (cuts, columns) = (starts.Skip(1).ToArray(), starts.Count);
        var (names, rows) = (Words(lines[0]), lines.Skip(1).Where(line => !IsRule(line)).ToList());
        var complete = rows.TrueForAll(row => Words(row).Length == names.Length);
        if (
            score(Cells(lines[0], 0)) < score(names)
            || (complete && 3 * rows.Count(row => !Cells(row, 0).SequenceEqual(Words(row))) > rows.Count)
        )
        {
            (cuts, columns) = (null, names.Length);
        }
    }

    public static string[] Words(string line) => [.. Word().Matches(line).Select(word => word.Value)];

    /// <summary>The same lines, with a tab between cells.</summary>
    public string WithTabs(string text, int firstLine)
    {
        var tabbed = new StringBuilder(text.Length);
        foreach (var (index, line) in text.TrimEnd('\n').Split('\n').Index())
        {
            _ = tabbed
                .AppendJoin('\t', IsRule(line) ? [] : Cells(line.Replace('\t', ' '), firstLine + index))
                .Append('\n');
        }

        return tabbed.ToString();
    }

    /// <summary>A blank line, the dashes under a header, or the types that a tibble shows there.</summary>
    private static bool IsRule(string line) => !line.AsSpan().ContainsAnyExcept("-=_ \t") || Types().IsMatch(line);

    /// <summary>
    /// Where each column starts. The lines have strips of ink between blank gutters. A strip with no header holds the names of the rows,
    /// or other words of a neighbour's cells: of the nearer one or, between two, of the one towards which the table is aligned.
    /// </summary>
    private static List<int> Starts(bool[] inked, string[] lines)
    {
        List<(int From, int To, bool Named)> strips = [];
        for (var at = Array.IndexOf(inked, true); at >= 0; at = Array.IndexOf(inked, true, strips[^1].To))
        {
            var end = Array.IndexOf(inked, false, at);
            strips.Add((at, end, !lines[0].AsSpan(at..end).IsWhiteSpace()));
        }

        var rightward = strips.Sum(strip =>
            lines.Count(line => line[strip.From] == ' ' && line[strip.To - 1] != ' ')
            - lines.Count(line => line[strip.From] != ' ' && line[strip.To - 1] == ' ')
        );
        var names = lines.Skip(1).Select(line => line[strips[0].From..strips[0].To]).ToList();
        var hasNames =
            !strips[0].Named
            && names.Distinct().Count() == names.Count
            && names.TrueForAll(name => name.Any(char.IsAsciiDigit));
        var anchors = Enumerable.Range(0, strips.Count).Where(k => strips[k].Named || (k == 0 && hasNames)).ToList();
        int Gap(int k) => strips[k].From - strips[k - 1].To;
        return
        [
            0,
            .. anchors.Zip(anchors.Skip(1), (left, right) =>
                strips[
                    Enumerable
                        .Range(left + 1, right - left)
                        .MaxBy(k => (strips[left].Named ? Gap(k) : -k, rightward > 0 ? -k : k))
                ].From
            ),
        ];
    }

    [GeneratedRegex(@"^(\s*<(dbl|int|chr|fct|lgl|date|dttm|num|char|fctr|lgcl|Date|IDat)>)+\s*$")]
    private static partial Regex Types();

    [GeneratedRegex("\"[^\"]*\"(?=\\s|$)|\\S+")]
    private static partial Regex Word();

    private string[] Cells(string line, int number)
    {
        if (cuts is not null && Array.TrueForAll(cuts, cut => cut > line.Length || char.IsWhiteSpace(line[cut - 1])))
        {
            return
            [
                .. cuts.Prepend(0)
                    .Zip(cuts.Append(int.MaxValue), (from, to) =>
                        line[Math.Min(from, line.Length)..Math.Min(to, line.Length)].Trim()
                    ),
            ];
        }

        return Words(line) is var words && words.Length == columns
            ? words
            : throw Refusal.Of(
                $"the row has {words.Length} words for {columns} columns, and does not line up with them. Write NA in any blank cell, or save the table as CSV.",
                number
            );
    }
}
