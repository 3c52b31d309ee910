using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>
/// The words for what a time is to. A name is a kind of survival, such as "progression-free survival" or PFS; an event, such as
/// "rash" or "time to first rash"; or a length of time, such as "duration of response".
/// </summary>
internal sealed partial class EndpointWords
{
    private readonly bool competes;

    public EndpointWords(Trial trial)
    {
        competes = trial.HasCompetingRisks;
        var name = Tidy(trial.EndpointName);
        Name = name.Length > 0 ? name : null;
        name += name.EndsWith("free", StringComparison.Ordinal) ? " survival" : "";

        // With no name, a word for the event's code, such as relapse, still shows that it is not death.
        var coded =
            Tidy(CauseOf(trial)) is { Length: > 0 } word && (competes || !word.Split(" or ").All(Death().IsMatch))
                ? word
                : null;
        var (isSurvival, isDeath) = (
            KindOfSurvival().IsMatch(name),
            trial.EndsInDeath && (Name is not null || coded is null)
        );
        Event = isDeath && !competes ? "death" : "event";
        var happening =
            Name is null ? coded
            : isSurvival ? null
            : TimeTo().Match(name) is { Success: true } opening ? name[opening.Length..]
            : LengthOfTime().IsMatch(name) ? null
            : name;
        Cause = (happening ?? (competes ? coded : null))?.Replace("first ", "", StringComparison.Ordinal);
        var survival = Overall().IsMatch(name) ? "overall survival" : "survival";
        (Time, Curve) =
            competes ? ("event-free survival", "event-free survival")
            : isDeath ? (survival, survival)
            : isSurvival ? (name, name)
            : happening is null ? (name, $"event-free rate ({name})")
            : ($"time to {happening}", $"freedom from {Cause}");
    }

    /// <summary>The name as it was given, without its unit; null if none was.</summary>
    public string? Name { get; }

    /// <summary>What has a mean and a median, as in "time to rash".</summary>
    public string Time { get; }

    /// <summary>What the curve shows, as in "freedom from rash".</summary>
    public string Curve { get; }

    /// <summary>What is counted: "death" or "event".</summary>
    public string Event { get; }

    /// <summary>What happens, as in "rash"; null if the name does not say.</summary>
    public string? Cause { get; }

    public string Incidence => "cumulative incidence" + (Cause is null ? "" : $" of {Cause}");

    public string Rate => Event == "death" ? "death rate" : $"rate of {Cause ?? "the event"}";

    /// <summary>As in "12 deaths", or "4 events (relapse) and 12 competing events".</summary>
    public string Counted(IReadOnlyList<ArmSummary> arms) =>
        Format.Count(arms.Sum(arm => arm.Events), Event)
        + (
            competes
                ? $" {(Cause is null ? "of interest" : $"({Cause})")} and {Format.Count(arms.Sum(arm => arm.CompetingEvents), "competing event")}"
                : ""
        );

    private static string? CauseOf(Trial trial) =>
        trial.Provenance.CauseName
        ?? (
            trial.Options.CausesOfInterest is [[>= 'A', _, _, ..] first, ..] causes && first != EventReader.OfInterest
                ? string.Join(" or ", causes)
                : null
        );

    private static string Tidy(string? name) =>
        Format.Printable(InSentence(UnitAtEnd().Replace(name ?? "", "").Trim()));

    [GeneratedRegex(@"\b(dead|died|death|deceased)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Death();

    /// <summary>PARAM is written as a title or in capitals. Abbreviations keep their capitals, and so do names such as Crohn's.</summary>
    private static string InSentence(string name) =>
        name.Contains(' ') && !name.Any(char.IsLower)
            ? name.ToLowerInvariant()
            : Capitalized().Replace(name, word => word.Value.ToLowerInvariant());

    [GeneratedRegex(@"\b\p{Lu}\p{Ll}+\b(?!['’])")]
    private static partial Regex Capitalized();

    [GeneratedRegex(
        @"(\s*[(\[,]\s*(in )?|\s+in )(d|days?|wks?|weeks?|mos?|months?|yrs?|years?)\s*[)\]]?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitAtEnd();

    [GeneratedRegex(@"survival|^\w{1,4}(fs|ss)$(?<!ess|oss)", RegexOptions.IgnoreCase)]
    private static partial Regex KindOfSurvival();

    [GeneratedRegex(@"^(time|days|weeks|months|years) (to|until) (?=\S)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeTo();

    [GeneratedRegex(@"\b(time|duration|length)\b|^(tt\w{1,3}|dor)$", RegexOptions.IgnoreCase)]
    private static partial Regex LengthOfTime();

    [GeneratedRegex(@"\b(overall|os)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Overall();
}
