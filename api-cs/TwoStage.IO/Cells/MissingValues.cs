using System.Globalization;

namespace TwoStage.IO;

/// <summary>The spellings of a missing value, in any case. A blank is always one.</summary>
internal sealed class MissingValues(IEnumerable<string> spellings)
{
    private readonly string[] words = [.. spellings.Select(word => word.Trim())];

    public static MissingValues Usual { get; } = new(["NA", "N/A", ".", "NULL", "#N/A", "NaN", "<NA>"]);

    /// <summary>Those that are numbers, such as -99, and so match however they are written or stored.</summary>
    public double[] Codes => field ??= [.. words.Select(Code).Where(double.IsFinite)];

    /// <summary>The user's spellings, or else those of the format.</summary>
    public static MissingValues Of(ReadOptions options, MissingValues otherwise) =>
        options.Missing is { } given ? new(given) : otherwise;

    public bool Has(ReadOnlySpan<char> trimmed)
    {
        foreach (var word in words)
        {
            if (trimmed.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return trimmed.IsEmpty || (Codes.Length > 0 && Codes.Contains(Code(trimmed.ToString())));
    }

    private static double Code(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
