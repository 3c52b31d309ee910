using OxyPlot;
using OxyPlot.Series;

namespace TwoStage.IO;

/// <summary>Curves with shaded limits. Lines differ in dash as well as colour, so they read in grey and for the colour-blind.</summary>
internal static class LineCharts
{
    public const int MostPerPanel = 4;
    private static readonly OxyColor[] Colours =
    [
        OxyColors.Black,
        OxyColor.Parse("#D55E00"),
        OxyColor.Parse("#0072B2"),
        OxyColor.Parse("#009E73"),
    ];
    private static readonly double[]?[] Dashes = [null, [6, 3], [1.5, 2.5], [9, 2.5, 2, 2.5]];

    /// <summary>Step curves with censoring marks and, if there is a way to count them, the numbers at risk.</summary>
    public static Canvas Steps(
        IReadOnlyList<Trace> traces,
        double end,
        string x,
        string y,
        Func<string, double[], int[]>? atRisk = null,
        Func<string, Band?>? band = null
    )
    {
        var start = Math.Min(0, traces.Min(trace => trace.X[0]));
        var (axis, step) = (
            Canvas.Axis(x, start, end > start ? end : start + 1),
            RoundStep(end > start ? end - start : 1)
        );
        axis.MajorStep = step;
        var canvas = new Canvas(axis, Canvas.Axis(y, 0, 1.02));
        var ticks = Enumerable.Range(0, (int)((end / step) + 1e-9) + 1).Select(k => k * step).ToArray();
        if (atRisk is not null)
        {
            canvas.Below((context, height) => Canvas.Write(context, 12, height, "Number at risk"));
        }

        foreach (var (k, trace) in traces.Index())
        {
            if (band is null)
            {
                Shade(canvas, k, Stairs(trace.X, trace.Lower), Stairs(trace.X, trace.Upper));
            }
            else if (band(trace.Label) is { } whole)
            {
                Shade(canvas, k, Stairs(whole.Times, whole.Lower), Stairs(whole.Times, whole.Upper));
            }

            Line(canvas, k, trace.Label, Stairs(trace.X, trace.Y));
            var marks = new ScatterSeries
            {
                MarkerType = MarkerType.Plus,
                MarkerSize = 3.5,
                MarkerStroke = Colours[k],
                MarkerStrokeThickness = 1,
            };
            marks.Points.AddRange(
                trace.Marks.Select(time => new ScatterPoint(
                    time,
                    trace.Y[Math.Max(0, Array.FindLastIndex(trace.X, jump => jump <= time))]
                ))
            );
            canvas.Model.Series.Add(marks);
            if (atRisk?.Invoke(trace.Label, ticks) is { } counts)
            {
                canvas.Below(
                    (context, height) =>
                        ticks
                            .Zip(counts)
                            .ToList()
                            .ForEach(at =>
                                Canvas.Write(
                                    context,
                                    axis.Transform(at.First),
                                    height,
                                    Format.Exact(at.Second),
                                    HorizontalAlignment.Center
                                )
                            )
                );
            }
        }

        return canvas;
    }

    public static Canvas Lines(
        IReadOnlyList<Trace> traces,
        string x,
        string y,
        bool zeroLine = false,
        bool chances = false
    )
    {
        var vertical = chances ? Canvas.Axis(y, 0, 1.02) : Canvas.Axis(y);
        (vertical.ExtraGridlines, vertical.ExtraGridlineColor) = (zeroLine ? [0] : [], OxyColors.Gray);
        var canvas = new Canvas(
            Canvas.Axis(x, 0, Math.Max(1e-300, traces.Max(trace => trace.X.LastOrDefault()))),
            vertical
        );
        foreach (var (k, trace) in traces.Index())
        {
            Shade(canvas, k, Points(trace.X, trace.Lower), Points(trace.X, trace.Upper));
            Line(canvas, k, trace.Label, Points(trace.X, trace.Y));
        }

        return canvas;
    }

    /// <summary>Areas that lie one on another, from dark to light.</summary>
    public static Canvas Stack(IReadOnlyList<Trace> layers, string x, string y)
    {
        var canvas = new Canvas(Canvas.Axis(x, 0, Math.Max(1e-300, layers[0].X[^1])), Canvas.Axis(y, 0, 1.02), 220);
        foreach (var (k, layer) in layers.Index())
        {
            var fill = OxyColor.Interpolate(
                OxyColor.Parse("#08306B"),
                OxyColor.Parse("#DEEBF7"),
                layers.Count == 1 ? 0.6 : (double)k / (layers.Count - 1)
            );
            canvas.Model.Series.Add(
                Area(fill, OxyColors.Black, Points(layer.X, layer.Upper), Points(layer.X, layer.Lower))
            );
            canvas.Key(layer.Label, (context, left, height) =>
                context.DrawRectangle(
                    new OxyRect(left, height - 5, 38, 10),
                    fill,
                    OxyColors.Black,
                    0.6,
                    EdgeRenderingMode.Automatic
                )
            );
        }

        return canvas;
    }

