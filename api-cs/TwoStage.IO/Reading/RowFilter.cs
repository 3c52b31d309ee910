namespace TwoStage.IO;

/// <summary>Keeps the rows in which a column has one of some values.</summary>
internal sealed class RowFilter(Column? column, string[] wanted)
{
    private readonly string[] keys = Array.ConvertAll(wanted, Spelling.Label);
    private readonly bool[] matched = new bool[wanted.Length];
    private readonly Dictionary<string, int> seen = [];

    public bool Keeps(RowSource source)
    {
        var text = source.Text(column!.Index);
        if (!seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var found))
        {
            found = Array.IndexOf(keys, Spelling.Label(text.ToString()));
            if (seen.Count < SizeLimits.Labels && text.Length <= SizeLimits.LabelChars)
            {
                seen[text.ToString()] = found;
            }
        }

        return found >= 0 && (matched[found] = true);
    }

    public IEnumerable<Fault> Unmatched() =>
        wanted
            .Where((_, k) => !matched[Array.IndexOf(keys, keys[k])])
            .Select(value => new Fault(
                "where",
                value,
                $"no row has this in column {column!.Header}. Its values include: {string.Join(", ", seen.Keys.Take(12))}."
            ));
}
