using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Chooses the figures for a study.</summary>
internal static class StudyFigures
{
    public static IEnumerable<Figure> Of(Study study, Wording words)
    {
        static Whisker Around(string label, double? value, double? error) =>
            new(label, value, value - (1.96 * error), value + (1.96 * error));
        if (
            study
                .Cells.Where(cell => cell.Group == study.Cells[0].Group)
                .OrderBy(cell => cell.Estimand)
                .ThenBy(cell => cell.At)
                .Take(40)
                .ToList()
            is not [var first, ..] cells
        )
        {
            var rates = study
                .Rejections.Select(rate => Around(StudySections.Name(rate), rate.Rate, rate.RateError))
                .ToList();
            return rates.Count == 0
                ? []
                :
                [
                    ForestPlot
                        .Draw(rates, "Rejection rate", 1 - study.Asked.Analysis.Level)
                        .Finish(
                            "rejections",
                            "Rejection rates, with their Monte Carlo intervals. The vertical line is the nominal level."
                        ),
                ];
        }

        string Label(StudyCell cell) => $"{cell.Estimator}: {words.Estimand(cell.Quantity, cell.At)}";
        double? Baseline(StudyCell cell) =>
            cells.First(other => (other.Estimand, other.At) == (cell.Estimand, cell.At)).Mse is > 0 and var mse
                ? mse
                : null;
        return
        [
            ForestPlot
                .Draw(
                    cells.ConvertAll(cell =>
                        Around(Label(cell), cell.Mse / Baseline(cell), cell.MseError / Baseline(cell))
                    ),
                    "Relative mean squared error",
                    1
                )
                .Finish(
                    "precision",
                    $"Mean squared error for {words.Names.Quoted(first.Group)}, relative to the first estimator's, with Monte Carlo intervals. Lower is better."
                ),
            ForestPlot
                .Draw(
                    cells.ConvertAll(cell => Around(Label(cell), cell.Coverage, cell.CoverageError)),
                    "Coverage",
                    study.Asked.Analysis.Level
                )
                .Finish(
                    "coverage",
                    $"Coverage of the intervals for {words.Names.Quoted(first.Group)}, with Monte Carlo intervals. The vertical line is the nominal level."
                ),
        ];
    }
}
