using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>How one estimator did for one regime and estimand, over the replicates in which it gave a number.</summary>
public sealed class StudyCell
{
    private readonly Engine.Cell row;

    internal StudyCell(Engine.Cell row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.Target.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.Target.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.Target.At);

    /// <summary>The true value, from the scenario's potential outcomes.</summary>
    public double Truth => row.Truth;

    /// <summary>The mean error.</summary>
    public double? Bias => Number(row.Bias.Mean);

    /// <summary>The Monte Carlo standard error of <see cref="Bias"/>.</summary>
    public double? BiasError => Number(row.Bias.Error);

    /// <summary>The standard deviation of the estimates.</summary>
    public double? Sd => Number(row.Deviation.Mean);

    /// <summary>The Monte Carlo standard error of <see cref="Sd"/>.</summary>
    public double? SdError => Number(row.Deviation.Error);

    /// <summary>The mean of the standard errors.</summary>
    public double? MeanSe => Number(row.MeanError.Mean);

    /// <summary>The Monte Carlo standard error of <see cref="MeanSe"/>.</summary>
    public double? MeanSeError => Number(row.MeanError.Error);

    /// <summary>The mean squared error.</summary>
    public double? Mse => Number(row.SquaredError.Mean);

    /// <summary>The Monte Carlo standard error of <see cref="Mse"/>.</summary>
    public double? MseError => Number(row.SquaredError.Error);

    /// <summary>The share of intervals that held the truth.</summary>
    public double? Coverage => Number(row.Coverage.Mean);

    /// <summary>The Monte Carlo standard error of <see cref="Coverage"/>.</summary>
    public double? CoverageError => Number(row.Coverage.Error);

    /// <summary>The number of replicates that gave no number.</summary>
    public int Failures => row.Failures;
}
