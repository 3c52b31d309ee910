using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The forest plots of an analysis.</summary>
internal sealed class ContrastFigures(Analysis analysis, Wording words)
{
    /// <summary>More rows than this would not fit on a page.</summary>
    private const int MostRows = 16;

    public IEnumerable<Figure> All() =>
        MainResult.Of(analysis, words) is not { } main
            ? []
            :
            [
                .. Pairs("differences", main.Shown(main.Found.Differences), main.Decimals),
                .. Pairs(
                    "hazard-ratios",
                    main.Shown(analysis.Contrasts.Where(row => row.Kind == Measure.HazardRatio)),
                    null
                ),
                .. Pairs(
                    "odds-ratios",
                    main.Shown(
                        analysis.Contrasts.Where(row =>
                            row.Kind == Measure.OddsRatio
                            && row.At == analysis.Horizon
                            && row.Estimator == main.Found.Target.Estimator
                        )
                    ),
                    null
                ),
                .. (analysis.Conclusion?.Subgroups ?? []).SelectMany(Subgroups),
            ];

    private IEnumerable<Figure> Pairs(string name, List<ContrastRow> rows, Digits? decimals) =>
        rows.Count == 0
            ? []
            : Forests(
                name,
                rows[0],
                rows.ConvertAll(row => new Whisker(words.Names[row.Group], row.Estimate, row.Lower, row.Upper)
                {
                    PValue = P(row.AdjustedPValue),
                    Under = $"Against {words.Names[row.Versus]}",
                }),
                decimals ?? RatioDecimals(rows),
                rows.Count > 1 ? "Adjusted p" : "p",
                $", with {Percent(analysis.Asked.Level)} confidence intervals{(rows.Count > 1 ? " that are not adjusted for the number of comparisons" : "")}."
            );

    private IEnumerable<Figure> Subgroups(SubgroupEffects effects)
    {
        var (variable, names) = (analysis.SubgroupName, words.Names);
        return Forests(
            effects.First.Kind == Measure.HazardRatio ? "subgroup-hazard-ratios" : "subgroup-differences",
            effects.First,
            [
                .. effects.Rows.Select(own => new Whisker(
                    $"{names.Level(variable, own.Level.Level)} (n = {Exact(own.Level.PatientsOf(own.Row))}{(analysis.Trial.Endpoint == Endpoint.Outcome ? "" : $"; {Count(own.Level.EventsOf(own.Row), words.Lifetime.Event)}")})",
                    own.Row.Estimate,
                    own.Row.Lower,
                    own.Row.Upper
                )
                {
                    Under = names.Pair(own.Row.Group, own.Row.Versus),
                }),
            ],
            ProtocolSections.DecimalsOf(words, effects.Rows.Select(own => own.Row)),
            "",
            $" within each level of {names.Column(variable)}, with {Percent(analysis.Asked.Level)} confidence intervals. This is exploratory.{(effects.Interaction?.PValue is { } p ? $" For interaction, {PEquals(p)}." : "")}"
        );
    }

    private IEnumerable<Figure> Forests(
        string name,
        ContrastRow first,
        List<Whisker> rows,
        Digits decimals,
        string pHeader,
        string about
    )
    {
        var (ratios, what) = (first.Kind != Measure.Difference, Sentence(words.Contrast(first)));
        var lowerIsBetter = analysis.Conclusion!.LowestIsBest(first.Quantity);
        return Panels.Shared(
            name,
            rows,
            MostRows,
            $"{what}{about} {words.Direction(analysis, first.Kind)}",
            (some, own, caption) =>
                ForestPlot
                    .Contrasts(
                        [
                            .. some.Select(row =>
                                row with
                                {
                                    Value = row.Value * decimals.Scale,
                                    Lower = row.Lower * decimals.Scale,
                                    Upper = row.Upper * decimals.Scale,
                                }
                            ),
                        ],
                        ratios ? $"{what} (log scale)" : words.Measured("Difference", first.Quantity),
                        ratios,
                        decimals.Decimals,
                        [
                            "Comparison",
                            $"{(ratios ? "Ratio" : "Difference")} ({Wording.Interval(analysis.Asked.Level)})",
                            pHeader,
                        ],
                        // A named event may be a good one, such as recovery.
                        (
                            analysis.Trial.Endpoint == Endpoint.Outcome
                            || (
                                words.Lifetime is { Cause: not null, Event: "event" }
                                && !analysis.Trial.HasCompetingRisks
                            )
                        ) && analysis.Asked.LowerIsBetter is null
                            ? null
                            : lowerIsBetter
                    )
                    .Finish(own, caption)
        );
    }
}
