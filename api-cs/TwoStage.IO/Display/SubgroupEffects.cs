namespace TwoStage.IO;

/// <summary>One kind of contrast in every subgroup, with its test of interaction.</summary>
internal sealed record SubgroupEffects(IReadOnlyList<(Subgroup Level, ContrastRow Row)> Rows, TestRow? Interaction)
{
    public ContrastRow First => Rows[0].Row;

    /// <summary>The differences in the main estimate, and the hazard ratios, each against the reference or the first group.</summary>
    public static IEnumerable<SubgroupEffects> Of(Analysis analysis)
    {
        var (main, versus) = (MainResult.Of(analysis)?.Target, analysis.Reference ?? analysis.Regimes[0].Label);
        bool IsMain(ContrastRow row) =>
            row.Kind == Measure.Difference
            && (row.Estimator, row.Estimand) == (main?.Estimator, main?.Estimand)
            && (row.Quantity != Quantity.Survival || row.At == main?.At);
        return analysis
            .Subgroups.SelectMany(level => level.Contrasts.Select(row => (Level: level, Row: row)))
            .Where(own => own.Row.Versus == versus && (IsMain(own.Row) || own.Row.Kind == Measure.HazardRatio))
            .GroupBy(own => (own.Row.Estimator, own.Row.Estimand, own.Row.At))
            .Select(kind => new SubgroupEffects(
                [.. kind.OrderBy(own => own.Row.Group, StringComparer.Ordinal)],
                analysis.Tests.FirstOrDefault(test =>
                    test.Kind == Hypothesis.Interaction && (test.Estimator, test.Estimand, test.At) == kind.Key
                )
            ));
    }

    public static string Variable(Analysis analysis) => analysis.Trial.Provenance.SubgroupName ?? "subgroup";
}
