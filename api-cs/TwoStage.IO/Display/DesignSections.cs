using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A trial's design and weights, for people.</summary>
internal static class DesignSections
{
    /// <summary>The tree as a table, in which each group is indented under the one that it divides.</summary>
    public static Grid Tree(Wording words)
    {
        static IEnumerable<(DesignNode Node, int Depth)> Walk(DesignNode node, int depth) =>
            node.Children.SelectMany(child => Walk(child, depth + 1)).Prepend((node, depth));
        var trial = words.Trial;
        var rows = trial.Design.SelectMany(arm => Walk(arm, 0)).ToList();
        return Grid.Of(
            [
                rows.Exists(row => row.Depth > 0) ? "<Design"
                : trial.ComparesSecondTreatments ? "<Second treatment"
                : "<Arm",
                "Clusters",
                "Patients",
                Sentence(words.Lifetime.Event) + "s",
                "Competing events",
                "Probability",
            ],
            rows,
            row =>
                [
                    new string(' ', 2 * row.Depth) + words.Names.Node(row.Node),
                    row.Node.Clusters is { } clusters ? Exact(clusters) : null,
                    Exact(row.Node.Patients),
                    trial.Endpoint == Endpoint.Outcome ? null : Exact(row.Node.Events),
                    trial.HasCompetingRisks ? Exact(row.Node.CompetingEvents) : null,
                    row.Node.Probability is { } p ? Fixed(p, 3) : null,
                ]
        );
    }

    /// <summary>Of two groups, the chance of one tells that of the other.</summary>
    public static List<OverlapRow> ShownOverlap(Trial trial) =>
        trial.Overlap is { Count: 4 } rows ? [rows[2], rows[3]] : [.. trial.Overlap];

    public static IEnumerable<Section> Weights(Analysis analysis, Wording words)
    {
        if (ShownOverlap(analysis.Trial) is [_, ..] overlap)
        {
            yield return new Section(
                "Overlap",
                [
                    "The fitted chance of a group, among the patients of each. Groups can be compared only where these ranges overlap.",
                ],
                Grid.Of(
                    ["<Chance of", "<Among", "Least", "Lower quartile", "Median", "Upper quartile", "Greatest"],
                    overlap,
                    row =>
                        [
                            words.Names.Treatment(1, row.Group),
                            words.Names.Treatment(1, row.Among),
                            .. row.Summary.Select(chance => Fixed(chance, 3)),
                        ]
                )
            );
        }

        if (analysis.Trial.HasPropensity || analysis.Arms.Any(arm => arm.Branches.Count > 0))
        {
            yield return new Section(
                "Weights",
                [
                    "The effective size is the number of equally weighted patients who would give the same precision."
                        + (
                            analysis.Trial.Endpoint != Endpoint.Outcome
                            && analysis.Regimes.Any(regime => regime.FollowUpLimit is null)
                                ? $" Follow-up has no end where the last patient at risk {(words.Lifetime.Event == "death" ? "died" : "had an event")}."
                                : ""
                        ),
                ],
                Grid.Of(
                    [
                        words.GroupHeader,
                        "Followed by",
                        "Effective size",
                        "Largest weight",
                        words.Measured("Follow-up ends"),
                    ],
                    analysis.Regimes,
                    r =>
                        [
                            words.Names[r.Label],
                            Exact(r.Followers),
                            Fixed(r.EffectiveSize, 1),
                            Fixed(r.LargestWeight, 2),
                            r.FollowUpLimit is null ? null : words.Times.Number(r.FollowUpLimit),
                        ]
                )
            );
        }
    }
}
