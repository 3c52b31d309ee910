using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>What is needed to repeat a run.</summary>
internal static class RunRecord
{
    private static readonly Choices Defaults = new();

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

    /// <summary>Each option that differs from its default, or is always wanted, with its values.</summary>
    public static (string Name, string Value)[] Departures(Commands command, Choices choices, params string[] always) =>
        [
            .. from option in Options
                .All.OrderBy(option => !option.TakenBy.HasFlag(command))
                .DistinctBy(option => option.Name)
            let values = option.Written(choices).ToList()
            where
                always.Contains(option.Name)
                    ? option.TakenBy.HasFlag(command)
                    : !values.SequenceEqual(option.Written(Defaults))
            select (
                Sentence(option.Name),
                string.Join(", ", values.Select(value => value.Length > 0 ? value : "(none)"))
            ),
        ];

    /// <summary>The input and the options of a run. What was left to the data should be filled in, so that it is recorded too.</summary>
    public static IEnumerable<(string, string?)> Settings(Commands command, Wording words, Choices choices) =>
        [
            ("Input", words.Trial.Provenance.File),
            ("SHA-256", words.Trial.Provenance.Sha256),
            .. words.Trial.Provenance.Reading,
            .. Departures(
                command,
                choices with
                {
                    Report = words.Options,
                    Trial = choices.Trial with
                    {
                        Utilities = words.Trial.Utilities.Any() ? words.Trial.Utilities.ToDictionary() : null,
                    },
                },
                "seed",
                "level",
                "replicates",
                "weight"
            ),
        ];
}
