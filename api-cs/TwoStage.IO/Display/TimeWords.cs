using System.Text.RegularExpressions;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Times as people are shown them, which may be in another unit than the file's.</summary>
internal sealed partial class TimeWords(TimeUnit? ofData, TimeUnit? shown)
{
    /// <summary>As in "days"; null if it is not known.</summary>
    public string? Unit { get; } = NameOf(shown ?? ofData);

    /// <summary>What turns a time of the data into one that is shown.</summary>
    public double Scale { get; } =
        shown is null ? 1
        : ofData is not null ? TimeReader.DaysIn(ofData) / TimeReader.DaysIn(shown)
        : throw TwoStageException.ForSetting(
            "show-unit",
            NameOf(shown)!,
            "the unit of the file's times is not known. Give it with the option `time-unit`."
        );

    /// <summary>A time without its unit. One that was converted has three figures, so that 365 days are 12 months.</summary>
    public string Number(double? time) =>
        Scale == 1 || time is not { } known || known == 0
            ? Brief(time)
            : Brief(Rounded(known * Scale, Math.Clamp(Decimals([(known * Scale, null)]), 0, 15)));

    public string Span(double? time) =>
        Unit is null ? Number(time) : $"{Number(time)} {(Number(time) == "1" ? Unit[..^1] : Unit)}";

    /// <summary>The same, with every digit that an option would need.</summary>
    public string Typed(double? time) =>
        (Exact(time) + " " + NameOf(ofData)).TrimEnd() is var typed && Scale == 1 ? typed : $"{Span(time)} ({typed})";

    /// <summary>The engine knows no unit, and writes "by time 365".</summary>
    public string Within(string message) =>
        Unit is null
            ? message
            : BareTime()
                .Replace(message, found =>
                    Span(double.Parse(found.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture))
                );

    private static string? NameOf(TimeUnit? unit) => unit?.ToString().ToLowerInvariant();

    [GeneratedRegex(@"(?<=^|: |\b(?:by|at|after|of) )time ([0-9]+(?:\.[0-9]+)?(?:E[+-][0-9]+)?)")]
    private static partial Regex BareTime();
}
