using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Whether a study's tests held their size, and its intervals their coverage.</summary>
internal sealed class StudyFindings(Study study, Wording words)
{
    private readonly double size = 1 - study.Asked.Analysis.Level;

    public IEnumerable<string> All()
    {
        var cells = study.Cells.Where(cell => cell.Mse is not null).ToList();
        var rates = study.Rejections.Where(rate => rate.Rate is not null).ToLookup(rate => rate.HypothesisIsTrue);
        string?[] all =
        [
            rates[true].Any() ? Size([.. rates[true]])
            : rates.Count > 0
                ? "The groups truly differ in this scenario, so it does not show whether the tests hold their size. For that, set the effect to nothing."
            : null,
            rates[false].Any()
                ? $"Where the groups truly differ, the tests that all are equal had a power of {Percentages(rates[false].Select(rate => rate.Rate))}."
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

    private string Size(List<StudyRate> rates)
    {
        var (error, worst) = (Math.Sqrt(size * (1 - size) / study.Asked.Replicates), rates.MaxBy(rate => rate.Rate)!);
        var seen =
            $"where there was no true difference they rejected in {Percentages(rates.Select(rate => rate.Rate))} of the trials, against a nominal {Percent(size)} (Monte Carlo error {Fixed(100 * error, 1)} points)";
        var high = rates.Count(rate => rate.IsTooHigh);
        return high > 0
                ? $"Of {Count(rates.Count, "test")}, {Exact(high)} did not hold {(high == 1 ? "its" : "their")} size: {seen}. The worst was {StudySections.Name(worst)}{(worst.Estimand is null ? "" : $", of {words.Estimand(worst.Quantity, worst.At)}")}."
            : 3 * error > size ? $"There are too few trials to tell whether the tests hold their size: {seen}."
            : $"The tests held their size: {seen}.";
    }
}
