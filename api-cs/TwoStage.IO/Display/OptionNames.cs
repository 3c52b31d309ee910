using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>Messages name an option in backticks, as in "the option `where`" or "the option `compare: arms`", whoever will read them.</summary>
internal static partial class OptionNames
{
    /// <summary>The message for a user of the tool, with <c>--where</c> or <c>--compare arms</c>.</summary>
    public static string AsFlags(string message) =>
        Named()
            .Replace(message, found => $"--{found.Groups[1]}{(found.Groups[2].Success ? " " : "")}{found.Groups[2]}");

    [GeneratedRegex("(?:[Tt]he option |(?<=every ))`([a-z][a-z0-9-]*)(?:: ([^`]*))?`")]
    private static partial Regex Named();
}
