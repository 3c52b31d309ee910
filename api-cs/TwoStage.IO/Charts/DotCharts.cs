using OxyPlot;
using OxyPlot.Series;

namespace TwoStage.IO;

/// <summary>Scatter plots, and the map of a threshold analysis.</summary>
internal static class DotCharts
{
    private static readonly MarkerType[] Shapes =
    [
        MarkerType.Circle,
        MarkerType.Triangle,
        MarkerType.Square,
        MarkerType.Diamond,
    ];

    /// <summary>Groups differ in shape and fill, as well as colour.</summary>
    public static Canvas Scatter(IReadOnlyList<Trace> groups, string x, string y)
    {
        var canvas = new Canvas(Canvas.Axis(x, 0), Canvas.Axis(y)) { Sides = (96, 30) };
        foreach (var (k, group) in groups.Index())
        {
            var (colour, fill) = (Pens.Colours[k], k % 2 == 0 ? OxyColors.Undefined : Pens.Colours[k]);
            var dots = new ScatterSeries
            {
                MarkerType = Shapes[k],
                MarkerSize = 2.8,
                MarkerFill = fill.IsUndefined() ? OxyColors.Transparent : fill,
                MarkerStroke = colour,
                MarkerStrokeThickness = 0.9,
            };
            dots.Points.AddRange(group.X.Zip(group.Y, (across, up) => new ScatterPoint(across, up)));
            canvas.Model.Series.Add(dots);
            canvas.Key(group.Label, (context, left, height) =>
                context.DrawMarker(
                    new(left + 24, height),
                    Shapes[k],
                    null,
                    4,
                    dots.MarkerFill,
                    colour,
                    0.9,
                    EdgeRenderingMode.Automatic
                )
            );
        }

        return canvas;
    }

    /// <summary>A tile for each pair of utilities, marked + or − where the interval excludes zero, and a ring at the utilities that were used.</summary>
    public static Canvas Thresholds(
        string title,
        IReadOnlyList<ThresholdRow> rows,
        IReadOnlyList<string> states,
        IReadOnlyList<double> used
    )
    {
        var (x, y) = (Canvas.Axis("", -0.05, 1.05), Canvas.Axis("", -0.05, 1.05));
        (x.MajorStep, y.MajorStep) = (0.2, 0.2);
        var canvas = new Canvas(x, y, 210)
        {
            Across = Canvas.Width / 2,
            Title = title,
            Sides = (62, 40),
        };
        canvas.Draw(context =>
        {
            foreach (var row in rows)
            {
                var (at, (colour, sign)) = (
                    row.Utilities,
                    row.Lower > 0 ? ("#56B4E9", "+")
                    : row.Upper < 0 ? ("#E69F00", "−")
                    : ("#F2F2F2", "")
                );
                var tile = new OxyRect(
                    x.Transform(at[0] - 0.05, at[1] + 0.05, y),
                    x.Transform(at[0] + 0.05, at[1] - 0.05, y)
                );
                context.DrawRectangle(
                    tile,
                    OxyColor.Parse(colour),
                    OxyColors.White,
                    0.5,
                    EdgeRenderingMode.PreferGeometricAccuracy
                );
                Canvas.Write(context, tile.Center.X, tile.Center.Y, sign, HorizontalAlignment.Center);
            }

            if (used.All(utility => utility is >= 0 and <= 1))
            {
                context.DrawCircle(
                    x.Transform(used[0], used[1], y),
                    8,
                    OxyColors.Undefined,
                    OxyColors.Black,
                    2,
                    EdgeRenderingMode.PreferGeometricAccuracy
                );
            }

            var area = canvas.Model.PlotArea;
            Canvas.Write(
                context,
                area.Center.X,
                area.Bottom + 36,
                Canvas.Lines($"Utility of {states[0]}", 300)[0],
                HorizontalAlignment.Center
            );
            Canvas.Write(
                context,
                area.Left - 46,
                area.Center.Y,
                Canvas.Lines($"Utility of {states[1]}", 230)[0],
                HorizontalAlignment.Center,
                angle: -90
            );
        });
        return canvas;
    }
}
