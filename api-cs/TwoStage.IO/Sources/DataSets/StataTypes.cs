using System.Globalization;

namespace TwoStage.IO;

/// <summary>How Stata stores a variable. The largest numbers of each type are its missing values.</summary>
/// <param name="Length">The bytes of a cell.</param>
/// <param name="Number">How to read them; null for text.</param>
/// <param name="IsLongString">Whether a cell only points to its text.</param>
internal sealed record StataTypes(int Length, NumberDecoder? Number = null, bool IsLongString = false)
{
    private static readonly DateTime Epoch = new(1960, 1, 1);

    public static StataTypes Of(long code, int release, FieldReader file)
    {
        // Formats from 113 have .a to .z above the plain missing value.
        StataTypes Whole(int size)
        {
            var (unused, missing) = (64 - (8 * size), (1L << ((8 * size) - 1)) - (release >= 113 ? 27 : 1));
            return new(size, cell =>
                file.Unsigned(cell) << unused >> unused is var value && value < missing ? value : double.NaN
            );
        }

        var (numeric, length) = release switch
        {
            110 => ("bilfd".IndexOf((char)code, StringComparison.Ordinal), code - 127),
            < 117 => (code - 251, code),
            _ => (65530 - code, code),
        };
        return numeric switch
        {
            0 or 1 or 2 => Whole(1 << (int)numeric),
            3 => new(4, cell => OfSingle(BitConverter.Int32BitsToSingle((int)file.Unsigned(cell)))),
            4 => new(8, cell => file.Double(cell) is var value && value < Math.ScaleB(1, 1023) ? value : double.NaN),
            _ when code == 32768 => new(8, IsLongString: true),
            _ => length is >= 1 and <= 2045 ? new((int)length) : throw file.Damaged(),
        };
    }

    /// <summary>Weeks, months and the like are shown as Stata shows them, so that they are never taken for days.</summary>
    public static Func<double, string>? DatesOf(string format)
    {
        static Func<double, string> Periods(char letter, int perYear) =>
            count =>
                $"{Format.Exact(1960 + Math.Floor(count / perYear))}{letter}{Format.Exact(1 + count - (perYear * Math.Floor(count / perYear)))}";
        return format.TrimStart('%', '-') switch
        {
            ['d', ..] or ['t', 'd', ..] => Variable.DatesSince(Epoch, 86400),
            ['t', 'c' or 'C', ..] => Variable.DatesSince(Epoch, 0.001),
            ['t', 'w', ..] => Periods('w', 52),
            ['t', 'm', ..] => Periods('m', 12),
            ['t', 'q', ..] => Periods('q', 4),
            ['t', 'h', ..] => Periods('h', 2),
            ['t', 'b', ..] => count => $"business day {Format.Exact(count)}",
            _ => null,
        };
    }

    /// <summary>By way of its digits, so that a float that was typed as 0.1 is 0.1.</summary>
    private static double OfSingle(float value)
    {
        Span<char> digits = stackalloc char[32];
        return !(value < MathF.ScaleB(1, 127)) ? double.NaN
            : !float.IsInteger(value) && value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture)
                ? double.Parse(digits[..length], CultureInfo.InvariantCulture)
            : value;
    }
}
