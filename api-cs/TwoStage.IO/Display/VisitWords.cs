using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The words for the visits of a trial, and for what is estimated at them.</summary>
internal sealed class VisitWords(Trial trial, TimeWords times, Names names)
{
    /// <summary>What a visit's time counts, as in "week": from the unit, or else from the header of the visits.</summary>
    public string Counter { get; } =
        times.Unit?[..^1]
        ?? (
            Spelling.Key(trial.Provenance.VisitName ?? "").TrimEnd('s') is var word
            && word is "day" or "week" or "month" or "year" or "visit" or "wave" or "session"
                ? word
                : "time"
        );

    private string Mean =>
        trial.IsBinary ? $"chance of {names.Outcome ?? "the outcome"}" : $"mean {names.Outcome ?? "outcome"}";

    /// <summary>As in "week 24".</summary>
    public string this[double? visit] => $"{Counter} {Brief(visit)}";

    /// <summary>The title of a table of several visits, or the estimand at one.</summary>
    public string Estimand(Quantity quantity, double? at)
    {
        var visit = at is null ? null : this[at];
        return quantity switch
        {
            Quantity.Area => $"area under the curve of the {Mean} from {this[trial.Visits[0]]} to {visit}",
            Quantity.Change =>
                $"change in the {Mean} from {this[trial.Visits[0]]}{(visit is null ? "" : $" to {visit}")}",
            _ => trial.Visits.Count == 0 ? Mean : $"{Mean} at {visit ?? "each visit"}",
        };
    }

    /// <summary>As in "5 visits, at week 0, 4, 8, 12 and 24".</summary>
    public string Schedule =>
        $"{Count(trial.Visits.Count, "visit")}, "
        + (
            trial.Visits.Count > 12
                ? $"from {this[trial.Visits[0]]} to {this[trial.Visits[^1]]}"
                : $"at {Counter}{(trial.Visits.Count > 1 ? "s" : "")} {And([.. trial.Visits.Select(time => Brief(time))])}"
        );
}
