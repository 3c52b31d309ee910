using System.Globalization;
using System.Text;

namespace TwoStage.IO;

/// <summary>When two pieces of text are the same, or nearly.</summary>
internal static class Spelling
{
    public const string SpreadsheetError =
        "the cell holds a spreadsheet's error. Correct its formula, or leave it blank if the value is missing.";

    /// <summary>Such as #VALUE! or #NAME?. #N/A is a missing value instead.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
        text is ['#', .. var name, '!' or '?']
        && name.Length > 2
        && !name.ContainsAnyExcept("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0_");

    /// <summary>A header without its case, spaces and punctuation.</summary>
    public static string Key(string header)
    {
        var key = new StringBuilder(header.Length);
        foreach (var letter in Composed(header))
        {
            _ = char.IsLetterOrDigit(letter) ? key.Append(char.ToLowerInvariant(letter)) : key;
        }

        return key.ToString();
    }

    /// <summary>A label as it is shown: trimmed, composed, and a decimal number without needless zeros.</summary>
    public static string Tidy(string label) =>
        Numbers.Parse(label.AsSpan().Trim(), money: false, out var value)
            is Written.Point
                or Written.Comma
                or Written.PointOrThousands
        && label.Length < 16
        && label.AsSpan().Trim().IndexOfAnyExcept("0123456789.,-") < 0
            ? value.ToString(CultureInfo.InvariantCulture)
            : Composed(label.Trim());

    /// <summary>What is left of a label without its case, outer spaces, Unicode form and number spelling.</summary>
    public static string Label(string label) =>
        HasExponent(label) is var isScientific
        && (label.Length < 16 || isScientific)
        && double.TryParse(
            Tidy(label),
            NumberStyles.AllowLeadingSign
                | NumberStyles.AllowDecimalPoint
                | (isScientific ? NumberStyles.AllowExponent : 0),
            CultureInfo.InvariantCulture,
            out var number
        )
            ? (number + 0.0).ToString(CultureInfo.InvariantCulture)
            : Composed(Tidy(label), NormalizationForm.FormKC).ToUpperInvariant();

    /// <summary>The same, but for its number spelling: patient 1.10 is not patient 1.1.</summary>
    public static string Identifier(string id) => Composed(id.Trim(), NormalizationForm.FormKC).ToUpperInvariant();

    /// <summary>The least number of letters to add, drop, change or swap with a neighbour.</summary>
    public static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                var swapped =
                    i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]
                        ? cost[i - 2, j - 2] + 1
                        : int.MaxValue;
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(swapped, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)),
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1
                        );
            }
        }

        return cost[a.Length, b.Length];
    }

    /// <summary>As programs write one, with its sign. A code such as 1E5 is no number.</summary>
    private static bool HasExponent(string label) =>
        label.AsSpan().LastIndexOfAny('e', 'E') is > 0 and var at && label.AsSpan(at + 1) is ['+' or '-', _, ..];

    /// <summary>Text that is not valid Unicode has no composed form, and stays as it is.</summary>
    private static string Composed(string text, NormalizationForm form = NormalizationForm.FormC)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize(form);
        }
        catch (ArgumentException)
        {
            return text;
        }
    }
}
