namespace TwoStage.IO;

/// <summary>How many of a row's cells are headers that the analysis might look for.</summary>
internal delegate int HeaderScore(string[] cells);

/// <summary>Tells the titles above a header, which are skipped, from patients, who must not be.</summary>
internal static class Titles
{
    /// <summary>Whether a cell is a number or a date.</summary>
    public static bool IsFigure(string cell) =>
        cell.Trim() is { Length: > 0 and <= 40 } text
        && text.AsSpan().ContainsAnyInRange('0', '9')
        && (Numbers.Parse(text, money: true, out _) != Written.NotANumber || Dates.Parse(text) is not (null, null));

    /// <summary>Refuses another table: a header with a row of figures below it, or two such rows about as wide as the header.</summary>
    public static void Check(IReadOnlyList<string[]> above, string[] header, HeaderScore score)
    {
        static int Filled(string[] cells) => cells.Count(cell => !string.IsNullOrWhiteSpace(cell));
        var wide = above.Index().Where(row => Filled(row.Item) >= Math.Clamp(Filled(header) - 1, 2, 3)).ToList();
        var headed = wide.SkipWhile(row => score(row.Item) < 2).Skip(1).Where(row => row.Item.Any(IsFigure)).ToList();
        var numeric = wide.FindAll(row => row.Item.Count(IsFigure) > 1);
        if (
            (
                headed.Count > 0 ? headed
                : numeric.Count > 1 ? numeric
                : []
            )
            is [var first, ..]
        )
        {
            throw Refusal.Of(
                $"there are rows of data here, above the header on line {above.Count + 1}, as if two tables were stacked. Put all the patients under one header, and delete any other table.",
                first.Index + 1
            );
        }
    }
}
