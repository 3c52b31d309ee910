using System.Text;

namespace TwoStage.IO;

/// <summary>How a text file is laid out.</summary>
/// <param name="Delimiter">What separates the cells.</param>
/// <param name="TitleLines">The lines above the header.</param>
/// <param name="RowNames">Whether each row starts with a name that has no header, as R's write.table leaves it.</param>
internal sealed record Dialect(char Delimiter, int TitleLines, bool RowNames)
{
    /// <summary>The columns, if runs of spaces separate them.</summary>
    public AlignedText? Aligned { get; private init; }

    public string Description =>
        Aligned is not null
            ? "aligned text"
            : Delimiter switch
            {
                ',' => "comma",
                ';' => "semicolon",
                '\t' => "tab",
                ' ' => "space",
                _ => $"'{Delimiter}'",
            } + "-separated text";

    /// <param name="sample">The start of the text, with line feeds for its line ends.</param>
    /// <param name="given">The delimiter, if the user named it.</param>
    /// <param name="score">How much a row looks like the header.</param>
    public static Dialect Detect(string sample, char? given, HeaderScore score)
    {
        var starts = new List<int> { 0 };
        while (
            starts.Count <= SizeLimits.TitleLines + 2
            && sample.IndexOf('\n', starts[^1]) is >= 0 and var feed
            && feed + 1 < sample.Length
        )
        {
            starts.Add(feed + 1);
        }

        var (best, known) = Delimited(sample, starts, given, score);
        best =
            given is null or ' ' && (known < 2 || best.Delimiter == ' ')
                ? Padded(sample, best, known, score) ?? best
                : best;

        // Another table may have any delimiter.
        foreach (var delimiter in $"{best.Delimiter},;\t| ".Distinct())
        {
            Titles.Check(
                [
                    .. starts
                        .Take(best.TitleLines)
                        .Select(start =>
                            delimiter == ' '
                                ? AlignedText.Words(sample[start..sample.IndexOf('\n', start)])
                                : Split(sample, start, delimiter)
                        ),
                ],
                score
            );
        }

        return best;
    }

    /// <summary>Runs of spaces separate the cells, if that shows a better header or single spaces do not account for every row.</summary>
    private static Dialect? Padded(string sample, Dialect rival, int known, HeaderScore score)
    {
        var lines = sample.TrimEnd('\n').Split('\n');
        var (top, found) = lines
            .Take(SizeLimits.TitleLines + 1)
            .Select((line, index) => (index, Score: score(AlignedText.Words(line))))
            .MaxBy(line => line.Score);
        var rows = lines[top..].Where(line => !string.IsNullOrWhiteSpace(line)).ToList();
        var even = rows.Skip(rival.RowNames ? 1 : 0).Select(row => Split(row, 0, ' ').Length).Distinct().Count() == 1;
        var padded = rows.Exists(row => row.StartsWith(' ') || row.TrimEnd().Contains("  ", StringComparison.Ordinal));
        return padded && found > 0 && (rival.Delimiter == ' ' ? !even : found > known)
            ? new(' ', top, RowNames: false) { Aligned = new(lines[top..], score) }
            : null;
    }

    /// <summary>Tries each delimiter on each early line, and takes the one that looks most like the header.</summary>
    private static (Dialect Best, int Score) Delimited(string sample, List<int> starts, char? given, HeaderScore score)
    {
        var (best, bestRank) = (new Dialect(given ?? ',', 0, false), (Score: -1, Fits: false, Width: 0));
        foreach (var delimiter in given is { } only ? only.ToString() : ",;\t| ")
        {
            var rows = starts.ConvertAll(start => Split(sample, start, delimiter));
            for (var line = 0; line < Math.Min(rows.Count, SizeLimits.TitleLines + 1); line++)
            {
                var header = rows[line];
                var below = rows.Skip(line + 1)
                    .Where(row => !Array.TrueForAll(row, string.IsNullOrWhiteSpace))
                    .Take(2)
                    .ToList();
                var named =
                    below.Count > 0
                    && below.TrueForAll(row => row.Length == header.Length + 1 && row[^1].Length > 0)
                    && (
                        sample[starts[line + 1]] == '"'
                        || (
                            delimiter != ','
                            && below.TrueForAll(row => row[0].Length > 0 && row[0].All(char.IsAsciiDigit))
                            && below.DistinctBy(row => row[0]).Count() == below.Count
                            && (below.Count > 1 || below[0][0] == "1")
                        )
                    );
                var fits = named || (below.Count > 0 && below.TrueForAll(row => row.Length == header.Length));
                var rank = (score(header), fits && header.Length > 1, header.Count(cell => cell.Length > 0));

                // A title is made of words too, so spaces count only where the rows bear them out.
                if (
                    (delimiter != ' ' || given == ' ' || (fits && rank.Item1 > 0))
                    && rank.CompareTo(bestRank) > 0
                    && (rank.Item1 > bestRank.Score || rank.Item2 != bestRank.Fits || line <= best.TitleLines)
                )
                {
                    (best, bestRank) = (new Dialect(delimiter, line, named), rank);
                }
            }
        }

        return (best, bestRank.Score);
    }

    private static string[] Split(string sample, int start, char delimiter)
    {
        var (cells, cell, quoted) = (new List<string>(), new StringBuilder(), false);
        for (
            var i = start;
            i < sample.Length && cells.Count <= SizeLimits.Columns && (quoted ? cell.Length < 1000 : sample[i] != '\n');
            i++
        )
        {
            if (sample[i] == '"')
            {
                quoted = !quoted && (cell.Length == 0 || sample[i - 1] == '"');
            }
            else if (sample[i] == delimiter && !quoted)
            {
                cells.Add(cell.ToString());
                cell.Clear();
            }
            else
            {
                cell.Append(sample[i]);
            }
        }

        return [.. cells, cell.ToString()];
    }
}
