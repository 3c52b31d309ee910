using OxyPlot;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Chooses the figures for a cost-effectiveness analysis.</summary>
internal sealed class EconomicFigures(CostEffectiveness result, Wording words)
{
    private readonly EconomicWording terms = new(result, words);
    private readonly IReadOnlyList<Valuation> curve = result.Curve();

    private string Axis => $"Willingness to pay for one {terms.Unit}";

    public IEnumerable<Figure> All() =>
        [
            .. Plane(),
            .. Panels.Overlaid(
                "acceptability",
                [
                    .. curve[0]
                        .Contrasts.Index()
                        .Where(pair => pair.Item.Versus == terms.Comparator)
                        .Select(pair => Along(pair.Item.Group, at => at.Acceptabilities[pair.Index]))
                        .Where(trace => trace.X.Length > 0),
                ],
                $"Acceptability curves: the chance that each is better value than {words.Names.Quoted(terms.Comparator)}.",
                panel => LineCharts.Lines(panel, Axis, "Chance of being cost-effective", chances: true)
            ),
            .. Panels.Overlaid(
                "best-choice",
                result.Trial.Regimes.Count > 2
                    ? [.. result.Trial.Regimes.Select((label, k) => Along(label, at => at.ChancesOfBest[k]))]
                    : [],
                $"The chance that each {words.Group} has the highest net benefit of all.",
                panel => LineCharts.Lines(panel, Axis, "Chance of being the best", chances: true)
            ),
            LineCharts
                .Lines([Along("For one patient", at => at.ValueOfInformation)], Axis, "Value of perfect information")
                .Finish(
                    "information",
                    "The expected value of perfect information: the most that removing all uncertainty would be worth, for each patient whom the choice affects."
                ),
        ];

    private Trace Along(string label, Func<Valuation, double?> value)
    {
        var known = curve.Where(at => value(at) is not null).ToArray();
        return new(
            words.Names[label],
            Array.ConvertAll(known, at => at.Willingness),
            Array.ConvertAll(known, at => value(at)!.Value),
            [],
            [],
            []
        );
    }

    private IEnumerable<Figure> Plane()
    {
        var origin = result.Frontier.First(row => row.Group == terms.Comparator);
        var willingness = result.Asked.Willingness is [var first, ..] ? first : (double?)null;
        Trace Outline(IncrementalRatio ratio) =>
            new(
                words.Names[ratio.Group],
                [.. ratio.Ellipse(result.Asked.Level).Select(point => point.Effect)],
                [.. ratio.Ellipse(result.Asked.Level).Select(point => point.Cost)],
                [],
                [],
                []
            );
        return Panels.Overlaid(
            "plane",
            [.. result.Ratios.Where(ratio => ratio.Versus == origin.Group).Select(Outline)],
            $"The cost-effectiveness plane, with {words.Names.Quoted(origin.Group)} at the origin. Each diamond is an estimate, within its {Percent(result.Asked.Level)} confidence ellipse.",
            panel =>
                PlaneChart.Draw(
                    panel,
                    [
                        .. result
                            .Frontier.Where(row => row.DominatedBy.Count == 0)
                            .Select(row => new DataPoint(row.Effect - origin.Effect, row.Cost - origin.Cost)),
                    ],
                    "The frontier",
                    willingness,
                    $"A willingness to pay of {Brief(willingness)}: below this line is cost-effective",
                    $"Extra effect, by the {terms.Unit}",
                    "Extra cost"
                )
        );
    }
}
