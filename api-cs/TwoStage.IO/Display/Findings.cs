using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>What the data do and do not show, in plain words.</summary>
internal static class Findings
{
    public static IReadOnlyList<string> Of(Result result) =>
        result switch
        {
            Analysis analysis => [.. OfAnalysis(analysis)],
            MarkTest test => [OfMarks(test)],
            CostEffectiveness worth => [.. new EconomicWording(worth).Findings()],
            Sizing sizing => [.. new SizingWording(sizing).Findings()],
            SizingTable table => [SizingSections.Finding(table)],
            _ => [OfStudy((Study)result)],
        };

    /// <summary>The estimate that conclusions rest on: the time lost or the mean if there is one, by the first estimator that is not biased.</summary>
    public static EstimateRow? Main(Analysis analysis) =>
        analysis
            .Estimates.Where(row => row.Quantity != Quantity.Quantile)
            .OrderBy(row => analysis.EstimatorOf(row).IsBiased)
            .ThenBy(row => row.Quantity != Quantity.TimeLost)
            .ThenBy(row => row.Quantity == Quantity.Survival)
            .FirstOrDefault();

    public static List<ContrastRow> Differences(Analysis analysis, EstimateRow main) =>
        [
            .. analysis.Contrasts.Where(row =>
                row.Kind == Measure.Difference
                && (row.Estimator, row.Estimand, row.At) == (main.Estimator, main.Estimand, main.At)
            ),
        ];

    /// <summary>The warnings that a reader of the findings alone must not miss.</summary>
    public static IEnumerable<string> Cautions(Result result)
    {
        if (
            result.Warnings.Any(warning =>
                warning.Code is "allocation-depends" or "probability-mismatch" or "lone-branch"
            )
        )
        {
            yield return "The data do not fit the design as it was understood, so these results may be wrong. Settle the warnings first.";
        }

        if (
            result.Warnings.Any(warning =>
                warning.Code is "few-events" or "no-events" or "extreme-weights" or "poor-overlap" or "path-too-small"
            )
        )
        {
            yield return "Some results rest on very few patients or events, so their intervals may be too narrow. See the warnings.";
        }
    }

    private static IEnumerable<string> OfAnalysis(Analysis analysis)
    {
        if (Main(analysis) is not { } main)
        {
            yield return "Nothing was estimated. Choose times, or an estimator that gives a mean.";
            yield break;
        }

        var (what, level) = (
            Wording.Estimand(analysis.Trial.Endpoint, main.Quantity, main.At),
            Percent(analysis.Asked.Level)
        );
        var decimals = Decimals([(main.Estimate, main.StandardError)]);
        foreach (var row in ProtocolSections.MainMargins(analysis))
        {
            yield return Verdict(analysis, row);
        }

        yield return analysis.Regimes.Count > 1 ? Comparison(analysis, main, what)
        : main.Estimate is null ? $"The {what} cannot be estimated."
        : $"The {what} is {Fixed(main.Estimate, decimals)} ({level} interval {Range(main.Lower, main.Upper, decimals)}). There is one group, so nothing is compared.";
        if (
            SubgroupEffects.Of(analysis).FirstOrDefault(one => one.Interaction?.PValue is not null) is
            { Interaction.PValue: { } p } effects
        )
        {
            yield return Interaction(analysis, effects, p);
        }

        if (analysis.EstimatorOf(main).IsBiased)
        {
            yield return $"This rests on the {main.Estimator} estimator, which is biased. Use wkm.";
        }

        foreach (var caution in Cautions(analysis))
        {
            yield return caution;
        }
    }

    /// <summary>A regime is called better only if both the adjusted p-value and the interval say so.</summary>
    private static string Comparison(Analysis analysis, EstimateRow main, string what)
    {
        var (pairs, level) = (Differences(analysis, main), analysis.Asked.Level);
        var tested = pairs.Where(row => row.AdjustedPValue is not null).OrderBy(row => row.PValue).ToList();
        if (tested is not [var first, ..])
        {
            return $"The data are too few to compare the {what}.";
        }

        var clear = tested.FindAll(row => row.AdjustedPValue < 1 - level && (row.Lower > 0 || row.Upper < 0));
        var top = clear.FirstOrDefault() ?? first;
        var up = top.Estimate > 0;
        var (higher, lower, decimals) = (
            up ? top.Group : top.Versus,
            up ? top.Versus : top.Group,
            Decimals([(top.Estimate, top.StandardError)])
        );
        var size =
            $"{Fixed(up ? top.Estimate : -top.Estimate, decimals)} ({Percent(level)} interval {Range(up ? top.Lower : -top.Upper, up ? top.Upper : -top.Lower, decimals)}, "
            + $"{(pairs.Count > 1 ? "adjusted " : "")}{PEquals(top.AdjustedPValue)})";
        if (clear.Count == 0)
        {
            return $"The data do not show a difference in the {what}, nor do they show that there is none. "
                + $"{(pairs.Count > 1 ? "The clearest gap" : "The estimate")}, {higher} minus {lower}, is {size}.";
        }

        var best = analysis
            .BestSets.FirstOrDefault(set =>
                (set.Estimator, set.Estimand, set.At) == (main.Estimator, main.Estimand, main.At)
            )
            ?.Groups
            ?? [];
        var end = analysis.LowerIsBetter != (main.Quantity == Quantity.TimeLost) ? "lowest" : "highest";
        var beatsAll =
            best is [var only]
            && clear.Count(row => row.Group == only || row.Versus == only) == analysis.Regimes.Count - 1;
        return $"The {what} is higher for {higher} than for {lower}, by {size}."
            + (
                pairs.Count == 1
                    ? ""
                    : $" Allowing for all {Exact(pairs.Count)} {(analysis.Reference is null ? "pairs" : "contrasts")}, {Exact(clear.Count)} {(clear.Count == 1 ? "differs" : "differ")}."
                        + (
                            beatsAll ? $" {best[0]} is the {end} of all."
                            : best.Count > 1 ? $" {And(best)} cannot be told from the {end}."
                            : ""
                        )
            );
    }

