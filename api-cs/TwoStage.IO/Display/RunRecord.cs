using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>What is needed to repeat a run.</summary>
internal static class RunRecord
{
    public static string Version => typeof(Trial).Assembly.GetName().Version!.ToString(3);

    public static Grid Of(IEnumerable<(string Name, string? Value)> settings, string? command) =>
        Grid.Of(
            ["<Item", "<Value"],
            settings
                .Prepend((Name: "Command", Value: command))
                .Prepend((Name: "Version", Value: $"TwoStage {Version}"))
                .Where(row => !string.IsNullOrEmpty(row.Value)),
            row => [row.Name, row.Value]
        );

    public static string Numbers(IEnumerable<double>? values) =>
        string.Join(", ", (values ?? []).Select(value => Exact(value)));

    public static (string, string?)[] Input(Trial trial) =>
        [("Input", trial.Provenance.File), ("SHA-256", trial.Provenance.Sha256)];

    public static (string, string?)[] Options(AnalysisOptions asked, Trial trial) =>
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
