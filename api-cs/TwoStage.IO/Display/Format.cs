using System.Globalization;

namespace TwoStage.IO;

/// <summary>How some numbers are shown: to so many decimals, once they are multiplied into the unit that is shown.</summary>
internal readonly record struct Digits(int Decimals, double Scale = 1)
{
    public static implicit operator Digits(int decimals) => new(decimals);
}

/// <summary>Numbers and text for people, the same in every culture.</summary>
internal static class Format
{
    public const string Absent = "-";

    public static string Exact(double? value) => value?.ToString("G10", CultureInfo.InvariantCulture) ?? "";

    public static string Brief(double? value) =>
        value is { } number
            ? Math.Abs(number) >= 1e5
                ? Fixed(number, 0)
                : number.ToString("G5", CultureInfo.InvariantCulture)
            : Absent;

    /// <summary>An amount of money: whole, or to three figures if it is small.</summary>
    public static string Amount(double? value) =>
        Fixed(value, Decimals([(value is { } size ? Math.Max(Math.Abs(size), 0.01) : null, null)]));

    /// <summary>Halves go away from zero, as in clinical tables. They are judged on fifteen figures, since no double is exactly 0.285.</summary>
    public static double Rounded(double number, int decimals) =>
        Math.Abs(number) < 1e15
            ? (double)Math.Round((decimal)number, decimals, MidpointRounding.AwayFromZero) + 0.0
            : number;

    public static string Fixed(double? value, Digits digits) =>
        (value * digits.Scale) switch
        {
            null => Absent,
            { } number when digits.Decimals > 9 || Math.Abs(number) >= 1e12 => number.ToString(
                "0.###e+0",
                CultureInfo.InvariantCulture
            ),
            { } number => Rounded(number, digits.Decimals)
                .ToString("F" + digits.Decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        };

    /// <summary>A confidence limit or a ratio. If it would round to zero and is not zero, it keeps its first figure, and so its side.</summary>
    public static string Limit(double? value, Digits digits) =>
        Math.Abs(value * digits.Scale ?? 0) is var size
        && size > (value < 0 ? 1e-12 : 0)
        && Rounded(size, Math.Min(digits.Decimals, 15)) == 0
            ? size < 1e-6
                ? (value * digits.Scale)!.Value.ToString("0e+0", CultureInfo.InvariantCulture)
                : Fixed(value, digits with { Decimals = -(int)Math.Floor(Math.Log10(size)) })
            : Fixed(value, digits);

    /// <summary>A share in whole per cent, which is 0% only for none and 100% only for all.</summary>
    public static string Share(double share) =>
        share switch
        {
            > 0 and < 0.005 => "<1%",
            >= 0.995 and < 1 => ">99%",
            _ => Fixed(100 * share, 0) + "%",
        };

    /// <summary>Enough decimals to show two digits of the least error, and three of the largest value.</summary>
    public static int Decimals(IEnumerable<(double? Value, double? Error)> numbers)
    {
        static int Places(double? size, int digits) =>
            size > 0 ? digits - 1 - (int)Math.Floor(Math.Log10(size.Value)) : 0;
        var all = numbers.ToList();
        var forValues = Places(all.Max(n => n.Value is { } value ? Math.Abs(value) : (double?)null), 3);
        return Math.Max(
            0,
            Math.Clamp(Places(all.Where(n => n.Error > 0).Min(n => n.Error), 2), forValues, forValues + 2)
        );
    }

    /// <summary>Two, or more where rounding would hide which side of 1 a limit is on, or that it is above 0.</summary>
    public static int RatioDecimals(double?[] limits) =>
        limits.Any(limit => limit is > 0.9995 and < 1.0005 and not 1) ? 4
        : limits.Any(limit => limit is (> 0.995 and < 1.005) or < 0.05) ? 3
        : 2;

    public static int RatioDecimals(IEnumerable<ContrastRow> rows) =>
        RatioDecimals([.. rows.SelectMany(row => new[] { row.Lower, row.Upper })]);

    public static string Range(double? lower, double? upper, Digits digits) =>
        (lower ?? upper) is null
            ? Absent
            : $"{(lower is null ? "?" : Limit(lower, digits))} to {(upper is null ? "?" : Limit(upper, digits))}";

    /// <summary>Three decimals, or four where rounding would hide which side of 0.05 it is on.</summary>
    public static string P(double? p) =>
        p switch
        {
            null => Absent,
            < 0.001 => "<0.001",
            > 0.0495 and < 0.0505 => Fixed(p, 4),
            _ => Fixed(p, 3),
        };

    public static string PEquals(double? p) => p < 0.001 ? "p < 0.001" : $"p = {P(p)}";

    public static string Percent(double level) => Exact(100 * level) + "%";

    public static string Count(int count, string noun) => $"{Exact(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Sentence(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string And(IReadOnlyList<string> items) =>
        items.Count switch
        {
            < 2 => string.Concat(items),
            > 12 => $"{string.Join(", ", items.Take(10))} and {Exact(items.Count - 10)} more",
            _ => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
        };

    /// <summary>Control characters from a file could move a terminal's cursor or reorder a line, so they are shown as codes.</summary>
    public static string Printable(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(
                text.EnumerateRunes()
                    .Select(rune =>
                        rune.Value
                            is < ' '
                                or (>= 0x7F and <= 0x9F)
                                or (>= 0x202A and <= 0x202E)
                                or (>= 0x2066 and <= 0x2069)
                                or 0xFFFE
                                or 0xFFFF
                            ? "\\u" + rune.Value.ToString("X4", CultureInfo.InvariantCulture)
                            : rune.ToString()
                    )
            )
            : text;

    /// <summary>Whether a character takes two columns, as those of East Asian scripts do.</summary>
    public static bool IsWide(char letter) =>
        letter is (>= '\u2E80' and <= '\uD7A3') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF01' and <= '\uFF60');

    /// <summary>The columns that a character takes in a terminal.</summary>
    public static double Columns(char letter) =>
        IsWide(letter) ? 2
        : char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0
        : 1;

    /// <summary>Breaks after a space or a slash where it can. <paramref name="size"/> gives the width of a character.</summary>
    public static IEnumerable<string> Wrap(string text, double width, Func<char, double> size)
    {
        while (true)
        {
            var (fits, used) = (0, 0.0);
            while (
                fits < text.Length
                && ((used += size(text[fits])) <= width || fits == 0 || char.IsLowSurrogate(text[fits]))
            )
            {
                fits++;
            }

            if (fits == text.Length)
            {
                break;
            }

            var cut =
                text.LastIndexOf(' ', fits) is > 0 and var space ? space
                : text.LastIndexOf('/', fits - 1) is > 0 and var slash ? slash + 1
                : fits;
            yield return text[..cut];
            text = text[cut..].TrimStart(' ');
        }

        yield return text;
    }
}
