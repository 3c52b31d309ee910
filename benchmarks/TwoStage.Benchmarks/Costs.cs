using BenchmarkDotNet.Attributes;

namespace TwoStage.Benchmarks;

/// <summary>Both mean costs with their standard errors, for 100,000 patients of ten intervals each.</summary>
public class Costs
{
    private readonly TrialColumns columns = Data.WithCosts(
        Data.WithoutCovariates(100_000) with
        {
            Stage2 = null,
            Stage2Time = null,
        }
    );

    [Benchmark(Baseline = true)]
    public void SortAMillion() => Data.Sort();

    [Benchmark]
    public double? BothMeans()
    {
        var trial = Trial.FromColumns(columns, new TrialOptions { Endpoint = Endpoint.Cost });
        return new[] { Estimator.BangTsiatis, Estimator.ZhaoTian }
            .SelectMany(estimator => trial.Estimate(estimator, 1).Regimes)
            .Sum(regime => regime.RestrictedMean().StandardError);
    }
}
