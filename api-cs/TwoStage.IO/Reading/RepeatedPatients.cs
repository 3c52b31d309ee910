using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>With no identifier in use, every row is a patient. This warns where an unread column says otherwise.</summary>
internal static partial class RepeatedPatients
{
    public static bool SuggestsIdentifier(string header) => Identifier().IsMatch(Spelling.Key(header));

    /// <summary>A column with two values is a flag, whatever its name.</summary>
    public static IEnumerable<Warning> In(Sampler others, Layout layout) =>
        (
            from column in layout["id"] is null ? others.Counts(SuggestsIdentifier) : []
            where column.Counts.Count > 2
            let commonest = column.Counts.MaxBy(count => count.Value)
            where commonest.Value > 1
            select new Warning(
                "repeated-patients",
                $"Column {column.Name} has '{commonest.Key}' on more than one row, and each row was taken for a patient. If it identifies the patients, the results are wrong: name it with the option `id: {column.Name}`, and keep one row for each, as with the option `where`. If not, add the option `ignore: {column.Name}`."
            )
        ).Take(1);

    [GeneratedRegex(
        "^((u?subj(ect)?|participant|patient|respondent)(id|no|nr|num|number|code)?|(pat|pt|person|record|case|child|student|client)(id|no|nr|num|number)|p?id|mrn)$"
    )]
    private static partial Regex Identifier();
}
