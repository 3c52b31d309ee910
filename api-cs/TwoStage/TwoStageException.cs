using System.Globalization;

namespace TwoStage;

/// <summary>The data or the settings cannot be analyzed. The message shows the first twenty faults.</summary>
public sealed class TwoStageException : Exception
{
    internal const int MostShown = 20;

    internal TwoStageException(IEnumerable<Fault> faults) =>
        Faults = Array.AsReadOnly(faults.OrderBy(fault => fault.Line ?? fault.Patient ?? -1).ToArray());

    /// <summary>The faults, in the order of the input. Checking stops after a thousand.</summary>
    public IReadOnlyList<Fault> Faults { get; }

    /// <inheritdoc/>
    public override string Message =>
        string.Join('\n', Faults.Take(MostShown))
        + (
            Faults.Count > MostShown
                ? string.Create(CultureInfo.InvariantCulture, $"\n... and {Faults.Count - MostShown} more.")
                : ""
        );

    internal static TwoStageException ForSetting(string field, string value, string problem) =>
        new([new Fault(field, value, problem)]);
}
