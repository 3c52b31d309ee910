using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The comparisons of an analysis, for people.</summary>
internal sealed class ComparisonSections(Analysis analysis, string interval)
{
    public IEnumerable<Section> All()
    {
        var endpoint = analysis.Trial.Endpoint;
        var main = Findings.Main(analysis);
        if (analysis.Regimes.Count < 2 || main is null)
        {
            yield break;
        }

        var scope =
            analysis.Reference is null && analysis.Regimes.Count > 6
                ? "Only the pairs with the first regime are shown. "
                : "";
        yield return Contrasts(
            $"Differences in {Wording.Estimand(endpoint, main.Quantity, main.At)}{(analysis.Fits.Count > 1 ? $" ({main.Estimator})" : "")}",
            [
                $"{scope}{(analysis.Regimes.Count > 2 ? $"The adjusted p allows for {Wording.Family(analysis)}. " : "")}JSON and CSV list every contrast.",
            ],
            Findings.Differences(analysis, main)
        );
        foreach (
            var quantile in analysis
                .Contrasts.Where(row => row.Quantity == Quantity.Quantile && row.Estimator == main.Estimator)
                .GroupBy(row => row.At)
        )
        {
            yield return Contrasts(
                $"Differences in {Wording.Estimand(endpoint, Quantity.Quantile, quantile.Key)}",
                [],
                quantile
            );
        }

        if (analysis.Contrasts.Where(row => row.Kind == Measure.HazardRatio).ToList() is [_, ..] hazards)
        {
            yield return Contrasts(
                $"{Sentence(Wording.Hazard(analysis.Trial))} ratios over all follow-up{(analysis.Asked.AdjustHazardRatios ? ", adjusted for entry covariates" : "")}{(analysis.Trial.IsStratified ? ", stratified" : "")}",
                [Wording.Direction(analysis, Measure.HazardRatio)],
                hazards
            );
        }

        if (
            analysis.Contrasts.Where(row => row.Kind == Measure.OddsRatio && row.Estimator == main.Estimator).ToList()
            is [_, ..] odds
        )
        {
            yield return Contrasts("Odds ratios", [Wording.Direction(analysis, Measure.OddsRatio)], odds);
        }

        if (analysis.Thresholds.Count > 0)
        {
            yield return new Section(
                "Threshold analysis",
                [
                    $"The share of utilities for {And(analysis.ThresholdStates)}, on a grid from 0 to 1, at which the interval shows a difference from {analysis.Thresholds[0].Versus} in mean quality-adjusted time.",
                ],
                Grid.Of(
                    ["<Comparison", "Higher", "Unclear", "Lower"],
                    analysis.Thresholds.GroupBy(row => $"{row.Group} vs {row.Versus}"),
                    pair =>
                    {
                        string Share(Func<ThresholdRow, bool> holds) =>
                            Fixed(100.0 * pair.Count(holds) / pair.Count(), 0) + "%";
                        return
                        [
                            pair.Key,
                            Share(r => r.Lower > 0),
                            Share(r => r.Lower <= 0 && r.Upper >= 0),
                            Share(r => r.Upper < 0),
                        ];
                    }
                )
            );
        }

        if (analysis.Bands.Count > 0)
        {
            yield return new Section(
                "Simultaneous bands",
                ["JSON and CSV give the limits."],
                Grid.Of(
                    ["<Curve", "<Of", "<Estimator", "From", "To", "Critical value", "<Excludes zero"],
                    analysis.Bands,
                    b =>
                        [
                            b.Versus is null ? b.Group : $"{b.Group} vs {b.Versus}",
                            analysis.Trial.HasCompetingRisks ? b.Estimand : null,
                            b.Estimator,
                            Brief(b.Times[0]),
                            Brief(b.Times[^1]),
                            Fixed(b.CriticalValue, 2),
                            b.Versus is null ? null
                            : b.Lower.Any(limit => limit > 0) || b.Upper.Any(limit => limit < 0) ? "somewhere"
                            : "nowhere",
                        ]
                )
            );
        }

        var tests = analysis.Tests.Where(t =>
            t.Kind == Hypothesis.AllEqual
                ? t.Estimator is null || t.Estimator == main.Estimator
                : t.Kind != Hypothesis.Interaction
                    && (t.Estimator, t.Estimand, t.At) == (main.Estimator, main.Estimand, main.At)
        );
        yield return new Section(
            "Tests",
            [.. Wording.Tests(analysis)],
            Grid.Of(["<Test", "<Hypothesis", "<Of", "Chi-square", "df", "p", "Exact p"], tests, t => [
                    t.Test,
                    t.Kind == Hypothesis.AllEqual ? "all equal"
                    : t.Kind == Hypothesis.WithinArms ? "equal within each arm"
                    : $"no {t.Hypothesis} effect",
                    t.Estimand is null
                        ? $"{Wording.Hazard(analysis.Trial)}s over all follow-up"
                        : Wording.Estimand(endpoint, t.Quantity, t.At),
                    Fixed(t.Statistic, 2),
                    Exact(t.DegreesOfFreedom),
                    P(t.PValue),
                    t.RandomizationPValue is null ? null : P(t.RandomizationPValue),
                ])
        );
    }

    private Section Contrasts(string title, string[] notes, IEnumerable<ContrastRow> all)
    {
        var rows = AnalysisSections.Shown(analysis, all);
        var (ratio, tested) = (rows[0].Kind != Measure.Difference, rows[0].Quantity != Quantity.Quantile);
        var decimals = ratio ? 3 : Decimals(rows.Select(row => (row.Estimate, row.StandardError)));
        return new Section(
            title,
            notes,
            Grid.Of(["<Comparison", ratio ? "Ratio" : "Difference", interval, "p", "Adjusted p"], rows, r =>
                [
                    $"{r.Group} vs {r.Versus}",
                    Fixed(r.Estimate, decimals),
                    Range(r.Lower, r.Upper, decimals),
                    tested ? P(r.PValue) : null,
                    tested && rows.Count > 1 ? P(r.AdjustedPValue) : null,
                ]
            )
        );
    }
}
