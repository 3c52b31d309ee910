using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>What is needed to repeat a run.</summary>
internal static class RunRecord
{
    public static string Version => typeof(Trial).Assembly.GetName().Version!.ToString(3);

    public static Grid Of(Result result, string? command)
    {
        (string Name, string? Value)[] rows = result switch
        {
            Analysis a =>
            [
                .. Input(a.Trial),
                .. Options(a.Asked, a.Trial),
                ("Estimators", string.Join(", ", a.Fits.Select(fit => fit.Estimator))),
                ("Horizon", Exact(a.Horizon)),
            ],
            CostEffectiveness c =>
            [
                .. Input(c.Trial),
                .. Options(c.Asked.ToAnalysis(), c.Trial),
                ("Estimator", c.Estimator.Name),
                ("Horizon", Exact(c.Horizon)),
                ("Willingness", Numbers(c.Asked.Willingness)),
            ],
            Sizing sizing => OfPlan(sizing),
            SizingTable table => OfPlan(table.Rows[0]),
            MarkTest m =>
            [
                .. Input(m.Trial),
                ("Weight", m.Test.Weight),
                ("Shifts", Numbers(m.Asked.Shifts)),
                ("Level", Exact(m.Asked.Level)),
            ],
            _ =>
            [
                .. Options(((Study)result).Asked.Analysis, ((Study)result).Pilot),
                ("Horizon", Exact(((Study)result).Horizon)),
            ],
        };
        return Grid.Of(
            ["<Item", "<Value"],
            rows.Prepend(("Command", command))
                .Prepend(("Version", $"TwoStage {Version}"))
                .Where(row => !string.IsNullOrEmpty(row.Item2)),
            row => [row.Item1, row.Item2]
        );
    }

    private static (string, string?)[] OfPlan(Sizing sizing) =>
        [
            ("Plan", sizing.Plan.Source?.File),
            ("SHA-256", sizing.Plan.Source?.Sha256),
            .. Options(sizing.Asked.Analysis, sizing.Pilot),
            ("Replicates", Exact(sizing.Asked.Replicates)),
        ];

    private static string Numbers(IEnumerable<double>? values) =>
        string.Join(", ", (values ?? []).Select(value => Exact(value)));

    private static (string, string?)[] Input(Trial trial) =>
        [("Input", trial.Provenance.File), ("SHA-256", trial.Provenance.Sha256)];

    private static (string, string?)[] Options(AnalysisOptions asked, Trial trial) =>
        [
            ("Seed", Exact(asked.Seed)),
            ("Level", Exact(asked.Level)),
            ("Times", Numbers(asked.Times)),
            ("Quantiles", Numbers(asked.Quantiles)),
            ("Bootstrap", asked.Bootstrap > 0 ? Exact(asked.Bootstrap) : null),
            (
                "Utilities",
                string.Join(", ", trial.Utilities.Select(state => $"{state.State} = {Exact(state.Utility)}"))
            ),
        ];
}
