namespace TwoStage;

/// <summary>The size of a Monte Carlo study, and how each replicate is analyzed.</summary>
public sealed record StudyOptions
{
    /// <summary>The size of each trial or, for <see cref="Scenario.HuangLovato"/>, of each group.</summary>
    public int Patients { get; init; } = 400;

    /// <summary>The number of simulated trials.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>What to estimate, and the seed. Times and horizon default to the scenario's, and quantiles to none.</summary>
    public AnalysisOptions Analysis { get; init; } = new();

    /// <summary>The probabilities, the models of consent, censoring and treatment, and the threads. The scenario sets the rest.</summary>
    public TrialOptions Trial { get; init; } = new();
}
