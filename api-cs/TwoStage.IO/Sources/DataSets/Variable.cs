using System.Globalization;

namespace TwoStage.IO;

/// <summary>The number in a cell's bytes; NaN for a missing value.</summary>
internal delegate double NumberDecoder(ReadOnlySpan<byte> cell);

/// <summary>The bytes of a cell's text, without its padding; none for a missing value.</summary>
internal delegate ReadOnlySpan<byte> TextFinder(ReadOnlySpan<byte> cell);

/// <summary>A column of a statistics package's data set, which has the same place in every row.</summary>
internal sealed record Variable(string Name, int Position, int Length)
{
    /// <summary>How its numbers are stored; null if it holds text.</summary>
    public NumberDecoder? Number { get; init; }

    public TextFinder Text { get; init; } = cell => cell.TrimEnd(" \0"u8);

    /// <summary>The date that a stored number stands for; null unless its format says that it holds dates.</summary>
    public Func<double, string>? Date { get; init; }

    /// <summary>The name that the file gives to each code.</summary>
    public ValueLabels Labels { get; init; } = ValueLabels.None;

    /// <summary>Dates that are counted from an epoch. A count that can be no date stays a number.</summary>
    public static Func<double, string> DatesSince(DateTime epoch, double secondsPerUnit) =>
        count =>
            Math.Abs(count * secondsPerUnit) < 500_000.0 * 86400
                ? Dates.Iso(epoch.AddSeconds(Math.Round(count * secondsPerUnit)))
                : count.ToString(CultureInfo.InvariantCulture);
}
