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
                        words.Trial.Stage2Visit is { } time
                            ? $" The second randomization came at {words.Visits[time]}{(words.Trial.Visits.Contains(time) ? ", just after the measurement" : "")}."
                            : ""
                    )
                    + (
                        !words.Trial.HasBaselineVisit ? " None was taken as the baseline, which would be at 0."
                        : words.Trial is { HasPropensity: false, Regimes.Count: > 1 }
                            ? $" The mean at {words.Visits[words.Trial.Visits[0]]} is that of all the patients together, since it came before they were randomized."
                        : ""
                    ),
            ];

    /// <summary>A finding on those who lack the last measurement that counts, if any do.</summary>
    public static IEnumerable<string> Losses(Wording words, IReadOnlyList<VisitRow> rows, double? horizon)
    {
        var missing = (
            from row in rows
            where row.At is null || row.At == horizon
            group row.Missed + row.Left by row.Measurement into unseen
            where unseen.Sum() > 0
            select (Measurement: unseen.Key, Count: Exact(unseen.Sum()))
        ).ToList();
        return missing is not [var first, .. var others]
            ? []
            :
            [
                $"{(rows[0].At is null ? "The" : $"At {words.Visits[horizon]} the")} {first.Measurement} is missing for {first.Count} of {Count(words.Trial.Size, "patient")}{string.Concat(others.Select(other => $", and the {other.Measurement} for {other.Count}"))}. "
                    + $"The results assume that they fared like those who were measured and {(rows[0].At is null ? "were otherwise alike" : "had looked the same until then")}.",
            ];
    }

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
