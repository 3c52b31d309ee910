namespace TwoStage.Tests;

/// <summary>What is written in F# reaches C#, and estimates of several outcomes combine.</summary>
public class EngineBridgeTests
{
    private static Estimate Mean(Endpoint endpoint, Estimator estimator, ReadOptions? read = null) =>
        TrialReader
            .Read(
                ExampleTrial,
                read,
                new TrialOptions
                {
                    Endpoint = endpoint,
                    Utilities =
                        endpoint == Endpoint.Quality
                            ? new Dictionary<string, double>
                            {
                                ["TOX"] = 1,
                                ["TWiST"] = 1,
                                ["REL"] = 1,
                            }
                            : null,
                }
            )
            .Estimate(estimator, 700)["intensive/maintain"]
            .RestrictedMean();

    [Fact]
    public void Quality_at_full_utility_less_survival_is_exactly_zero()
    {
        var gap = Mean(Endpoint.Quality, Estimator.BangTsiatis) - Mean(Endpoint.Survival, Estimator.Pa);
        Assert.Equal((0, 0), (gap.Value, gap.StandardError));
    }

    [Fact]
    public void A_subset_of_a_file_is_matched_by_its_identifiers()
    {
        var whole = Mean(Endpoint.Survival, Estimator.Wkm);
        var arm = Mean(Endpoint.Survival, Estimator.Wkm, new ReadOptions { Where = [new("arm", "intensive")] });
        Assert.True(arm.Patients.Count < whole.Patients.Count);
        Assert.Equal(whole.Influence.Sum(influence => influence * influence), arm.Covariance(whole)!.Value, 1e-8);
    }

    [Fact]
    public void Functions_of_an_estimate_agree_with_the_delta_method()
    {
        var mean = Mean(Endpoint.Survival, Estimator.Wkm);
        var exact = Estimate.Sqrt(1 + Estimate.Exp(-mean / 700)) + Estimate.Log(mean - 1) + (2 - (3 / mean));
        var numeric = Estimate.Apply(
            x => Math.Sqrt(1 + Math.Exp(-x[0] / 700)) + Math.Log(x[0] - 1) + (2 - (3 / x[0])),
            mean
        );
        Assert.Equal(numeric.Value!.Value, exact.Value!.Value, 1e-12);
        Assert.Equal(numeric.StandardError!.Value, exact.StandardError!.Value, 1e-8);
        Assert.False(Estimate.Log(-mean).Exists);
    }

    [Fact]
    public void A_trial_and_a_scenario_from_fsharp_get_their_reports()
    {
        var scenario = NewEstimator.Maintenance.scenario();
        var trial = Trial.FromEngine(
            Engine.ScenarioModule.trial(Engine.DesignModule.standard, 150, 1, scenario).ResultValue
        );
        var own = new AnalysisOptions { Estimators = [Estimator.FromEngine(NewEstimator.RiskSet.estimator())] };
        var study = Study.Run(Scenario.FromEngine(scenario), new StudyOptions { Replicates = 5, Analysis = own });
        foreach (var result in new Result[] { trial.Analyze(own), study })
        {
            using var page = new StringWriter();
            result.WriteReport(page);
            Assert.All(
                ["induction/maintain", "observed shares", "minus the weighted cumulative hazard", "<svg"],
                words => Assert.Contains(words, page.ToString())
            );
        }

        Assert.Throws<TwoStageException>(() => Scenario.FromEngine(scenario).Simulate(20));
    }

    [Fact]
    public void Figures_are_drawn_once()
    {
        var analysis = TrialReader.Read(ExampleTrial).Analyze();
        Assert.Same(analysis.Figures(), analysis.Figures());
    }
}
