using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace TwoStage.IO;

/// <summary>A point with limits, on a row of a forest plot.</summary>
internal sealed record Whisker(string Label, double? Value, double? Lower, double? Upper);

/// <summary>Forest plots, and the grid of a threshold analysis.</summary>
internal static class DotCharts
{
    private static readonly ScreenPoint[] Down = [new(0, 1.1), new(-1, -0.7), new(1, -0.7)];
    private static readonly ScreenPoint[] Up = [new(0, -1.1), new(-1, 0.7), new(1, 0.7)];

    /// <summary>Each row's label stands above its whisker, on white, so that it has the whole width.</summary>
    public static Canvas Forest(IReadOnlyList<Whisker> rows, string title, double reference, bool logarithmic = false)
    {
        double Scale(double value) => logarithmic ? Math.Log2(value) : value;
        var values = rows.SelectMany(row => new[] { row.Value, row.Lower, row.Upper })
            .OfType<double>()
            .Append(reference)
            .Select(Scale)
            .ToList();
        var margin = values.Max() > values.Min() ? 0.06 * (values.Max() - values.Min()) : 1;
        var x = Canvas.Axis(title, values.Min() - margin, values.Max() + margin, logarithmic ? new RatioAxis() : null);

        var labels = rows.Select(row => Canvas.Lines(row.Value is null ? $"{row.Label} (absent)" : row.Label)).ToList();
        var height = labels.Sum(lines => (lines.Count + 1.2) * Canvas.LineHeight);
        var canvas = new Canvas(
            x,
            new LinearAxis
            {
                Minimum = 0,
                Maximum = height,
                IsAxisVisible = false,
            },
            height
        );
        var (dots, top) = (
            new ScatterSeries
            {
                MarkerType = MarkerType.Square,
                MarkerSize = 3.5,
                MarkerFill = OxyColors.Black,
            },
            0.0
        );
        foreach (var (row, lines) in rows.Zip(labels))
        {
            var (labelTop, level) = (top, height - top - ((lines.Count + 0.5) * Canvas.LineHeight));
            canvas.Draw(context =>
                lines
                    .Index()
                    .ToList()
                    .ForEach(line =>
                        Canvas.Write(
                            context,
                            12,
                            canvas.Model.PlotArea.Top + labelTop + ((line.Index + 0.5) * Canvas.LineHeight),
                            line.Item
                        )
                    )
            );
            Segment(canvas, OxyColor.Parse("#DDDDDD"), 0.6, new(x.Minimum, level), new(x.Maximum, level));
            Segment(canvas, OxyColors.Gray, 1, new(Scale(reference), level - 9), new(Scale(reference), level + 9));
            if (row is { Lower: { } lower, Upper: { } upper })
            {
                Segment(canvas, OxyColors.Black, 1.6, new(Scale(lower), level), new(Scale(upper), level));
            }

            dots.Points.AddRange(row.Value is { } value ? [new ScatterPoint(Scale(value), level)] : []);
            top += (lines.Count + 1.2) * Canvas.LineHeight;
        }

        canvas.Model.Series.Add(dots);
        return canvas;
    }

    /// <summary>A triangle at each pair of utilities: up where the difference is positive, and filled where its interval excludes zero.</summary>
    public static Canvas Thresholds(IReadOnlyList<ThresholdRow> rows, IReadOnlyList<string> states)
    {
        var canvas = new Canvas(
            Canvas.Axis("Utility of the first state", -0.05, 1.05),
            Canvas.Axis("Utility of the second state", -0.05, 1.05),
            260
        );
        canvas.Key($"First state: {states[0]}. Second state: {states[1]}.", (_, _, _) => { });
        foreach (var (higher, clear) in new[] { (true, true), (true, false), (false, false), (false, true) })
        {
            var (shape, colour) = (higher ? Up : Down, OxyColor.Parse(higher ? "#0072B2" : "#D55E00"));
            var series = new ScatterSeries
            {
                MarkerType = MarkerType.Custom,
                MarkerOutline = shape,
                MarkerSize = 6,
                MarkerStroke = colour,
                MarkerStrokeThickness = 1.2,
                MarkerFill = clear ? colour : OxyColors.White,
            };
            series.Points.AddRange(
                rows.Where(r => r.Estimate >= 0 == higher && (r.Lower > 0 || r.Upper < 0) == clear)
                    .Select(r => new ScatterPoint(r.Utilities[0], r.Utilities[1]))
            );
            canvas.Model.Series.Add(series);
            canvas.Key(
                $"{(higher ? rows[0].Group : rows[0].Versus)} is higher, {(clear ? "and the interval excludes zero" : "but the interval includes zero")}",
                (context, left, y) =>
                    context.DrawMarker(
                        new ScreenPoint(left + 20, y),
                        MarkerType.Custom,
                        shape,
                        6,
                        series.MarkerFill,
                        colour,
                        1.2,
                        EdgeRenderingMode.Automatic
                    )
            );
        }

        return canvas;
    }

    private static void Segment(Canvas canvas, OxyColor colour, double thickness, DataPoint from, DataPoint to) =>
        canvas.Model.Series.Add(
            new LineSeries
            {
                Color = colour,
                StrokeThickness = thickness,
                MinimumSegmentLength = 0,
                Points = { from, to },
            }
        );
}
