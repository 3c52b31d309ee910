using BenchmarkDotNet.Attributes;

namespace TwoStage.Benchmarks;

/// <summary>Each estimator at two sizes, to show that none hides a quadratic step: a probability and a mean for each regime.</summary>
public class Scaling
{
    private TrialColumns columns = new();
    private TrialOptions options = new();

    public static IEnumerable<string> Methods => Estimator.All.Select(estimator => estimator.Name).Append("psi");

    [ParamsSource(nameof(Methods))]
    public string Method { get; set; } = "";

    [Params(10_000, 100_000)]
    public int Patients { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var accrued = Method is "bang-tsiatis" or "zhao-tian" or "ipcw" or "zhao-tsiatis" or "one-step";
        columns =
            Method == "psi"
                ? Scenario.HuangLovato.With("censoring", 2.4).Simulate(Patients / 2)
                : Scenario.Prognostic.Simulate(Patients);
        columns = accrued ? Data.WithCosts(columns) : columns;
        options = new TrialOptions { Endpoint = accrued ? Endpoint.Cost : null, Threads = 1 };
    }

    [Benchmark]
    public double? Run()
    {
        var trial = Trial.FromColumns(columns, options);
        return Method == "psi"
            ? trial.TestMarks().Test.Statistic
            : trial
                .Estimate(Estimator.Parse(Method), 1)
                .Regimes.Sum(regime =>
                    (regime.Survival(options.Endpoint is null ? 0.5 : 3).StandardError ?? 0)
                    + (regime.RestrictedMean().StandardError ?? 0)
                );
    }
}
