using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The figures of how cost accrues, and of the states that make up quality-adjusted time.</summary>
internal sealed class AccrualFigures(Analysis analysis, Wording words)
{
    private readonly string level = Percent(analysis.Asked.Level);

    public IEnumerable<Figure> All() =>
        analysis.Trial.Endpoint == Endpoint.Cost ? Costs() : Partitions().Concat(Thresholds());

    private string State(string code) => words.Names.Level("state", code);

    private IEnumerable<Figure> Costs()
    {
        var traces = Panels.Named(analysis.MeanTraces(), words.Names, words.Times.Scale);
        var limits = traces.SelectMany(trace => trace.Lower.Concat(trace.Upper)).Append(0).ToList();
        return
        [
            .. Panels.Overlaid("mean-cost", traces, "Mean cost accrued by each time.", some =>
                LineCharts
                    .Lines(
                        [.. some.Select(trace => trace with { Lower = [], Upper = [] })],
                        words.TimeAxis,
                        "Mean cost"
                    )
                    .InTime(words.Unit)
            ),
            .. Panels.Tiled(
                "mean-cost-limits",
                traces.Select(
                    (trace, k) =>
                        LineCharts
                            .Panel(
                                trace,
                                Panels.Style(k, traces.Count),
                                words.Measured("Time"),
                                "Mean cost",
                                limits.Min(),
                                limits.Max()
                            )
                            .InTime(words.Unit)
                ),
                $"Mean cost for each {words.Group}, with its {level} pointwise confidence interval shaded."
            ),
        ];
    }

    private IEnumerable<Figure> Partitions() =>
        Panels.Tiled(
            "partition",
            analysis
                .Regimes.Where(_ => analysis.StateTimes.Count > 0)
                .Select(regime =>
                    LineCharts
                        .Stack(
                            words.Names[regime.Label],
                            [
                                .. analysis
                                    .PartitionTraces(regime.Label)
                                    .Select(layer =>
                                        layer.Scaled(words.Times.Scale) with
                                        {
                                            Label = State(layer.Label),
                                        }
                                    ),
                            ],
                            words.Measured("Time"),
                            "Share of patients"
                        )
                        .InTime(words.Unit)
                ),
            "Partitioned survival: the share of patients who are alive in each state. The top edge is survival, and each area is the mean time in that state."
        );

    private IEnumerable<Figure> Thresholds()
    {
        var (states, pairs) = (
            analysis.ThresholdStates.Select(State).ToList(),
            analysis.Thresholds.GroupBy(row => words.Names.Pair(row.Group, row.Versus))
        );
        var used = analysis
            .ThresholdStates.Select(state => analysis.Trial.Utilities.First(own => own.State == state).Utility)
            .ToList();
        var limits = analysis
            .Thresholds.SelectMany(row => new[] { row.Lower ?? 0, row.Upper ?? 0 })
            .Select(limit => limit * words.Times.Scale)
            .Append(0)
            .ToList();
        Canvas Line(IGrouping<string, ThresholdRow> pair)
        {
            double[] Values(Func<ThresholdRow, double?> field) => [.. pair.Select(row => field(row) ?? 0)];
            var trace = new Trace(
                pair.Key,
                Values(row => row.Utilities[0]),
                Values(row => row.Estimate),
                Values(row => row.Lower),
                Values(row => row.Upper),
                []
            );
            var canvas = LineCharts.Panel(
                trace.Scaled(1, words.Times.Scale),
                0,
                "Utility",
                words.Measured("Difference"),
                limits.Min(),
                limits.Max()
            );
            canvas.Model.Axes[1].ExtraGridlines = [0];
            return canvas;
        }

        return Panels.Tiled(
            "threshold",
            pairs.Select(pair =>
                states.Count > 1 ? DotCharts.Thresholds(pair.Key, [.. pair], states, used) : Line(pair)
            ),
            $"Threshold analysis: does the answer depend on how much time in {And(states)} is worth? A utility of 0 counts that time as no better than death, and 1 as full health. "
                + (
                    states.Count > 1
                        ? $"Each tile is one choice of the two. At + the first group named has more quality-adjusted time, and at − less, by the {level} confidence interval; at a blank tile the data do not tell. The ring is the choice in the main analysis."
                        : $"The line is the first group's extra quality-adjusted time at each utility, with its {level} confidence interval. Where the shading clears zero, the data show a difference."
                )
        );
    }
}
