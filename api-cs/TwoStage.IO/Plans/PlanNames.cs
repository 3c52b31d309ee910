using TwoStage.Planning;

namespace TwoStage.IO;

/// <summary>A plan may have any names, but a file of data cannot: there NA is a missing value.</summary>
internal static class PlanNames
{
    public static IEnumerable<Warning> Warnings(Plan plan) =>
        plan
            .Arms.SelectMany(arm =>
                arm.Classes.SelectMany(own => own.Options.Select(option => option.Name).Prepend(own.Name))
                    .Prepend(arm.Name)
            )
            .Where(IsMissingWord)
            .Distinct()
            .Select(name => new Warning(
                "missing-word",
                $"In a file of data, '{name}' would be read as a missing value. Rename it in the plan."
            ));

    /// <summary>Refuses to write a simulated trial that would be misread.</summary>
    public static void CheckWritable(TrialColumns trial)
    {
        if (
            new[] { trial.Arm, trial.Tailoring, trial.Stage2 }
                .SelectMany(labels => labels ?? [])
                .OfType<string>()
                .Distinct()
                .FirstOrDefault(IsMissingWord) is
            { } name
        )
        {
            throw TwoStageException.ForSetting(
                "scenario",
                name,
                "a file's reader would take this name for a missing value. Rename it in the plan."
            );
        }
    }

    private static bool IsMissingWord(string name) => MissingValues.Usual.Has(name.Trim());
}
