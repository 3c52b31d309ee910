namespace TwoStage.Benchmarks;

/// <summary>The benchmarks' inputs, and the yardstick that they are measured against.</summary>
internal static class Data
{
    private static readonly double[] Unsorted = RandomNumbers();

    public static TrialOptions KnownProbabilities { get; } = new() { Probabilities = Probabilities.Equal };

    /// <summary>Array.Sort of a million random doubles. The copy is 2% of its time.</summary>
    public static void Sort() => Array.Sort((double[])Unsorted.Clone());

    public static TrialColumns WithoutCovariates(int patients) =>
        Scenario.Prognostic.Simulate(patients) with
        {
            Covariates = [],
            Stage2Covariates = [],
        };

    /// <summary>Cuts each patient's follow-up into ten intervals with random costs.</summary>
    public static TrialColumns WithCosts(TrialColumns trial)
    {
        var (rows, random, time) = (Enumerable.Range(0, 10 * trial.Time!.Count).ToArray(), new Random(1), trial.Time);
        return trial with
        {
            History = new HistoryColumns
            {
                Patient = Array.ConvertAll(rows, row => row / 10),
                Start = Array.ConvertAll(rows, row => time[row / 10] * (row % 10) / 10),
                Stop = Array.ConvertAll(rows, row => time[row / 10] * ((row % 10) + 1) / 10),
                Cost = Array.ConvertAll(rows, _ => random.NextDouble()),
            },
        };
    }

    private static double[] RandomNumbers()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 1_000_000).Select(_ => random.NextDouble())];
    }
}
