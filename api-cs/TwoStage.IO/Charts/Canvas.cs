using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace TwoStage.IO;

/// <summary>A plot area with room below it for a key. Labels go on lines of their own, so that none is clipped however long.</summary>
internal sealed class Canvas
{
    public const double Width = 720;
    public const double LineHeight = 16;
    public const string Font = "Arial, Helvetica, Liberation Sans, sans-serif";
    private const double FontSize = 12;
    private const double AxisRoom = 52;
    private readonly double plotHeight;
    private double keyHeight;

    public Canvas(Axis x, Axis y, double plotHeight = 300)
    {
        this.plotHeight = plotHeight;
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        y.AxisTitleDistance = 20;
        y.IntervalLength = 40;
        Model.Axes.Add(x);
        Model.Axes.Add(y);
    }

    public PlotModel Model { get; } =
        new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = Font,
            DefaultFontSize = FontSize,
            Background = OxyColors.White,
            Padding = new OxyThickness(0),
            PlotAreaBorderThickness = new OxyThickness(0),
        };

    /// <summary>The title must not hold text from a file: the library measures it in a Latin font, and reads braces as markup.</summary>
    public static LinearAxis Axis(
        string title,
        double minimum = double.NaN,
        double maximum = double.NaN,
        LinearAxis? kind = null
    )
    {
        var axis = kind ?? new LinearAxis();
        (axis.Title, axis.Minimum, axis.Maximum) = (title, minimum, maximum);
        (axis.AxislineStyle, axis.MinorTickSize, axis.AxisTitleDistance) = (LineStyle.Solid, 0, 8);
        axis.LabelFormatter = value => Format.Brief(Math.Round(value, 12));
        return axis;
    }

    public static List<string> Lines(string label) =>
        [.. Format.Wrap(Format.Printable(label), label.Any(Format.IsWide) ? 44 : 72)];

    public static void Write(
        IRenderContext context,
        double x,
        double y,
        string text,
        HorizontalAlignment alignment = HorizontalAlignment.Left
    ) =>
        context.DrawText(
            new ScreenPoint(x, y),
            text,
            OxyColors.Black,
            Font,
            FontSize,
            FontWeights.Normal,
            0,
            alignment,
            VerticalAlignment.Middle
        );

    /// <summary>Draws freely, once the axes have their places.</summary>
    public void Draw(Action<IRenderContext> draw) => Model.Annotations.Add(new Sketch(draw));

    /// <summary>Adds a line below the plot. The drawing is told the height of its middle.</summary>
    public void Below(Action<IRenderContext, double> draw)
    {
        var offset = AxisRoom + keyHeight + (LineHeight / 2);
        keyHeight += LineHeight;
        Draw(context => draw(context, Model.PlotArea.Bottom + offset));
    }

    /// <summary>Adds an entry to the key: a sample, then its label.</summary>
    public void Key(string label, Action<IRenderContext, double, double> sample)
    {
        foreach (var (index, line) in Lines(label).Index())
        {
            Below(
                (context, y) =>
                {
                    Write(context, 58, y, line);
                    if (index == 0)
                    {
                        sample(context, 12, y);
                    }
                }
            );
        }
    }

    public Figure Finish(string name, string caption)
    {
        var height = 14 + plotHeight + AxisRoom + keyHeight + 6;
        Model.PlotMargins = new OxyThickness(96, 14, 36, height - 14 - plotHeight);
        var svg = XElement.Parse(SvgExporter.ExportToString(Model, Width, height, isDocument: false));
        return Finished(svg, height, name, caption);
    }

    /// <summary>Readies a drawing to scale with its page, and to be read aloud.</summary>
    public static Figure Finished(XElement svg, double height, string name, string caption)
    {
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Format.Printable(caption));

        // Figures share a page, so each needs clip paths of its own.
        foreach (
            var attribute in svg.Descendants()
                .Attributes()
                .Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path")
        )
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{name}-clip", StringComparison.Ordinal);
        }

        return new Figure(name, caption, svg.ToString(SaveOptions.DisableFormatting));
    }

    private sealed class Sketch(Action<IRenderContext> draw) : Annotation
    {
        public override void Render(IRenderContext rc) => draw(rc);

        public override OxyRect GetClippingRect() => OxyRect.Everything;
    }
}
