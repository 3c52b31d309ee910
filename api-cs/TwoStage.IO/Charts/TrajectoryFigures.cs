using OxyPlot;
using OxyPlot.Series;
using static TwoStage.IO.Format;
using static TwoStage.IO.Pens;

namespace TwoStage.IO;

/// <summary>Each regime's means from visit to visit. Regimes share a line until a randomization parts them.</summary>
internal sealed class TrajectoryFigures(Analysis analysis, Wording words)
{
    private static readonly OxyColor Shared = OxyColor.Parse("#777777");

    public IEnumerable<Figure> All()
    {
        var means = analysis
            .Estimates.Where(row =>
                row is { Quantity: Quantity.Mean, At: not null, Estimate: not null }
                && row.Estimator == analysis.Conclusion?.Target.Estimator
            )
            .OrderBy(row => row.At)
            .ToList();
        if (means.DistinctBy(row => row.At).Count() < 2)
        {
            return [];
        }

        var (least, most) = (
            means.Min(row => row.Lower ?? row.Estimate!.Value),
            means.Max(row => row.Upper ?? row.Estimate!.Value)
        );
        var margin = most > least ? 0.06 * (most - least) : 1;
        return Panels.Shared(
            "trajectories",
            [
                .. analysis
                    .Regimes.Select(regime => means.FindAll(row => row.Group == regime.Label))
                    .Where(rows => rows.Count > 0),
            ],
            Panels.Together(analysis),
            $"The {(words.IsAdjusted(means[0].Estimator) ? "adjusted " : "")}{words.Visits.Estimand(Quantity.Mean, null)}, with {Percent(analysis.Asked.Level)} confidence intervals that are set a little apart to be seen."
                + (analysis.Trial.Stages > 1 ? " Regimes share a line until a randomization parts them." : ""),
            (some, name, caption) => Draw(some, least - margin, most + margin).Finish(name, caption),
            even: true
        );
    }

    private static DataPoint Point(EstimateRow row) => new(row.At!.Value, row.Estimate!.Value);

    private Canvas Draw(List<EstimateRow>[] regimes, double least, double most)
    {
        var (first, last) = (analysis.Trial.Visits[0], analysis.Horizon!.Value);
        var step = 0.008 * (last - first);
        var across = Canvas.Axis(Sentence(words.Visits.Counter), first - (4 * step), last + (4 * step));
        var canvas = new Canvas(
            across,
            Canvas.Axis(analysis.Trial.IsBinary ? "Chance of the outcome" : "Mean outcome", least, most)
        );
        if (analysis.Trial.Stage2Visit is { } gate && gate <= last)
        {
            canvas.Key(
                "The second randomization",
                Sample(Line(canvas, Shared, [2, 3], 0.8, [new(gate, least), new(gate, most)]))
            );
        }

        bool IsShared(EstimateRow row) =>
            regimes.Count(other =>
                other.Exists(same =>
                    (same.At, same.Estimate, same.StandardError) == (row.At, row.Estimate, row.StandardError)
                )
            ) > 1;
        var drawn = new HashSet<DataPoint>();
        foreach (var (style, rows) in regimes.Index())
        {
            var together = rows.TakeWhile(IsShared).ToList();
            if (together.Count > 1 && !drawn.Contains(Point(together[^1])))
            {
                _ = Line(canvas, Shared, null, 2.4, together.Select(Point));
            }

            Line(canvas, style, words.Names[rows[0].Group], rows.Skip(together.Count - 1).Select(Point));
            foreach (
                var (k, row) in rows.Index().Where(own => own.Index >= together.Count || drawn.Add(Point(own.Item)))
            )
            {
                var offset = k == 0 && together.Count > 0 ? 0 : step * (style - ((regimes.Length - 1) / 2.0));
                Whisker(canvas, row, offset, k < together.Count ? Shared : Colours[style]);
            }
        }

        return canvas;
    }

    private static void Whisker(Canvas canvas, EstimateRow row, double offset, OxyColor colour)
    {
        var x = row.At!.Value + offset;
        if (row is { Lower: { } lower, Upper: { } upper })
        {
            _ = Line(canvas, colour, null, 1, [new(x, lower), new(x, upper)]);
        }

        canvas.Model.Series.Add(
            new LineSeries
            {
                LineStyle = LineStyle.None,
                MarkerType = MarkerType.Circle,
                MarkerSize = 2.5,
                MarkerFill = colour,
                Points = { new(x, row.Estimate!.Value) },
            }
        );
    }
}
