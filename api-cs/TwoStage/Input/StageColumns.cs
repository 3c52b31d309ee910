using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>A third, fourth or fifth stage, as columns with one value for each patient.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record StageColumns
{
    /// <summary>Each patient's <see cref="Stage.Treatment"/>.</summary>
    public IReadOnlyList<string?>? Treatment { get; init; }

    /// <summary>Each patient's <see cref="Stage.Time"/>.</summary>
    public IReadOnlyList<double>? Time { get; init; }

    /// <summary>Each patient's <see cref="Stage.Tailoring"/>.</summary>
    public IReadOnlyList<string?>? Tailoring { get; init; }

    /// <summary>Each patient's <see cref="Stage.Probability"/>.</summary>
    public IReadOnlyList<double>? Probability { get; init; }

    /// <summary>Covariates known by this randomization.</summary>
    public IReadOnlyList<CovariateColumn> Covariates { get; init; } = [];
}
