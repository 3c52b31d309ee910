using BenchmarkDotNet.Attributes;

namespace TwoStage.Benchmarks;

/// <summary>Four wkm curves with every standard error, from unsorted columns, and the comparisons of those curves.</summary>
public class Curves
{
    private readonly TrialColumns small = Data.WithoutCovariates(100_000),
        large = Data.WithoutCovariates(1_000_000);

    private TrialColumns withStrings = new();

    [GlobalSetup]
    public void SpellOutLabels() => withStrings = large with { Arm = [.. large.Arm!], Stage2 = [.. large.Stage2!] };

    [Benchmark(Baseline = true)]
    public void SortAMillion() => Data.Sort();

    [Benchmark]
    public object Curves100k() => Trial.FromColumns(small, Data.KnownProbabilities).Estimate(Estimator.Wkm).Curves();

    [Benchmark]
    public object Curves1M() => Trial.FromColumns(large, Data.KnownProbabilities).Estimate(Estimator.Wkm).Curves();

    [Benchmark]
    public object Curves1MOneThread() =>
        Trial.FromColumns(large, Data.KnownProbabilities with { Threads = 1 }).Estimate(Estimator.Wkm).Curves();

    [Benchmark]
    public object Curves1MEstimatedProbabilities() => Trial.FromColumns(large).Estimate(Estimator.Wkm).Curves();

    /// <summary>Labels as a string for each patient, rather than coded as a file's or a scenario's are.</summary>
    [Benchmark]
    public object Curves1MFromStrings() =>
        Trial.FromColumns(withStrings, Data.KnownProbabilities).Estimate(Estimator.Wkm).Curves();

    /// <summary>The curves and medians, the default estimates, and every default contrast, test and hazard ratio.</summary>
    [Benchmark]
    public object CurvesAndComparisons100k() => Trial.FromColumns(small, Data.KnownProbabilities).Analyze();

    [Benchmark]
    public object CurvesAndSandwichComparisons100k() =>
        Trial.FromColumns(small, Data.KnownProbabilities with { Inference = Inference.Sandwich }).Analyze();
}
