using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Chooses the figures for a result.</summary>
internal static class Figures
{
    /// <summary>A figure of one regime or one pair is drawn for at most this many, which bounds the size of a report.</summary>
    private const int MostRepeats = 12;

    public static IEnumerable<Figure> Of(Result result) =>
        result switch
        {
            Analysis analysis => Incidences(analysis)
                .Concat(Curves(analysis))
                .Concat(Forests(analysis))
                .Concat(SubgroupEffects.Of(analysis).Select(effects => SubgroupForest(analysis, effects)))
                .Concat(Accrual(analysis))
                .Concat(Overlap(analysis.Trial)),
            MarkTest test => Panels(
                "calibrated",
                test.CalibratedTraces(),
                "Kaplan-Meier curves after calibration, with pointwise intervals. The test assumes that they agree. A cross marks a censoring.",
                traces =>
                    LineCharts.Steps(
                        traces,
                        traces.Max(trace => trace.X[^1]),
                        "Time, on the first group's scale",
                        "Survival"
                    )
            ),
            CostEffectiveness worth => new EconomicFigures(worth).All(),
            Sizing sizing => SizingFigures.Of([sizing]),
            SizingTable table => SizingFigures.Of(table.Rows),
            _ => StudyFigures.Of((Study)result),
        };

    /// <summary>More curves than can be told apart are shared among panels.</summary>
    public static IEnumerable<Figure> Panels(
        string name,
        IReadOnlyList<Trace> traces,
        string caption,
        Func<Trace[], Canvas> draw
    )
    {
        var count = (traces.Count + LineCharts.MostPerPanel - 1) / LineCharts.MostPerPanel;
        return count == 0
            ? []
            : traces
                .Chunk((traces.Count + count - 1) / count)
                .Select(
                    (panel, k) =>
                        count == 1
                            ? draw(panel).Finish(name, caption)
                            : draw(panel)
                                .Finish($"{name}-{Exact(k + 1)}", $"{caption} Panel {Exact(k + 1)} of {Exact(count)}.")
                );
    }

    private static IEnumerable<Figure> Curves(Analysis analysis)
    {
        var (traces, lifetime, subject) = (
            analysis.CurveTraces(),
            analysis.Trial.Endpoint == Endpoint.Survival,
            Wording.Subject(analysis.Trial.Endpoint)
        );
        var (end, estimator) = (traces.Select(trace => trace.X[^1]).DefaultIfEmpty().Max(), analysis.CurveEstimator);
        var caption =
            $"{(lifetime ? "Survival" : $"The chance that {subject} up to the horizon exceeds each amount,")} by {estimator}, "
            + $"with {Percent(analysis.Asked.Level)} {(analysis.Asked.Bands ? "simultaneous bands" : "pointwise intervals")}."
            + (
                lifetime
                    ? " A cross marks a censoring; at most sixty are shown on a curve. Regimes of one arm share patients."
                    : ""
            )
            + (
                analysis
                    .Fits.First(fit => estimator is null || fit.Estimator == estimator)
                    .Curves()
                    .Any(curve => Enumerable.Range(0, curve.Count).Any(curve.IsInterpolated))
                    ? " This estimator needs a fit for each time, so the curves are interpolated between fits."
                    : ""
            );
        return Panels("curves", traces, caption, panel =>
            LineCharts.Steps(
                panel,
                end,
                lifetime ? "Time" : Sentence(subject),
                lifetime ? "Survival" : "Chance of exceeding",
                lifetime ? analysis.AtRisk : null,
                analysis.Asked.Bands
                    ? label =>
                        analysis.Bands.FirstOrDefault(band =>
                            (band.Group, band.Versus, band.Estimator, band.Estimand)
                            == (label, null, estimator, "survival")
                        )
                    : null
            )
        );
    }

    private static IEnumerable<Figure> Incidences(Analysis analysis)
    {
        var traces = analysis.IncidenceTraces();
        var curves = Panels(
            "incidence",
            traces,
            $"Cumulative incidence of the event of interest, with {Percent(analysis.Asked.Level)} pointwise intervals.",
            panel =>
                LineCharts.Steps(
                    panel,
                    traces.Max(trace => trace.X[^1]),
                    "Time",
                    "Cumulative incidence",
                    analysis.AtRisk
                )
        );
        return curves.Concat(
            traces
                .Take(MostRepeats)
                .Select(trace => (trace.Label, Layers: analysis.StackedIncidences(trace.Label)))
                .Where(own => own.Layers.Count > 0)
                .Select(
                    (own, k) =>
                        LineCharts
                            .Stack(own.Layers, "Time", "Share of patients")
                            .Finish(
                                $"causes-{Exact(k + 1)}",
                                $"The incidences in {own.Label}, stacked. The white part above them is the share who are free of every event."
                            )
                )
        );
    }

