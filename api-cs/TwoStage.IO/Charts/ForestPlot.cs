using OxyPlot;
using OxyPlot.Axes;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A point with limits, on a row of a forest plot.</summary>
internal sealed record Whisker(string Label, double? Value, double? Lower, double? Upper)
{
    public string? PValue { get; init; }

    /// <summary>A heading that it shares with its neighbours.</summary>
    public string? Under { get; init; }
}

/// <summary>A forest plot as journals print it: labels on the left, and the numbers on the right.</summary>
internal static class ForestPlot
{
    private const double WidestLabel = 260;

    /// <summary>Estimates with their Monte Carlo intervals.</summary>
    public static Canvas Draw(IReadOnlyList<Whisker> rows, string title, double reference) =>
        Draw(rows, title, reference, 3, ["", "Estimate (Monte Carlo interval)", ""]);

    /// <summary>Contrasts, which are ratios on a log scale or else differences. Neither side is called better unless that is known.</summary>
    public static Canvas Contrasts(
        IReadOnlyList<Whisker> rows,
        string title,
        bool ratios,
        int decimals,
        string[] headers,
        bool? lowerIsBetter
    )
    {
        var canvas = Draw(rows, title, ratios ? 1 : 0, decimals, headers, ratios);
        canvas.Below(
            (context, y) =>
            {
                var middle = canvas.Model.Axes[0].Transform(0);
                Canvas.Write(
                    context,
                    middle - 8,
                    y,
                    lowerIsBetter switch
                    {
                        null => "← Lower",
                        true => "← Better",
                        false => "← Worse",
                    },
                    HorizontalAlignment.Right
                );
                Canvas.Write(
                    context,
                    middle + 8,
                    y,
                    lowerIsBetter switch
                    {
                        null => "Higher →",
                        true => "Worse →",
                        false => "Better →",
                    }
                );
            }
        );
        return canvas;
    }

    private static Canvas Draw(
        IReadOnlyList<Whisker> rows,
        string title,
        double reference,
        int decimals,
        string[] headers,
        bool logarithmic = false
    )
    {
        double Scale(double value) => logarithmic ? Math.Log2(Math.Max(value, 1e-12)) : value;
        static double Widest(IEnumerable<string?> texts) => texts.Max(text => (text ?? "").Sum(Canvas.LetterWidth));
        var values = rows.SelectMany(row => new[] { row.Value, row.Lower, row.Upper })
            .OfType<double>()
            .Append(reference)
            .Select(Scale)
            .ToList();
        var margin = values.Max() > values.Min() ? 0.08 * (values.Max() - values.Min()) : 1;
        var x = Canvas.Axis(title, values.Min() - margin, values.Max() + margin, logarithmic ? new RatioAxis() : null);
        var numbers = rows.Select(row =>
                row.Value is null
                    ? "no estimate"
                    : $"{Fixed(row.Value, decimals)} ({Range(row.Lower, row.Upper, decimals)})"
            )
            .ToList();
        var indent = rows[0].Under is null ? 0 : 12;
        var headings = rows.Select(
                (row, k) =>
                    row.Under is null || (k > 0 && rows[k - 1].Under == row.Under)
                        ? []
                        : Canvas.Lines(row.Under, Canvas.Width - 20, bold: true)
            )
            .ToList();
        var left = Math.Clamp(Widest(rows.Select(row => row.Label)) + 1 + indent, 110, WidestLabel);
        var (forP, labels) = (
            headers[2].Length == 0 ? 0 : Math.Max(56, (1.1 * Widest([headers[2]])) + 12),
            rows.Select(row => Canvas.Lines(row.Label, left - indent)).ToList()
        );
        var height = labels
            .Concat(headings.Where(lines => lines.Count > 0))
            .Sum(lines => (lines.Count + 0.4) * Canvas.LineHeight);
        var canvas = new Canvas(
            x,
            new LinearAxis
            {
                Minimum = 0,
                Maximum = 1,
                IsAxisVisible = false,
            },
            height
        )
        {
            Sides = (left + 22, Math.Min(280, Math.Max(Widest(numbers), 1.1 * Widest([headers[1]])) + forP + 22)),
            TitleLines = 1,
        };
        canvas.Draw(context =>
        {
            void Segment(OxyColor colour, double thickness, ScreenPoint from, ScreenPoint to) =>
                context.DrawLine([from, to], colour, thickness, EdgeRenderingMode.PreferGeometricAccuracy);
            void Beside(double level, string estimate, string p, bool bold)
            {
                Canvas.Write(context, Canvas.Width - 6 - forP, level, estimate, HorizontalAlignment.Right, bold);
                Canvas.Write(context, Canvas.Width - 6, level, p, HorizontalAlignment.Right, bold);
            }

            var (top, none) = (canvas.Model.PlotArea.Top, x.Transform(Scale(reference)));
            Canvas.Write(context, 6, top - 14, headers[0], bold: true);
            Beside(top - 14, headers[1], headers[2], bold: true);
            Segment(OxyColors.Black, 0.8, new(6, top - 3), new(Canvas.Width - 6, top - 3));
            double WriteLines(List<string> lines, double x, bool bold)
            {
                foreach (var (k, line) in lines.Index())
                {
                    Canvas.Write(context, x, top + ((k + 0.7) * Canvas.LineHeight), line, bold: bold);
                }

                return lines.Count == 0 ? 0 : (lines.Count + 0.4) * Canvas.LineHeight;
            }

            foreach (var (k, row) in rows.Index())
            {
                var above = WriteLines(headings[k], 6, bold: true);
                top += above;
                var own = WriteLines(labels[k], 6 + indent, bold: false);
                var level = top + (own / 2);
                Segment(OxyColors.Gray, 1, new(none, top), new(none, top + own));

                if (row is { Lower: { } lower, Upper: { } upper })
                {
                    Segment(
                        OxyColors.Black,
                        1.4,
                        new(x.Transform(Scale(lower)), level),
                        new(x.Transform(Scale(upper)), level)
                    );
                }

                if (row.Value is { } value)
                {
                    context.DrawRectangle(
                        new(x.Transform(Scale(value)) - 3.5, level - 3.5, 7, 7),
                        OxyColors.Black,
                        OxyColors.Undefined,
                        0,
                        EdgeRenderingMode.PreferGeometricAccuracy
                    );
                }

                Beside(level, numbers[k], row.PValue ?? "", bold: false);
                top += own;
            }
        });
        return canvas;
    }
}
