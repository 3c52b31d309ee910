using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A cost-effectiveness analysis for people.</summary>
internal sealed class EconomicSections(CostEffectiveness result, Wording words)
{
    private readonly EconomicWording terms = new(result, words);
    private readonly string interval = Wording.Interval(result.Asked.Level);
    private readonly string group = words.GroupHeader;

    public IEnumerable<Section> All() =>
        [
            Means(),
            Frontier(),
            Ratios(),
            NetBenefits(),
            Choice(),
            .. CoefficientSections.Of(words, result.Coefficients, result.Asked.Level),
            .. VisitSections.Seen(words, result.Visits),
        ];

    /// <summary>All the pairs of up to six regimes; of more, those with the reference or the first.</summary>
    private bool IsShown(string versus) => result.Trial.Regimes.Count <= 6 || versus == terms.Comparator;

    public Section Understood() =>
        new(
            $"Cost-effectiveness{words.Source}",
            [
                .. result.Trial.Provenance.Understood,
                $"{Count(result.Trial.Size, "patient")}, {(terms.IsMeasured ? "" : $"{words.Lifetime.Counted(result.Arms)}, ")}{Count(result.Trial.Regimes.Count, words.Group)}.",
                .. new ClusterWords(result.Clusters, words).Description(),
                .. VisitSections.Understood(words),
                .. result.Trial.Assumptions,
                terms.Effect,
                .. terms.IsMeasured ? [] : new[] { Horizon },
                $"Estimator: {Wording.Estimators([result.Estimator])}.",
            ],
            DesignSections.Tree(words)
        );

    private string Horizon =>
        $"Horizon: {words.Times.Typed(result.Horizon)}{(result.Asked.Horizon is null ? $", chosen as the last time at which every {words.Group} has enough patients at risk" : "")}.";

    private Section Means() =>
        new(
            $"Mean cost and effect{words.UpTo(result.Horizon)}",
            [terms.Effect],
            Grid.Of([group, "Cost", interval, "Effect", interval], result.Estimates.GroupBy(row => row.Group), rows =>
                [
                    words.Names[rows.Key],
                    terms.Money(rows.First().Estimate),
                    Range(rows.First().Lower, rows.First().Upper, terms.MoneyDecimals),
                    Fixed(rows.Last().Estimate, terms.EffectDecimals),
                    Range(rows.Last().Lower, rows.Last().Upper, terms.EffectDecimals),
                ]
            )
        );

    private Section Frontier() =>
        new(
            "The frontier",
            [
                $"In order of cost, by the estimates alone. A ratio is the extra cost for each extra {terms.Unit}, over the last on the frontier.",
            ],
            Grid.Of([group, "Ratio", "<Standing"], result.Frontier, row =>
                [words.Names[row.Group], row.Step is { } step ? Amount(step.Value) : null, terms.Standing(row)]
            )
        );

    private Section Ratios() =>
        new(
            $"Extra cost for each extra {terms.Unit}",
            [
                "Read a ratio with its quadrant. Where the effects cannot be told apart, Fieller's confidence set is not an interval.",
            ],
            Grid.Of(
                [
                    "<Comparison",
                    "Extra cost",
                    "Extra effect",
                    "Ratio",
                    "<Quadrant",
                    $"<{Percent(result.Asked.Level)} confidence set",
                ],
                result.Ratios.Where(row => IsShown(row.Versus)),
                row =>
                    [
                        words.Names.Pair(row.Group, row.Versus),
                        terms.Money(row.ExtraCost),
                        Fixed(row.ExtraEffect, terms.EffectDecimals),
                        Amount(row.Value),
                        row.Quadrant,
                        EconomicWording.Set(row),
                    ]
            )
        );

    private Section NetBenefits() =>
        new(
            "Net benefit",
            [
                $"The extra effect, valued at the willingness to pay for one {terms.Unit}, less the extra cost. Acceptability is the chance that it is above 0.",
            ],
            Grid.Of(
                ["Willingness", "<Comparison", "Net benefit", interval, "Acceptability"],
                result
                    .Valuations.SelectMany(at => at.Contrasts.Zip(at.Acceptabilities))
                    .Where(row => IsShown(row.First.Versus)),
                row =>
                    [
                        Brief(row.First.At),
                        words.Names.Pair(row.First.Group, row.First.Versus),
                        terms.Money(row.First.Estimate),
                        Range(row.First.Lower, row.First.Upper, terms.MoneyDecimals),
                        Fixed(row.Second, 3),
                    ]
            )
        );

    private Section Choice() =>
        new(
            "The chance of being the best choice",
            [
                $"The expected value of perfect information, for one patient, is {And([.. result.Valuations.Select(at => $"{terms.Money(at.ValueOfInformation)} at {Brief(at.Willingness)}")])}.",
            ],
            Grid.Of(
                [group, .. result.Valuations.Select(at => $"At {Brief(at.Willingness)}")],
                result.Trial.Regimes.Index(),
                regime =>
                    [
                        words.Names[regime.Item],
                        .. result.Valuations.Select(at => Fixed(at.ChancesOfBest[regime.Index], 2)),
                    ]
            )
        );
}
