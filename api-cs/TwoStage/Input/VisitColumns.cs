using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>Visits as columns with one value for each <see cref="Visit"/>, in any order.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record VisitColumns
{
    /// <summary>The position of each visit's patient, from zero.</summary>
    public required IReadOnlyList<int> Patient { get; init; }

    /// <summary>Each visit's <see cref="Visit.Time"/>.</summary>
    public required IReadOnlyList<double> Time { get; init; }

    /// <summary>Each visit's <see cref="Visit.Outcome"/>.</summary>
    public required IReadOnlyList<double> Outcome { get; init; }

    /// <summary>Each visit's <see cref="Visit.Cost"/>.</summary>
    public IReadOnlyList<double>? Cost { get; init; }
}
