namespace TwoStage.IO;

/// <summary>The names that a Stata or SPSS file gives to a column's codes.</summary>
internal sealed class ValueLabels(IEnumerable<(string Code, string Label)> stored)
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
}
