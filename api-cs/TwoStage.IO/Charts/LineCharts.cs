using OxyPlot;
using static TwoStage.IO.Pens;

namespace TwoStage.IO;

/// <summary>Smooth curves, and stacked areas.</summary>
internal static class LineCharts
{
    public static Canvas Lines(IReadOnlyList<Trace> traces, string x, string y, bool chances = false)
    {
        var vertical = chances ? Canvas.Axis(y, 0, 1.02) : Canvas.Axis(y);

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

    /// <summary>One curve with its limits, as a panel of half the width.</summary>
    public static Canvas Panel(Trace trace, int style, string x, string y, double least, double most)
    {
        var canvas = new Canvas(
            Canvas.Axis(x, 0, Math.Max(1e-300, trace.X.LastOrDefault())),
            Canvas.Axis(y, least, most > least ? most : least + 1),
            170
        )
        {
            Across = Canvas.Width / 2,
            Title = trace.Label,
        };
        Shade(canvas, style, Points(trace.X, trace.Lower), Points(trace.X, trace.Upper));
        Line(canvas, Colours[style], Dashes[style], 1.8, Points(trace.X, trace.Y));
        return canvas;
    }

    /// <summary>Areas that lie one on another, from dark to light.</summary>
    public static Canvas Stack(string title, IReadOnlyList<Trace> layers, string x, string y)
    {
        var canvas = new Canvas(Canvas.Axis(x, 0, Math.Max(1e-300, layers[0].X[^1])), Canvas.Axis(y, 0, 1.02), 170)
        {
            Across = Canvas.Width / 2,
            Title = title,
        };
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
            canvas.Key(
                layer.Label,
                (context, left, height) =>
                    context.DrawRectangle(
                        new OxyRect(left, height - 5, 38, 10),
                        fill,
                        OxyColors.Black,
                        0.6,
                        EdgeRenderingMode.Automatic
                    ),
                canvas.Across - 60
            );
        }

        return canvas;
    }
}
