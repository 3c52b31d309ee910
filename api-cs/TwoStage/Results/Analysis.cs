using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>Every regime's estimates, and their comparisons.</summary>
public sealed class Analysis : Result
{
    private readonly Engine.Analysis core;

    internal Analysis(Trial trial, AnalysisOptions asked, Engine.Analysis core)
        : base(trial.Provenance.Warnings.Concat(core.Warnings.Select(Warning.From)))
    {
        (Trial, Asked, this.core) = (trial, asked, core);
        Fits = List(core.Fits, fit => new Fit(fit, Threads(trial.Options.Threads)));
        Arms = List(core.Arms, row => new ArmSummary(row));
        Regimes = List(core.Regimes, row => new RegimeSummary(row));
        Estimates = List(core.Rows.Estimates, row => new EstimateRow(row));
        Contrasts = List(core.Rows.Contrasts, row => new ContrastRow(row));
        Tests = List(core.Rows.Tests, row => new TestRow(row));
        BestSets = List(core.Rows.Best, row => new BestSet(row));
        Bands = List(core.Rows.Bands, row => new Band(row));
        StateTimes = List(core.States, row => new StateTime(row));
        Thresholds = List(core.Thresholds, row => new ThresholdRow(row));
    }

    /// <summary>The trial that was analyzed.</summary>
    public Trial Trial { get; }

    /// <summary>The time at which means were cut; null if the outcome is not a time.</summary>
    public double? Horizon => Number(core.Settings.Horizon);

    /// <summary>The fit of each estimator, for curves and further contrasts.</summary>
    public IReadOnlyList<Fit> Fits { get; }

    /// <summary>Who had which treatment.</summary>
    public IReadOnlyList<ArmSummary> Arms { get; }

    /// <summary>The weights of each regime.</summary>
    public IReadOnlyList<RegimeSummary> Regimes { get; }

    /// <summary>Each estimator's results for each regime.</summary>
    public IReadOnlyList<EstimateRow> Estimates { get; }

    /// <summary>Every pair of regimes, the later label against the earlier.</summary>
    public IReadOnlyList<ContrastRow> Contrasts { get; }

    /// <summary>The Wald and log-rank tests.</summary>
    public IReadOnlyList<TestRow> Tests { get; }

    /// <summary>For each estimand, the regimes that cannot be told from the best.</summary>
    public IReadOnlyList<BestSet> BestSets { get; }

    /// <summary>The simultaneous bands, if they were asked for.</summary>
    public IReadOnlyList<Band> Bands { get; }

    /// <summary>The mean time in each state, for quality-adjusted time.</summary>
    public IReadOnlyList<StateTime> StateTimes { get; }

    /// <summary>The Q-TWiST threshold analysis: each regime against the first, over utilities from 0 to 1.</summary>
    public IReadOnlyList<ThresholdRow> Thresholds { get; }

    /// <summary>The states whose utilities the threshold analysis varies.</summary>
    public IReadOnlyList<string> ThresholdStates =>
        Thresholds.Count > 0 && core.Trial.Data.History is var history
            ? List(Engine.Partition.varied(history), state => history.States[state])
            : [];

    internal AnalysisOptions Asked { get; }

    internal bool LowerIsBetter => core.Settings.LowerIsBetter.Value;

    internal bool IsBinary => core.Trial.Data.IsBinary;

    internal IReadOnlyList<string> Covariates =>
        List(
            core.Trial.Data.Covariates.Concat(core.Trial.Data.Gates.SelectMany(gate => gate.Covariates))
                .DistinctBy(p => p.Name),
            p => p.Name
        );

    internal string? CurveEstimator => core.Fits.FirstOrDefault(fit => fit.HasCurves)?.Estimator.Name;

    internal IReadOnlyList<Trace> CurveTraces() => List(Engine.Figures.curves(core), Trace.From);

    internal IReadOnlyList<Trace> MeanTraces() =>
        List(Engine.Figures.meanOverTime(Asked.Level, core.MeanFit.Value), Trace.From);

    internal IReadOnlyList<Trace> PartitionTraces(int regime) =>
        List(Engine.Figures.partition(core.Fits[0].Members[regime]), Trace.From);

    internal int[] AtRisk(int regime, double[] times) => Engine.Figures.atRisk(core.Trial.RegimeWeights[regime], times);
}
