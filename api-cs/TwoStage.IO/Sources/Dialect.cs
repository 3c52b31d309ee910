using System.Text;

namespace TwoStage.IO;

/// <summary>How a text file is laid out.</summary>
/// <param name="Delimiter">What separates the cells.</param>
/// <param name="TitleLines">The lines above the header.</param>
/// <param name="RowNames">Whether each row starts with a name that has no header, as R's write.table leaves it.</param>
internal sealed record Dialect(char Delimiter, int TitleLines, bool RowNames)
{
    /// <summary>Tries each delimiter on each early line, and takes the one that looks most like the header.</summary>
    public static Dialect Detect(string sample, char? given, Func<string[], int> score)
    {
        var starts = new List<int> { 0 };
        for (var i = 0; i < sample.Length - 1 && starts.Count <= SizeLimits.TitleLines + 2; i++)
        {
            if (sample[i] == '\n' || (sample[i] == '\r' && sample[i + 1] != '\n'))
            {
                starts.Add(i + 1);
            }
        }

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
                        || (delimiter != ',' && below.Index().All(row => row.Item[0] == (row.Index == 0 ? "1" : "2")))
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

        return best;
    }

    private static string[] Split(string sample, int start, char delimiter)
    {
        var (cells, cell, quoted) = (new List<string>(), new StringBuilder(), false);
        for (
            var i = start;
            i < sample.Length
                && cells.Count <= SizeLimits.Columns
                && (quoted ? cell.Length < 1000 : sample[i] is not ('\r' or '\n'));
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
