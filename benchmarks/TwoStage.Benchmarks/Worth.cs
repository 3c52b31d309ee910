using BenchmarkDotNet.Attributes;

namespace TwoStage.Benchmarks;

/// <summary>Cost-effectiveness beside separate analyses of cost and quality, for 100,000 patients of ten intervals each.</summary>
public class Worth
{
    private static readonly Dictionary<string, double> Utilities = new() { ["well"] = 0.9, ["ill"] = 0.5 };
    private readonly TrialColumns columns = WithStates(Data.WithCosts(Data.WithoutCovariates(100_000)));

    [Benchmark(Baseline = true)]
    public int CostAndQuality() =>
        Trial.FromColumns(columns, new() { Endpoint = Endpoint.Cost }).Analyze(new() { Horizon = 1 }).Estimates.Count
        + Trial
            .FromColumns(columns, new() { Endpoint = Endpoint.Quality, Utilities = Utilities })
            .Analyze(new() { Horizon = 1 })
            .Estimates.Count;

    [Benchmark]
    public int CostEffectiveness() =>
        Trial
            .FromColumns(columns, new() { CostEffectiveness = true, Utilities = Utilities })
            .AnalyzeCostEffectiveness(new() { Horizon = 1 })
            .Curve()
            .Count;

    private static TrialColumns WithStates(TrialColumns trial) =>
        trial with
        {
            History = trial.History! with
            {
                State = [.. trial.History.Patient.Select((_, row) => row % 10 < 7 ? "well" : "ill")],
            },
        };
}
