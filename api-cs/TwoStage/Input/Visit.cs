using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>What was measured at one of a patient's visits. A visit that was missed may be left out.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Visit
{
    /// <summary>The visit's number or nominal time, which is the same for everyone. The baseline is at 0.</summary>
    public required double Time { get; init; }

    /// <summary>The continuous or binary outcome or, for cost-effectiveness, the utility; null if it is missing.</summary>
    public double? Outcome { get; init; }

    /// <summary>For cost-effectiveness, the cost since the visit before; null if it is missing.</summary>
    public double? Cost { get; init; }
}
