using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A study for people.</summary>
internal static class StudySections
{
    public static string Name(StudyRate rate) => $"{rate.Test}{(rate.Weight is null ? "" : $", {rate.Weight} weight")}";

    public static Section Understood(Study study)
    {
        var (asked, settings) = (study.Asked, study.Scenario.Settings);
        return new Section(
            $"Study of {study.Scenario.Name}",
            [
                $"{Count(asked.Replicates, "simulated trial")} of {Count(asked.Patients, "patient")}{(study.Cells.Count == 0 ? " a group" : "")}, with seed {Exact(asked.Analysis.Seed)}."
                    + (
                        settings.Count > 0
                            ? $" Settings: {string.Join(", ", settings.Select(setting => $"{setting.Key} = {setting.Value}"))}."
                            : ""
                    ),
                .. study.Pilot.Assumptions,
            ]
        );
    }

    public static IEnumerable<Section> Of(Study study, Wording words)
    {
        foreach (var cells in study.Cells.GroupBy(cell => (cell.Quantity, cell.At)))
        {
            var decimals = Decimals(cells.Select(cell => (cell.Sd, cell.BiasError)));
            yield return new Section(
                Sentence(words.Estimand(cells.Key.Quantity, cells.Key.At)),
                [],
                Grid.Of(
                    ["<Regime", "<Estimator", "Truth", "Bias", "SD", "Mean SE", "MSE", "Coverage", "Failures"],
                    cells.OrderBy(cell => cell.Group, StringComparer.Ordinal),
                    c =>
                        [
                            words.Names[c.Group],
                            c.Estimator,
                            Fixed(c.Truth, decimals),
                            Fixed(c.Bias, decimals),
                            Fixed(c.Sd, decimals),
                            Fixed(c.MeanSe, decimals),
                            Fixed(c.Mse, Decimals(cells.Select(cell => (cell.Mse, cell.MseError)))),
                            Fixed(c.Coverage, 3),
                            c.Failures > 0 ? Exact(c.Failures) : null,
                        ]
                )
            );
        }

        foreach (
            var (title, rates) in new[]
            {
                ($"Rejections at the {Percent(1 - study.Asked.Analysis.Level)} level", study.Rejections),
                ("How often the truth was held", study.Coverages),
            }.Where(part => part.Item2.Count > 0)
        )
        {
            yield return new Section(
                title,
                [],
                Grid.Of(["<Method", "<Hypothesis", "<Estimator", "<Of", "Rate", "MC error", "Failures"], rates, r => [
                        Name(r),
                        r.Kind == Hypothesis.Covers ? null : r.Hypothesis,
                        r.Estimator,
                        r.Group is null ? words.Estimand(r.Quantity, r.At)
                        : r.Versus is null ? words.Names[r.Group]
                        : words.Names.Pair(r.Group, r.Versus),
                        Fixed(r.Rate, 3),
                        Fixed(r.RateError, 3),
                        r.Failures > 0 ? Exact(r.Failures) : null,
                    ])
            );
        }
    }
}
