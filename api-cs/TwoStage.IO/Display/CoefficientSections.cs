using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The coefficients of the weighted-and-replicated regression, for people. Those of earlier visits are left to JSON and CSV.</summary>
internal static class CoefficientSections
{
    public static IEnumerable<Section> Of(Wording words, IReadOnlyList<CoefficientRow> all, double level) =>
        from row in all
        where row.At == all.Max(any => any.At)
        group row by row.Quantity into terms
        select new Section(
            $"Regression for the {words.Estimand(terms.Key, terms.First().At)}",
            [
                $"A {words.Group}'s coefficient is its estimate at the trial's mean covariates. A covariate has one slope for all.",
            ],
            Grid.Of(["<Term", "Estimate", "SE", Wording.Interval(level), "p"], terms, term =>
            {
                var (decimals, isGroup) = (
                    Decimals([(term.Estimate, term.StandardError)]),
                    words.Trial.Regimes.Contains(term.Term)
                );
                return
                [
                    isGroup ? words.Names[term.Term] : words.Names.Column(term.Term),
                    Fixed(term.Estimate, decimals),
                    Fixed(term.StandardError, decimals),
                    Range(term.Lower, term.Upper, decimals),
                    isGroup ? null : P(term.PValue),
                ];
            })
        );
}
