using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>An interval of a patient's history. States must cover follow-up exactly; costs may overlap or leave gaps.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Episode
{
    /// <summary>When the interval starts.</summary>
    public required double Start { get; init; }

    /// <summary>When it stops. A cost on an empty interval falls at that instant.</summary>
    public required double Stop { get; init; }

    /// <summary>The state of health.</summary>
    public string? State { get; init; }

    /// <summary>The utility that is held over the interval, in place of a state and its weight.</summary>
    public double? Utility { get; init; }

    /// <summary>The cost, which is spread evenly over the interval.</summary>
    public double? Cost { get; init; }

    /// <summary>Covariates that change over time, as they stood at the start of the interval.</summary>
    public IReadOnlyDictionary<string, CovariateValue>? Covariates { get; init; }
}
