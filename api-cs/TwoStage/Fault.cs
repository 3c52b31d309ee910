using System.Globalization;

namespace TwoStage;

/// <summary>Something in the data or the settings that stops an analysis.</summary>
public sealed record Fault
{
    internal Fault(string field, string value, string problem) => (Field, Value, Problem) = (field, value, problem);

    /// <summary>The column or setting at fault, by its command-line name, such as <c>stage2-time</c>. Empty for a whole file.</summary>
    public string Field { get; }

    /// <summary>The offending value; empty if it is missing.</summary>
    public string Value { get; internal init; }

    /// <summary>What is wrong, and the remedy.</summary>
    public string Problem { get; internal init; }

    /// <summary>The patient's position in the input, from zero.</summary>
    public int? Patient { get; internal init; }

    /// <summary>The patient's identifier, if there is one.</summary>
    public string? PatientId { get; internal init; }

    /// <summary>The episode's position among all the patients' episodes, from zero.</summary>
    public int? Episode { get; internal init; }

    /// <summary>The file that was read.</summary>
    public string? File { get; internal init; }

    /// <summary>The line or row of that file, from one.</summary>
    public int? Line { get; internal init; }

    /// <summary>The header of that file's column.</summary>
    public string? Column { get; internal init; }

    internal static Fault From(Engine.Fault fault) =>
        new(fault.Field, fault.Value, fault.Message) { Patient = fault.Patient?.Value, Episode = fault.Episode?.Value };

    /// <summary>The place, the value and the problem, on one line.</summary>
    public override string ToString()
    {
        string?[] place =
        [
            File,
            Line is { } line ? string.Create(CultureInfo.InvariantCulture, $"line {line}") : null,
            PatientId is not null ? $"patient {PatientId}"
            : Line is null && Patient is { } row
                ? string.Create(CultureInfo.InvariantCulture, $"patient at index {row}")
            : null,
            Column is not null ? $"column {Column}"
            : Field.Length > 0 && Line is null ? Field
            : null,
            Value.Length > 0 ? $"value '{Value}'" : null,
        ];
        return $"{string.Join(", ", place.OfType<string>())}: {Problem}";
    }
}
