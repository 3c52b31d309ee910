using System.Collections;

namespace TwoStage;

/// <summary>Labels held as positions in a list of names, with -1 for a missing one.</summary>
internal sealed class LabelColumn(string[] names, int[] codes) : IReadOnlyList<string?>
{
    public string[] Names => names;

    public int[] Codes => codes;

    public int Count => codes.Length;

    public string? this[int index] => codes[index] < 0 ? null : names[codes[index]];

    public static LabelColumn Of(IReadOnlyList<string?> labels)
    {
        if (labels is LabelColumn ready)
        {
            return ready;
        }

        var positions = new Dictionary<string, int>(StringComparer.Ordinal);
        var codes = new int[labels.Count];
        for (var row = 0; row < codes.Length; row++)
        {
            var label = labels[row];
            if (string.IsNullOrWhiteSpace(label))
            {
                codes[row] = -1;
            }
            else if (!positions.TryGetValue(label, out codes[row]))
            {
                positions.Add(label, codes[row] = positions.Count);
            }
        }

        return new LabelColumn([.. positions.Keys], codes);
    }

    public IEnumerator<string?> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
