using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>What an analysis does and does not show, in plain words, with the answer first.</summary>
internal sealed class AnalysisFindings(Analysis analysis, Wording words)
{
    private readonly Names names = words.Names;

    public IEnumerable<string> All()
    {
        if (MainResult.Of(analysis) is not { } main)
        {
            return ["Nothing was estimated. Choose times, or an estimator that gives a mean."];
        }

        var (target, what) = (main.Found.Target, words.Estimand(main.Found.Target.Quantity, main.Found.Target.At));
        string?[] all =
        [
            .. main.Found.NonInferiority.Select(Verdict),
            main.Found.Lead is { } lead ? Comparison(main, lead, what)
            : analysis.Regimes.Count > 1 ? $"The data are too few to compare the {what}."
            : target.Estimate is null ? $"The {what} cannot be estimated."
            : $"The {what} was {Fixed(target.Estimate, main.Decimals)}{words.After(target.Quantity)} ({Interval(target.Lower, target.Upper, main.Decimals)}). There is one group, so nothing is compared.",
            main.Found.Lead is not null && main.Found.Differences.Count > 1 ? Overall(main.Found) : null,
            main.Found.Subgroups.FirstOrDefault(one => one.Interaction?.PValue is not null)
                is { Interaction.PValue: { } p } effects
                ? Interaction(effects, p)
                : null,
            analysis.EstimatorOf(target).IsBiased
                ? $"This rests on the {target.Estimator} estimator, which is biased. Use wkm."
                : null,
            .. Cautions.Of(analysis),
        ];
        return all.OfType<string>();
    }

    private string Interval(double? lower, double? upper, int decimals) =>
        $"{Wording.Interval(analysis.Asked.Level)} {Range(lower, upper, decimals)}";

    private string Comparison(MainResult main, ContrastRow lead, string what)
    {
        var (decimals, unit, adjusted) = (
            main.Decimals,
            words.After(lead.Quantity),
            main.Found.Differences.Count > 1 ? "adjusted " : ""
        );
        var (group, versus) = (names.Quoted(lead.Group), names.Quoted(lead.Versus));
        var (own, other) = (
            Fixed(main.Found.EstimateOf(lead.Group).Estimate, decimals),
            Fixed(main.Found.EstimateOf(lead.Versus).Estimate, decimals)
        );
        var size =
            $"a difference of {Fixed(lead.Estimate, decimals)}{unit} ({Interval(lead.Lower, lead.Upper, decimals)}; {adjusted}{PEquals(lead.AdjustedPValue)}).";
        var ratio = main.Found.Ratio is { Lower: not null } row
            ? $" The {words.Contrast(row)}{(row.Kind == Measure.HazardRatio && analysis.HasPlainHazardRatios ? ", without covariates," : "")} was {Fixed(row.Estimate, RatioDecimals([row]))} ({Interval(row.Lower, row.Upper, RatioDecimals([row]))}; {adjusted}{PEquals(row.AdjustedPValue)})."
            : "";
        return main.Found.ClearDifferences > 0
            ? $"The {what} was {(lead.Estimate > 0 ? "higher" : "lower")} for {group} than for {versus}: {own} against {other}{unit}, {size}{ratio}"
            : $"The data do not show a difference in the {what}, nor do they show that there is none. "
                + $"{(adjusted.Length > 0 ? "In the clearest comparison it" : "It")} was {own}{unit} for {group} and {other}{unit} for {versus}, {size}{ratio}";
    }

    private string Overall(Conclusion found)
    {
        var (best, clear, end) = (
            found.CouldBeBest,
            found.ClearDifferences,
            found.LowestIsBest(found.Target.Quantity) ? "lowest" : "highest"
        );
        return (
                found.AllEqual?.PValue is { } p
                    ? $"The test that all {Count(analysis.Regimes.Count, words.Group)} are equal in this gave {PEquals(p)}. "
                    : ""
            )
            + $"Allowing for all {Exact(found.Differences.Count)} comparisons, {(clear == 0 ? "none" : Exact(clear))} {(clear > 1 ? "show" : "shows")} a difference."
            + (
                found.Best is { } only ? $" The {end} of all is {names.Quoted(only)}."
                : clear > 0 && best.Count > 1
                    ? $" The {end} could be {(best.Count == 2 ? "either" : "any")} of {(best.Count > 4 ? Count(best.Count, words.Group) : names.And(best))}."
                : ""
            );
    }

    private string Verdict(NonInferiorityRow test)
    {
        var (row, decimals) = (test.Contrast, ProtocolSections.DecimalsOf([test.Contrast]));
        var (group, versus, unit) = (
            names.Quoted(row.Group),
            names.Quoted(row.Versus),
            row.Kind == Measure.Difference ? words.After(row.Quantity) : ""
        );
        var evidence =
            $"the {words.Contrast(row)} was {Fixed(row.Estimate, decimals)}{unit} ({Interval(row.Lower, row.Upper, decimals)}), "
            + $"against a margin of {Brief(test.Margin)} (one-sided {(analysis.Regimes.Count > 2 ? "adjusted " : "")}{PEquals(test.AdjustedPValue)})";
        return test.AdjustedPValue is null
            ? $"The data are too few to test whether {group} is non-inferior to {versus}."
            : $"{group} is {(test.IsNonInferior ? "" : "not shown to be ")}non-inferior to {versus}: {evidence}.";
    }

    private string Interaction(SubgroupEffects effects, double p)
    {
        var (variable, what) = (names.Column(analysis.SubgroupName), words.Contrast(effects.First));
        return !effects.SeemsToVary
            ? $"The data do not show that the {what} depends on {variable} ({PEquals(p)}). This exploratory test has little power."
            : $"The {what} seems to depend on {variable} ({PEquals(p)})"
                + (
                    analysis.Trial.ComparesSecondTreatments
                        ? ", which might be used to tailor the second treatment"
                        : ""
                )
                + ". This is exploratory, and needs another trial to confirm it.";
    }
}
