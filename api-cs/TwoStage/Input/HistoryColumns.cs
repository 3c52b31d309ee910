using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>Histories as columns with one value for each <see cref="Episode"/>, in any order.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record HistoryColumns
{
    /// <summary>The position of each episode's patient, from zero.</summary>
    public required IReadOnlyList<int> Patient { get; init; }

    /// <summary>When each episode starts.</summary>
    public required IReadOnlyList<double> Start { get; init; }

    /// <summary>When each episode stops.</summary>
    public required IReadOnlyList<double> Stop { get; init; }

    /// <summary>Each episode's state.</summary>
    public IReadOnlyList<string?>? State { get; init; }

    /// <summary>Each episode's utility.</summary>
    public IReadOnlyList<double>? Utility { get; init; }

    /// <summary>Each episode's cost.</summary>
    public IReadOnlyList<double>? Cost { get; init; }

    /// <summary>Covariates that change over time.</summary>
    public IReadOnlyList<CovariateColumn> Covariates { get; init; } = [];
}
