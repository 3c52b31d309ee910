namespace TwoStage;

/// <summary>How one estimator did for one regime and estimand, over the replicates in which it gave a number.</summary>
public sealed class StudyCell : ResultRow
{
    internal StudyCell(Engine.Results.StudyCell row)
        : base(row) { }

    /// <summary>The regime's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The estimator's name.</summary>
    public string Estimator => Cell<string>("estimator");

    /// <summary>What is estimated, such as <c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => Cell<string>("estimand");

    /// <summary>The time or threshold, the horizon, or the quantile's probability.</summary>
    public double? At => Cell<double?>("at");

    /// <summary>The true value, from the scenario's potential outcomes.</summary>
    public double Truth => Cell<double>("truth");

    /// <summary>The mean error.</summary>
    public double? Bias => Cell<double?>("bias");

    /// <summary>The Monte Carlo standard error of <see cref="Bias"/>.</summary>
    public double? BiasError => Cell<double?>("bias_mcse");

    /// <summary>The standard deviation of the estimates.</summary>
    public double? Sd => Cell<double?>("sd");

    /// <summary>The Monte Carlo standard error of <see cref="Sd"/>.</summary>
    public double? SdError => Cell<double?>("sd_mcse");

    /// <summary>The mean of the standard errors.</summary>
    public double? MeanSe => Cell<double?>("mean_se");

    /// <summary>The Monte Carlo standard error of <see cref="MeanSe"/>.</summary>
    public double? MeanSeError => Cell<double?>("mean_se_mcse");

    /// <summary>The mean squared error.</summary>
    public double? Mse => Cell<double?>("mse");

    /// <summary>The Monte Carlo standard error of <see cref="Mse"/>.</summary>
    public double? MseError => Cell<double?>("mse_mcse");

    /// <summary>The share of intervals that held the truth.</summary>
    public double? Coverage => Cell<double?>("coverage");

    /// <summary>The Monte Carlo standard error of <see cref="Coverage"/>.</summary>
    public double? CoverageError => Cell<double?>("coverage_mcse");

    /// <summary>The number of replicates that gave no number.</summary>
    public int Failures => Cell<int>("failures");

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