    private static string Verdict(Analysis analysis, NonInferiorityRow test)
    {
        var (row, decimals) = (test.Contrast, ProtocolSections.DecimalsOf([test.Contrast]));
        var evidence =
            $"the {Wording.Contrast(analysis.Trial.Endpoint, row)} is {Fixed(row.Estimate, decimals)} ({Percent(analysis.Asked.Level)} interval {Range(row.Lower, row.Upper, decimals)}), "
            + $"against a margin of {Brief(test.Margin)} (one-sided {(analysis.Regimes.Count > 2 ? "adjusted " : "")}{PEquals(test.AdjustedPValue)})";
        return test.AdjustedPValue is null
                ? $"The data are too few to test whether {row.Group} is non-inferior to {row.Versus}."
            : test.IsNonInferior ? $"{row.Group} is non-inferior to {row.Versus}: {evidence}."
            : $"{row.Group} is not shown to be non-inferior to {row.Versus}: {evidence}.";
    }

    private static string Interaction(Analysis analysis, SubgroupEffects effects, double p)
    {
        var (variable, what) = (
            SubgroupEffects.Variable(analysis),
            Wording.Contrast(analysis.Trial.Endpoint, effects.First)
        );
        return p >= 1 - analysis.Asked.Level
            ? $"The data do not show that the {what} depends on {variable} ({PEquals(p)}). This exploratory test has little power."
            : $"The {what} seems to depend on {variable} ({PEquals(p)})"
                + (
                    analysis.Trial.ComparesSecondTreatments
                        ? ", which might be used to tailor the second treatment"
                        : ""
                )
                + ". This is exploratory, and needs another trial to confirm it.";
    }

    private static string OfMarks(MarkTest test) =>
        test.Test.PValue switch
        {
            null => "The data do not allow the test. See the warnings.",
            { } p when p < 1 - test.Asked.Level =>
                $"Once survival is calibrated, the marks differ ({PEquals(p)}): they are higher in {test.HighestGroup} than in {test.LowestGroup}.",
            { } p =>
                $"Once survival is calibrated, the data do not show that the marks differ ({PEquals(p)}), nor that they are alike. In this sample they lie higher in {test.HighestGroup} than in {test.LowestGroup}.",
        }
        + (
            test.Warnings.Any(warning => warning.Code == "poor-calibration")
                ? " The calibrated curves disagree, so this may mislead."
                : ""
        );

    private static string OfStudy(Study study)
    {
        var cells = study.Cells.Where(cell => cell.Mse is not null).ToList();
        if (cells.Count == 0)
        {
            var rates = study.Rejections.Select(rate => rate.Rate).ToList();
            return rates.Max() is null
                ? "No replicate gave a result."
                : $"The tests rejected in {Range(100 * rates.Min(), 100 * rates.Max(), 1)} per cent of the trials.";
        }

        var targets = cells
            .GroupBy(cell => (cell.Group, cell.Estimand, cell.At))
            .Where(rivals => rivals.Count() > 1)
            .ToList();
        var wins = targets
            .CountBy(rivals => rivals.MinBy(cell => cell.Mse)!.Estimator)
            .OrderByDescending(win => win.Value)
            .ToList();
        return $"The {Percent(study.Asked.Analysis.Level)} intervals held the truth in {Range(100 * cells.Min(cell => cell.Coverage), 100 * cells.Max(cell => cell.Coverage), 1)} per cent of the trials."
            + (
                wins.Count > 0
                    ? $" The least mean squared error came from {wins[0].Key} in {Exact(wins[0].Value)} of {Count(targets.Count, "comparison")}."
                    : ""
            );
    }
}