    private static IEnumerable<Figure> Forests(Analysis analysis)
    {
        List<Whisker> Whiskers(IEnumerable<ContrastRow> rows) =>
            AnalysisSections
                .Shown(analysis, rows)
                .ConvertAll(r => new Whisker($"{r.Group} vs {r.Versus}", r.Estimate, r.Lower, r.Upper));
        var intervals =
            $"with {Percent(analysis.Asked.Level)} intervals that are not adjusted for the number of pairs.";
        if (
            Findings.Main(analysis) is { } main
            && Whiskers(Findings.Differences(analysis, main)) is [_, ..] differences
        )
        {
            var what = Wording.Estimand(analysis.Trial.Endpoint, main.Quantity, main.At);
            yield return DotCharts
                .Forest(differences, $"Difference in {what}", 0)
                .Finish(
                    "differences",
                    $"Differences in {what} by {main.Estimator}, {intervals} The grey tick is zero."
                );
        }

        if (Whiskers(analysis.Contrasts.Where(row => row.Kind == Measure.HazardRatio)) is [_, ..] hazards)
        {
            yield return DotCharts
                .Forest(hazards, "Hazard ratio (log scale)", 1, logarithmic: true)
                .Finish(
                    "hazard-ratios",
                    $"{Sentence(Wording.Hazard(analysis.Trial))} ratios, {intervals} {Wording.Direction(analysis, Measure.HazardRatio)} The grey tick is one."
                );
        }
    }

    private static Figure SubgroupForest(Analysis analysis, SubgroupEffects effects)
    {
        var (ratio, variable, what) = (
            effects.First.Kind == Measure.HazardRatio,
            SubgroupEffects.Variable(analysis),
            Sentence(Wording.Contrast(analysis.Trial.Endpoint, effects.First))
        );
        var decimals = ProtocolSections.DecimalsOf(effects.Rows.Select(own => own.Row));
        Whisker Row(Subgroup level, ContrastRow r) =>
            new(
                $"{r.Group} vs {r.Versus}, {level.Level} (n = {Exact(level.Patients)})"
                    + (r.Lower is null ? "" : $": {Fixed(r.Estimate, decimals)} ({Range(r.Lower, r.Upper, decimals)})"),
                r.Estimate,
                r.Lower,
                r.Upper
            );
        return DotCharts
            .Forest(
                [.. effects.Rows.Take(5 * MostRepeats).Select(own => Row(own.Level, own.Row))],
                ratio ? "Hazard ratio (log scale)" : what,
                ratio ? 1 : 0,
                ratio
            )
            .Finish(
                ratio ? "subgroup-hazard-ratios" : "subgroup-differences",
                $"{what} within each level of {variable}, with {Percent(analysis.Asked.Level)} intervals. This is exploratory. {Wording.Direction(analysis, effects.First.Kind)}"
                    + (effects.Interaction?.PValue is { } p ? $" For interaction, {PEquals(p)}." : "")
            );
    }

    /// <summary>For each group, the outline of a histogram of its fitted chance among the patients of every group.</summary>
    private static IEnumerable<Figure> Overlap(Trial trial)
    {
        static Trace Outline(OverlapRow row)
        {
            double[] edges =
            [
                .. row
                    .Shares.SelectMany((_, bin) => new[] { bin, bin + 1 })
                    .Select(edge => (double)edge / row.Shares.Count),
            ];
            double[] heights = [.. row.Shares.SelectMany(share => new[] { share, share })];
            return new Trace($"Patients in {row.Among}", edges, heights, new double[heights.Length], heights, []);
        }

        return DesignSections
            .ShownOverlap(trial)
            .GroupBy(row => row.Group)
            .Take(MostRepeats)
            .SelectMany(
                (rows, k) =>
                    Panels(
                        $"overlap-{Exact(k + 1)}",
                        [.. rows.Select(Outline)],
                        $"Overlap: the fitted chance of being in {rows.Key}, given the covariates. Groups can be compared only where both have patients.",
                        panel => LineCharts.Lines(panel, "Fitted chance", "Share of patients")
                    )
            );
    }

    private static IEnumerable<Figure> Accrual(Analysis analysis)
    {
        if (analysis.Trial.Endpoint == Endpoint.Cost)
        {
            return Panels(
                "mean-cost",
                analysis.MeanTraces(),
                $"Mean cost accrued by each time, with {Percent(analysis.Asked.Level)} pointwise intervals.",
                panel => LineCharts.Lines(panel, "Time", "Mean cost")
            );
        }

        var partitions = analysis
            .Regimes.Take(analysis.StateTimes.Count > 0 ? MostRepeats : 0)
            .Select(
                (regime, k) =>
                    LineCharts
                        .Stack(analysis.PartitionTraces(regime.Label), "Time", "Share of patients")
                        .Finish(
                            $"partition-{Exact(k + 1)}",
                            $"Partitioned survival of {regime.Label}: the chance of being alive in each state, from the weighted Kaplan-Meier curve and those at risk."
                        )
            );
        var states = analysis.ThresholdStates;
        var thresholds = analysis
            .Thresholds.GroupBy(row => row.Group)
            .Take(MostRepeats)
            .Select(
                (pair, k) =>
                {
                    double[] Values(Func<ThresholdRow, double?> field) => [.. pair.Select(row => field(row) ?? 0)];
                    var label = $"{pair.Key} vs {pair.First().Versus}";
                    var canvas =
                        states.Count > 1
                            ? DotCharts.Thresholds([.. pair], states)
                            : LineCharts.Lines(
                                [
                                    new Trace(
                                        $"{label}, by the utility of {states[0]}",
                                        Values(r => r.Utilities[0]),
                                        Values(r => r.Estimate),
                                        Values(r => r.Lower),
                                        Values(r => r.Upper),
                                        []
                                    ),
                                ],
                                "Utility",
                                "Difference in mean",
                                zeroLine: true
                            );
                    return canvas.Finish(
                        $"threshold-{Exact(k + 1)}",
                        $"Threshold analysis of {label}: the difference in mean quality-adjusted time as the utility of {And(states)} goes from 0 to 1."
                    );
                }
            );
        return partitions.Concat(thresholds);
    }
}
