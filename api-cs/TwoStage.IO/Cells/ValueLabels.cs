using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>The names that a Stata or SPSS file gives to a column's codes.</summary>
internal sealed partial class ValueLabels(IEnumerable<(string Code, string Label)> stored)
{
    public static ValueLabels None { get; } = new([]);

    /// <summary>Each label by its code. Where two codes share a label, it is followed by the code, so that groups stay apart.</summary>
    public IReadOnlyDictionary<string, string> ByCode =>
        field ??= stored
            .Select(pair => (Code: Spelling.Label(pair.Code), Label: pair.Label.Trim()))
            .Where(pair => pair.Label.Length > 0)
            .DistinctBy(pair => pair.Code)
            .GroupBy(pair => pair.Label)
            .SelectMany(same =>
                same.Select(pair => (pair.Code, same.Count() > 1 ? $"{pair.Label} ({pair.Code})" : pair.Label))
            )
            .ToDictionary();

    public string? Of(string code) => ByCode.Count == 0 ? null : ByCode.GetValueOrDefault(Spelling.Label(code));

    /// <summary>The code that the user means by a code or a label.</summary>
    public string CodeOf(string typed) =>
        Of(typed) is not null
            ? typed
            : ByCode.FirstOrDefault(pair => Spelling.Label(pair.Value) == Spelling.Label(typed)).Key ?? typed;

    /// <summary>Whether a label sounds like a no (-1), like a yes (1), or like neither.</summary>
    public static int Polarity(string? label) =>
        label is null ? 0
        : Denial().IsMatch(label) ? -1
        : Affirmation().IsMatch(label) ? 1
        : 0;

    public bool MeansUnknown(string code) => Of(code) is { } label && Unknown().IsMatch(label);

    public bool MeansNotRandomized(string code) => Of(code) is { } label && NotRandomized().IsMatch(label);

    [GeneratedRegex(
        @"\b(no|not|none|never|without|alive|living|free|remission|ongoing|lost)\b|\bnon|censor|\bsurviv|refus|declin",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Denial();

    [GeneratedRegex(
        @"\b(yes|dead|died|death|deceased|event|respon|relaps|progress|recur|consent)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Affirmation();

    [GeneratedRegex(
        @"unknown|missing|refused|don.?t know|\bnot (known|done|recorded|measured|applicable|available)|^n/?a$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unknown();

    [GeneratedRegex(@"\bnot (re-?)?randomi[sz]ed|not applicable|^n/?a$", RegexOptions.IgnoreCase)]
    private static partial Regex NotRandomized();
}
