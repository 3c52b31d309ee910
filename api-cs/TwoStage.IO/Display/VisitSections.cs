using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Who was seen at the visits, for people.</summary>
internal static class VisitSections
{
    public static IEnumerable<string> Understood(Wording words) =>
        words.Trial.Visits.Count == 0
            ? []
            :
            [
                $"There {(words.Trial.Visits.Count == 1 ? "was" : "were")} {words.Visits.Schedule}."
                    + (
                        words.Trial is { Stages: > 1, Options.Stage2Visit: { } time }
                            ? $" The second randomization came at {words.Visits[time]}{(words.Trial.Visits.Contains(time) ? ", just after the measurement" : "")}."
                            : ""
                    ),
            ];

    /// <summary>A finding on those who lack the last measurement that counts, if any do.</summary>
    public static IEnumerable<string> Losses(Wording words, IReadOnlyList<VisitRow> rows, double? horizon) =>
        (
            from row in rows
            where row.At is null || row.At == horizon
            group row by row.Measurement into arms
            let unseen = arms.Sum(arm => arm.Missed + arm.Left)
            where unseen > 0
            orderby unseen descending
            select $"The {arms.Key}{(arms.First().At is null ? "" : $" at {words.Visits[horizon]}")} is missing for {Exact(unseen)} of {Count(words.Trial.Size, "patient")}. "
                + "The results assume that they fared like those who were measured and had looked the same until then."
        ).Take(1);

    public static IEnumerable<Section> Seen(Wording words, IReadOnlyList<VisitRow> rows)
    {
        var (measurements, lacks) = (
            rows.DistinctBy(row => row.Measurement).Count(),
            rows.Any(row => row.Seen < row.Patients)
        );
        string? IfAny(VisitRow row, Func<VisitRow, int> count) =>
            rows.Any(any => count(any) > 0) ? Exact(count(row)) : null;
        return rows.Count == 0 || (rows[0].At is null && !lacks)
            ? []
            :
            [
                new(
                    rows[0].At is null ? "Patients with each measurement" : "Patients seen at each visit",
                    lacks && rows[0].At is not null
                        ? ["Those who missed a visit were seen later, and those who had left were not."]
                        : [],
                    Grid.Of(
                        [
                            "<Of",
                            Sentence(words.Visits.Counter),
                            words.Trial.ComparesSecondTreatments ? "<Second treatment" : "<Arm",
                            "Patients",
                            "Seen",
                            "Missed",
                            rows[0].At is null ? "Missing" : "Had left",
                            "Dead",
                        ],
                        rows,
                        row =>
                            [
                                measurements > 1 ? row.Measurement : null,
                                row.At is null ? null : Brief(row.At),
                                words.Names.Treatment(1, row.Group),
                                Exact(row.Patients),
                                Exact(row.Seen),
                                IfAny(row, own => own.Missed),
                                IfAny(row, own => own.Left),
                                IfAny(row, own => own.Dead),
                            ]
                    )
                ),
            ];
    }
}
