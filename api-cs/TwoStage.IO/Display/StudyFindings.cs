using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Whether a study's tests held their size, and its intervals their coverage.</summary>
internal sealed class StudyFindings(Study study, Wording words)
{
    private readonly double size = 1 - study.Asked.Analysis.Level;

    public IEnumerable<string> All()
    {
        var cells = study.Cells.Where(cell => cell.Mse is not null).ToList();
        var rates = study.Rejections.Where(rate => rate.Rate is not null).ToLookup(IsFalseAlarm);
        string?[] all =
        [
            rates[true].Any() ? Size([.. rates[true]])
            : rates.Count > 0
                ? "The groups truly differ in this scenario, so it does not show whether the tests hold their size. For that, set the effect to nothing."
            : null,
            rates[false].Any()
                ? $"Where the groups truly differ, the tests had a power of {Percentages(rates[false].Select(rate => rate.Rate))}."
                : null,
            cells.Exists(cell => cell.Coverage is not null)
                ? $"The {Percent(study.Asked.Analysis.Level)} intervals held the truth in {Percentages(cells.Select(cell => cell.Coverage))} of the trials."
                : null,
            Precision(cells),
        ];
        return all.OfType<string>().DefaultIfEmpty("No replicate gave a result.");
    }

    private static string Percentages(IEnumerable<double?> shares) =>
        string.Join(
            " to ",
            new[] { shares.Min(), shares.Max() }.Select(share => Fixed(100 * share, 1) + "%").Distinct()
        );

    private static string? Precision(List<StudyCell> cells)
    {
        var targets = cells
            .GroupBy(cell => (cell.Group, cell.Estimand, cell.At))
            .Where(rivals => rivals.Count() > 1)
            .ToList();
        return
            targets
                .CountBy(rivals => rivals.MinBy(cell => cell.Mse)!.Estimator)
                .OrderByDescending(win => win.Value)
                .ToList()
                is [var (best, wins), ..]
            ? $"The least mean squared error came from {best} in {Exact(wins)} of {Count(targets.Count, "comparison")}."
            : null;
    }

    /// <summary>Whether a test's hypothesis is true, so that every rejection is wrong; null where the true values do not tell.</summary>
    private bool? IsFalseAlarm(StudyRate rate)
    {
        if (study.Cells.Count == 0)
        {
            return study.Scenario.Settings.TryGetValue("eta", out var gap) ? Numbers.Fraction(gap) == 0 : null;
        }

        var truths = study
            .Cells.Where(cell =>
                rate.Quantity is null or Quantity.Hazard || (cell.Estimand, cell.At) == (rate.Estimand, rate.At)
            )
            .GroupBy(cell => (cell.Estimator, cell.Estimand, cell.At), cell => cell.Truth)
            .Select(values => values.Order().ToList())
            .ToList();
        static bool Tie(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a);
        return truths.Count == 0 ? null
            : truths.TrueForAll(values => Tie(values[0], values[^1])) ? true
            : rate.Kind == Hypothesis.AllEqual ? false
            : rate.Kind == Hypothesis.TruePairs
            && truths.Exists(values => values.Zip(values.Skip(1), Tie).Contains(true))
                ? true
            : null;
    }

    /// <summary>A rate is too high if it is above the level by more than three Monte Carlo errors, which allows for there being many.</summary>
    private string Size(List<StudyRate> rates)
    {
        var (error, worst) = (Math.Sqrt(size * (1 - size) / study.Asked.Replicates), rates.MaxBy(rate => rate.Rate)!);
        var seen =
            $"where there was no true difference they rejected in {Percentages(rates.Select(rate => rate.Rate))} of the trials, against a nominal {Percent(size)} (Monte Carlo error {Fixed(100 * error, 1)} points)";
        var high = rates.Count(rate => rate.Rate > size + (3 * error));
        return high > 0
                ? $"Of {Count(rates.Count, "test")}, {Exact(high)} did not hold {(high == 1 ? "its" : "their")} size: {seen}. The worst was {StudySections.Name(worst)}{(worst.Estimand is null ? "" : $", of {words.Estimand(worst.Quantity, worst.At)}")}."
            : 3 * error > size ? $"There are too few trials to tell whether the tests hold their size: {seen}."
            : $"The tests held their size: {seen}.";
    }
}