    /// <summary>Closed outlines, each with a point in its middle, about the origin; and a path through some points.</summary>
    public static Canvas Plane(
        IReadOnlyList<Trace> outlines,
        IReadOnlyList<DataPoint> path,
        string pathLabel,
        double? slope,
        string slopeLabel,
        string x,
        string y
    )
    {
        static OxyPlot.Axes.LinearAxis Around(string title, IEnumerable<double> values)
        {
            var (least, most) = (values.Append(0).Min(), values.Append(0).Max());
            var margin = most > least ? 0.06 * (most - least) : 1;
            var axis = Canvas.Axis(title, least - margin, most + margin);
            (axis.ExtraGridlines, axis.ExtraGridlineColor, axis.ExtraGridlineThickness) = ([0], OxyColors.Gray, 0.6);
            return axis;
        }

        var across = Around(x, outlines.SelectMany(one => one.X).Concat(path.Select(point => point.X)));
        var canvas = new Canvas(
            across,
            Around(y, outlines.SelectMany(one => one.Y).Concat(path.Select(point => point.Y))),
            360
        );
        var frontier = Line(canvas, OxyColor.Parse("#999999"), null, 3.5, pathLabel, path);
        (frontier.MarkerType, frontier.MarkerSize, frontier.MarkerFill) = (MarkerType.Circle, 4, frontier.Color);
        foreach (var (k, outline) in outlines.Index())
        {
            Line(canvas, k, outline.Label, Points(outline.X, outline.Y));
            var centre = new ScatterSeries
            {
                MarkerType = MarkerType.Diamond,
                MarkerSize = 5,
                MarkerFill = Colours[k],
            };
            centre.Points.Add(new((outline.X.Min() + outline.X.Max()) / 2, (outline.Y.Min() + outline.Y.Max()) / 2));
            canvas.Model.Series.Add(centre);
        }

        if (slope is { } rise)
        {
            Line(
                canvas,
                OxyColors.Gray,
                [3, 3],
                1,
                slopeLabel,
                [new(across.Minimum, rise * across.Minimum), new(across.Maximum, rise * across.Maximum)]
            );
        }

        return canvas;
    }

    private static double RoundStep(double range)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(range / 7)));
        return unit
            * (
                range / unit <= 7 ? 1
                : range / unit <= 14 ? 2
                : range / unit <= 35 ? 5
                : 10
            );
    }

    private static IEnumerable<DataPoint> Points(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        x.Zip(y, (a, b) => new DataPoint(a, b));

    private static IEnumerable<DataPoint> Stairs(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        x.SelectMany<double, DataPoint>(
            (time, k) =>
                k == 0 ? [new(time, y[0])]
                : y[k] != y[k - 1] || k == x.Count - 1 ? [new(time, y[k - 1]), new(time, y[k])]
                : []
        );

    private static AreaSeries Area(
        OxyColor fill,
        OxyColor edge,
        IEnumerable<DataPoint> top,
        IEnumerable<DataPoint> bottom
    )
    {
        var area = new AreaSeries
        {
            Fill = fill,
            Color = edge,
            Color2 = OxyColors.Transparent,
            StrokeThickness = edge.IsInvisible() ? 0 : 0.6,
            MinimumSegmentLength = 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        area.Points.AddRange(top);
        area.Points2.AddRange(bottom);
        return area;
    }

    private static void Shade(Canvas canvas, int style, IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper) =>
        canvas.Model.Series.Insert(
            0,
            Area(OxyColor.FromAColor(24, Colours[style]), OxyColors.Transparent, upper, lower)
        );

    private static void Line(Canvas canvas, int style, string label, IEnumerable<DataPoint> points) =>
        Line(canvas, Colours[style], Dashes[style], 1.7, label, points);

    private static LineSeries Line(
        Canvas canvas,
        OxyColor colour,
        double[]? dashes,
        double thickness,
        string label,
        IEnumerable<DataPoint> points
    )
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            Dashes = dashes,
            MinimumSegmentLength = 0,
            LineJoin = LineJoin.Miter,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points);
        canvas.Model.Series.Add(line);
        canvas.Key(label, (context, left, height) =>
            context.DrawLine(
                [new(left, height), new(left + 38, height)],
                colour,
                thickness,
                EdgeRenderingMode.PreferGeometricAccuracy,
                dashes
            )
        );
        return line;
    }
}
