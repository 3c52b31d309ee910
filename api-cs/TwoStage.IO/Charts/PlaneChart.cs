using OxyPlot;
using OxyPlot.Series;
using static TwoStage.IO.Pens;

namespace TwoStage.IO;

/// <summary>The cost-effectiveness plane.</summary>
internal static class PlaneChart
{
    /// <summary>Closed outlines, each with a point in its middle, about the origin; and a path through some points.</summary>
    public static Canvas Draw(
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
        )
        {
            Sides = (96, 30),
        };
        var frontier = Line(canvas, OxyColor.Parse("#999999"), null, 3.5, path);
        canvas.Key(pathLabel, Sample(frontier));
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
            var up = canvas.Model.Axes[1];
            double[] ends =
                rise > 0
                    ? [Math.Max(across.Minimum, up.Minimum / rise), Math.Min(across.Maximum, up.Maximum / rise)]
                    : [across.Minimum, across.Maximum];
            canvas.Key(
                slopeLabel,
                Sample(Line(canvas, OxyColors.Gray, [3, 3], 1, ends.Select(end => new DataPoint(end, rise * end))))
            );
        }

        return canvas;
    }
}
