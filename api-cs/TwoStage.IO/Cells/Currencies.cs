using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>Finds the currency of an amount, so that two are never added up.</summary>
internal static partial class Currencies
{
    /// <summary>The currency that a cost is written in; empty if none.</summary>
    public static string OfText(ReadOnlySpan<char> text) =>
        text.ContainsAnyExcept("0123456789.,-+eE") ? Usual(Sign().Match(text.ToString()).Value.Trim()) : "";

    /// <summary>The currency that a cell's number format shows; empty if none. A dollar is told from another by its locale.</summary>
    public static string OfFormat(string format) =>
        Tagged().Match(format) is { Success: true } tag
            ? tag.Groups["sign"].Value is "$" && tag.Groups["locale"].Value is not ("" or "409" or "en-US")
                ? $"$ ({tag.Groups["locale"].Value})"
                : Usual(tag.Groups["sign"].Value.Trim())
            : Unseen().Replace(format, "") is var seen
            && OfText(seen.Replace("\\", "", StringComparison.Ordinal)) is { Length: > 0 } known
                ? known
                : string.Concat(
                    Literal().Matches(seen.Split(';')[0]).SelectMany(literal => literal.Value).Where(char.IsLetter)
                );

    [GeneratedRegex(@"\s*(US\$|R\$|A\$|C\$|\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|INR|CNY|kr\.?|zł)\s*")]
    public static partial Regex Sign();

    private static string Usual(string sign) =>
        sign switch
        {
            "USD" or "US$" => "$",
            "EUR" => "€",
            "GBP" => "£",
            "kr." => "kr",
            _ => sign,
        };

    [GeneratedRegex(@"\[\$(?<sign>[^\]-]+)(-(?<locale>[^\]]*))?\]")]
    private static partial Regex Tagged();

    [GeneratedRegex("\"[^\"]*\"|\\\\.")]
    private static partial Regex Literal();

    /// <summary>Colours, locales, and spaces as wide as a character.</summary>
    [GeneratedRegex(@"\[[^\]]*\]|_.")]
    private static partial Regex Unseen();
}
