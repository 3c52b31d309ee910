using OxyPlot;
using OxyPlot.Series;

namespace TwoStage.IO;

/// <summary>Lines and shading. The colours are Okabe and Ito's, and lines differ in dash too, so they read in grey and for the colour-blind.</summary>
internal static class Pens
{
    public static readonly OxyColor[] Colours =
    [
        OxyColors.Black,
        OxyColor.Parse("#E69F00"),
        OxyColor.Parse("#0072B2"),
        OxyColor.Parse("#CC79A7"),
    ];
    public static readonly double[]?[] Dashes = [null, [5, 2], [1.2, 1.6], [8, 2, 1.5, 2]];

    public static IEnumerable<DataPoint> Points(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        x.Zip(y, (a, b) => new DataPoint(a, b));

    public static AreaSeries Area(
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

    public static void Shade(Canvas canvas, int style, IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper) =>
        canvas.Model.Series.Insert(
            0,
            Area(OxyColor.FromAColor(44, Colours[style]), OxyColors.Transparent, upper, lower)
        );

    /// <summary>A line in one of the styles, with its entry in the key.</summary>
    public static void Line(Canvas canvas, int style, string label, IEnumerable<DataPoint> points) =>
        canvas.Key(label, Sample(Line(canvas, Colours[style], Dashes[style], 1.8, points)));

    public static LineSeries Line(
        Canvas canvas,
        OxyColor colour,
        double[]? dashes,
        double thickness,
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
        return line;
    }

    /// <summary>Draws a short piece of a line, for a key.</summary>
    public static Action<IRenderContext, double, double> Sample(LineSeries line) =>
        (context, left, height) =>
            context.DrawLine(
                [new(left, height), new(left + 36, height)],
                line.Color,
                line.StrokeThickness,
                EdgeRenderingMode.PreferGeometricAccuracy,
                line.Dashes
            );
}
