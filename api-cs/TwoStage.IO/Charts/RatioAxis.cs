using OxyPlot.Axes;

namespace TwoStage.IO;

/// <summary>An axis of base-2 logs, with its ticks at round ratios.</summary>
internal sealed class RatioAxis : LinearAxis
{
    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        var range = ActualMaximum - ActualMinimum;
        var ratios = range switch
        {
            < 0.25 => Enumerable.Range(40, 21).Select(k => k / 50.0),
            < 1.2 => Enumerable.Range(4, 20).Select(k => k / 10.0),
            < 4 => [0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10],
            < 10 => Enumerable
                .Range(-3, 7)
                .SelectMany(k => new[] { Math.Pow(10, k), 2 * Math.Pow(10, k), 5 * Math.Pow(10, k) }),
            _ => Enumerable.Range(-8, 17).Select(k => Math.Pow(10, k * Math.Ceiling(range / 25))),
        };
        majorLabelValues = majorTickValues = [
            .. ratios.Select(Math.Log2).Where(tick => tick >= ActualMinimum && tick <= ActualMaximum),
        ];
        minorTickValues = [];
        LabelFormatter = value => Format.Brief(Math.Pow(2, value));
    }
}
