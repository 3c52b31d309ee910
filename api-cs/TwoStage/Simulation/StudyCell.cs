using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>How one estimator did for one regime and estimand, over the replicates in which it gave a number.</summary>
public sealed class StudyCell
{
    private readonly Engine.Results.StudyCell row;

    internal StudyCell(Engine.Results.StudyCell row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.About.Estimator;

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.About.Estimand;

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.About.At);

    /// <summary>The true value, from the scenario's potential outcomes.</summary>
    public double Truth => row.Truth;

    /// <summary>The mean error.</summary>
    public double? Bias => Number(row.Bias.Value);

    /// <summary>The Monte Carlo standard error of <see cref="Bias"/>.</summary>
    public double? BiasError => Number(row.Bias.Error);

    /// <summary>The standard deviation of the estimates.</summary>
    public double? Sd => Number(row.StandardDeviation.Value);

    /// <summary>The Monte Carlo standard error of <see cref="Sd"/>.</summary>
    public double? SdError => Number(row.StandardDeviation.Error);

    /// <summary>The mean of the standard errors.</summary>
    public double? MeanSe => Number(row.MeanStandardError.Value);

    /// <summary>The Monte Carlo standard error of <see cref="MeanSe"/>.</summary>
    public double? MeanSeError => Number(row.MeanStandardError.Error);

    /// <summary>The mean squared error.</summary>
    public double? Mse => Number(row.MeanSquaredError.Value);

    /// <summary>The Monte Carlo standard error of <see cref="Mse"/>.</summary>
    public double? MseError => Number(row.MeanSquaredError.Error);

    /// <summary>The share of intervals that held the truth.</summary>
    public double? Coverage => Number(row.Coverage.Value);

    /// <summary>The Monte Carlo standard error of <see cref="Coverage"/>.</summary>
    public double? CoverageError => Number(row.Coverage.Error);

    /// <summary>The number of replicates that gave no number.</summary>
    public int Failures => row.Failures;

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
