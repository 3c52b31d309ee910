using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The estimand that conclusions rest on, and the comparison that a report leads with.</summary>
internal sealed class MainResult(Analysis analysis, EstimateRow main)
{
    public EstimateRow Target => main;

    public List<ContrastRow> Differences { get; } =
    [
        .. analysis.Contrasts.Where(row =>
            row.Kind == Measure.Difference
            && (row.Estimator, row.Estimand, row.At) == (main.Estimator, main.Estimand, main.At)
        ),
    ];

    /// <summary>A group is called better only if both the adjusted p-value and the interval say so.</summary>
    public List<ContrastRow> Clear =>
        [
            .. Differences
                .Where(row => row.AdjustedPValue < 1 - analysis.Asked.Level && (row.Lower > 0 || row.Upper < 0))
                .OrderBy(row => row.PValue),
        ];

    /// <summary>The only difference that can be tested, or else the clearest.</summary>
    public ContrastRow? Lead =>
        Clear.FirstOrDefault() ?? Differences.Where(row => row.AdjustedPValue is not null).MinBy(row => row.PValue);

    /// <summary>The hazard ratio or odds ratio of the same two groups.</summary>
    public ContrastRow? Ratio =>
        analysis.Contrasts.FirstOrDefault(row =>
            (row.Group, row.Versus) == (Lead?.Group, Lead?.Versus)
            && (row.Kind == Measure.HazardRatio || (row.Kind == Measure.OddsRatio && row.Estimator == main.Estimator))
        );

    /// <summary>The decimals of the estimates and their differences, wherever they are shown.</summary>
    public int Decimals => DecimalsOf(analysis, Estimates);

    private List<EstimateRow> Estimates =>
        [
            .. analysis.Estimates.Where(row =>
                (row.Estimator, row.Estimand, row.At) == (main.Estimator, main.Estimand, main.At)
            ),
        ];

    /// <summary>The time lost or the mean if there is one, by the first estimator that is not biased; null if nothing was estimated.</summary>
    public static MainResult? Of(Analysis analysis) =>
        analysis
            .Estimates.Where(row => row.Quantity != Quantity.Quantile)
            .OrderBy(row => analysis.EstimatorOf(row).IsBiased)
            .ThenBy(row => row.Quantity != Quantity.TimeLost)
            .ThenBy(row => row.Quantity == Quantity.Survival)
            .FirstOrDefault()
            is { } main
            ? new(analysis, main)
            : null;

    public static int DecimalsOf(Analysis analysis, List<EstimateRow> rows)
    {
        var decimals = Format.Decimals(rows.Select(row => (row.Estimate, row.StandardError)));
        return
            rows[0].Quantity is Quantity.Survival or Quantity.Incidence or Quantity.CompetingIncidence
            || analysis.Trial.IsBinary
            ? Math.Clamp(decimals, 3, 4)
            : decimals;
    }

    public EstimateRow EstimateOf(string group) => Estimates.First(row => row.Group == group);

    /// <summary>All the pairs of up to six regimes; of more, those with the reference or the first, and the lead.</summary>
    public List<ContrastRow> Shown(IEnumerable<ContrastRow> rows)
    {
        var lead = (Lead?.Group, Lead?.Versus);
        return
        [
            .. rows.Where(row =>
                analysis.Reference is not null
                || analysis.Regimes.Count <= 6
                || row.Versus == analysis.Regimes[0].Label
                || (row.Group, row.Versus) == lead
            ),
        ];
    }

    public IEnumerable<Section> Table(Wording words)
    {
        if (Lead is not { } lead)
        {
            return [];
        }

        string?[] Own(EstimateRow row) =>
            [words.Names[row.Group], Fixed(row.Estimate, Decimals), Range(row.Lower, row.Upper, Decimals), null];
        string?[] Compared(string name, ContrastRow row, int decimals) =>
            [name, Fixed(row.Estimate, decimals), Range(row.Lower, row.Upper, decimals), P(row.AdjustedPValue)];
        List<string?[]> rows =
        [
            Own(EstimateOf(lead.Group)),
            Own(EstimateOf(lead.Versus)),
            Compared("Difference", lead, Decimals),
        ];
        rows.AddRange(
            Ratio is { } ratio ? [Compared(Sentence(words.Contrast(ratio)), ratio, RatioDecimals([ratio]))] : []
        );
        var several = Differences.Count > 1;
        return
        [
            new(
                $"Main comparison: {words.Estimand(main.Quantity, main.At)}",
                several
                    ?
                    [
                        $"This is the clearest of {Exact(Differences.Count)} comparisons. The p-values allow for that, and the intervals do not.",
                    ]
                    : [],
                Grid.Of(
                    [
                        words.GroupHeader,
                        "Estimate",
                        Wording.Interval(analysis.Asked.Level),
                        several ? "Adjusted p" : "p",
                    ],
                    rows,
                    row => row
                )
            ),
        ];
    }
}
