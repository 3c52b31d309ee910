using System.Globalization;
using System.Text.RegularExpressions;
using csFastFloat;

namespace TwoStage.IO;

/// <summary>What a cell's spelling says about the file's decimal mark. The values are negative to leave room for the codes of texts.</summary>
internal enum Written
{
    Missing = -1,

    /// <summary>A number that is the same under either mark.</summary>
    Plain = -2,
    Point = -3,
    Comma = -4,

    /// <summary>Like 1.234. It is held as a decimal, and is a thousand times that if the mark turns out to be a comma.</summary>
    PointOrThousands = -5,
    CommaOrThousands = -6,
    NotANumber = -7,
}

/// <summary>Reads one number in any ordinary locale.</summary>
internal static partial class Numbers
{
    private const NumberStyles Decimal =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = "," };

    /// <param name="text">A trimmed cell.</param>
    /// <param name="money">Whether currency signs, and brackets for a refund, are allowed.</param>
    /// <param name="value">The number.</param>
    public static Written Parse(ReadOnlySpan<char> text, bool money, out double value)
    {
        var mark = text.IndexOfAny('.', ',');
        var comma = mark >= 0 && text[mark] == ',';
        if (TryDecimal(text, comma, out value) && double.IsFinite(value))
        {
            var lead = text[0] is '-' or '+' ? 1 : 0;
            var grouped =
                text.Length - mark == 4
                && mark - lead is >= 1 and <= 3
                && text[lead] != '0'
                && !text.ContainsAny('e', 'E');
            return mark < 0 ? Written.Plain
                : comma ? (grouped ? Written.CommaOrThousands : Written.Comma)
                : grouped ? Written.PointOrThousands
                : Written.Point;
        }

        return text.Length > 40 || !text.ContainsAnyInRange('0', '9')
            ? Written.NotANumber
            : Decorated(text.ToString().Replace('\u2212', '-'), money, out value);
    }

    /// <summary>The fast parser takes the usual spellings, and .NET's own decides any that it does not take whole.</summary>
    private static bool TryDecimal(ReadOnlySpan<char> text, bool comma, out double value) =>
        (
            text is [(>= '0' and <= '9') or '-', .., >= '0' and <= '9']
            && text.Length <= 40
            && FastDoubleParser.TryParseDouble(text, out var used, out value, Decimal, comma ? ',' : '.')
            && used == text.Length
        ) || double.TryParse(text, Decimal, comma ? DecimalComma : NumberFormatInfo.InvariantInfo, out value);

    private static Written Decorated(string text, bool money, out double value)
    {
        if (money)
        {
            text = Currencies.Sign().Replace(text, "", 1).Trim();
            text = text is ['(', .. var inside, ')'] ? "-" + inside.Trim() : text;
        }

        var written = Written.Plain;
        if (
            Thousands().Match(text) is { Success: true } match
            && match.Groups["by"].Value is var separator
            && separator != match.Groups["mark"].Value
            && (separator is not ("." or ",") || match.Groups["mark"].Success || text.Count(separator[0]) > 1)
        )
        {
            var mark = match.Groups["mark"].Value;
            written =
                separator == "," || mark == "." ? Written.Point
                : separator == "." || mark == "," ? Written.Comma
                : Written.Plain;
            text = text.Replace(separator, "", StringComparison.Ordinal).Replace(',', '.');
        }

        return !double.TryParse(
                text,
                Decimal,
                text.Contains(',') ? DecimalComma : NumberFormatInfo.InvariantInfo,
                out value
            ) || !double.IsFinite(value)
                ? Written.NotANumber
            : written == Written.Plain ? Parse(text, money: false, out value)
            : written;
    }

    /// <summary>Groups of three, or of two before the last as in India.</summary>
    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}(?<by>[,.'\u2019 \u00A0\u202F])(([0-9]{3}\k<by>)*|([0-9]{2}\k<by>)+)[0-9]{3}((?<mark>[.,])[0-9]+)?$"
    )]
    private static partial Regex Thousands();

    /// <summary>A number as it is typed in a flag or a plan: with a point for its decimals, or as a fraction such as 2/3.</summary>
    public static double? Fraction(string text)
    {
        static double Part(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        var number = text.Split('/') is [var top, var bottom] ? Part(top) / Part(bottom) : Part(text);
        return double.IsFinite(number) ? number : null;
    }
}
