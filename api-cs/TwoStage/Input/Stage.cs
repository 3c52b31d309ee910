using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>What happened to one patient in a third, fourth or fifth stage.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Stage
{
    /// <summary>The treatment; null if the patient was not randomized in this stage.</summary>
    public string? Treatment { get; init; }

    /// <summary>When it was assigned.</summary>
    public double? Time { get; init; }

    /// <summary>The class that decided the patient's options.</summary>
    public string? Tailoring { get; init; }

    /// <summary>The probability of the treatment that the patient received, where each patient has their own.</summary>
    public double? Probability { get; init; }

    /// <summary>Covariates known by this randomization.</summary>
    public IReadOnlyDictionary<string, CovariateValue>? Covariates { get; init; }
}
