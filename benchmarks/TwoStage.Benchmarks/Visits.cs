using BenchmarkDotNet.Attributes;

namespace TwoStage.Benchmarks;

/// <summary>
/// The default analysis of 100,000 patients at five visits, beside that of the last visit alone with the baseline as a covariate.
/// Both take the efficient estimator.
/// </summary>
public class Visits
{
    private TrialColumns atVisits = new(),
        once = new();

    /// <summary>The chance of leaving before each visit, and of missing one.</summary>
    [Params(0, 0.05)]
    public double Lost { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        atVisits = Scenario.Visits.With("leaving", Lost).With("missed", Lost).Simulate(100_000);
        double[] At(double week) => [.. atVisits.Visits!.Outcome.Where((_, row) => atVisits.Visits.Time[row] == week)];
        once = atVisits with
        {
            Visits = null,
            Stage2Time = null,
            Outcome = At(24),
            Covariates = [CovariateColumn.Numeric("baseline", At(0))],
        };
    }

    [Benchmark(Baseline = true)]
    public int OneOutcome() => Trial.FromColumns(once).Analyze().Estimates.Count;

    [Benchmark]
    public int FiveVisits() => Trial.FromColumns(atVisits).Analyze().Estimates.Count;
}
