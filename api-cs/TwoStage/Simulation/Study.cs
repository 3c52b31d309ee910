using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The bias, precision, coverage and rejection rates of estimators over simulated trials.</summary>
public sealed class Study : Result
{
    private readonly Engine.Results.StudyResult core;

    private Study(Scenario scenario, StudyOptions asked, Engine.Results.StudyResult core)
        : base(core.Warnings.Select(Warning.From))
    {
        (Scenario, Asked, Horizon, this.core) = (scenario, asked, Number(core.Horizon), core);
        Cells = List(core.Cells, cell => new StudyCell(cell));
        Rejections = List(core.Rejections, rate => new StudyRate(rate));
        Coverages = List(core.Coverages, rate => new StudyRate(rate));
        (Pilot, Estimators) = (Trial.FromEngine(core.Pilot), List(core.Estimators, Estimator.FromEngine));
    }

    /// <summary>The scenario that was simulated.</summary>
    public Scenario Scenario { get; }

    /// <summary>The time at which means were cut; null if each replicate was followed as far as it went.</summary>
    public double? Horizon { get; }

    /// <summary>How each estimator did for each regime and estimand.</summary>
    public IReadOnlyList<StudyCell> Cells { get; }

    /// <summary>How often each test rejected at one minus the confidence level.</summary>
    public IReadOnlyList<StudyRate> Rejections { get; }

    /// <summary>How often each band held the true curve, and each best set the true best.</summary>
    public IReadOnlyList<StudyRate> Coverages { get; }

    internal StudyOptions Asked { get; }

    /// <summary>A large trial from the scenario, which shows its outcome and assumptions.</summary>
    internal Trial Pilot { get; }

    internal IReadOnlyList<Estimator> Estimators { get; }

    /// <summary>Runs a study. Each replicate has its own random stream, so the threads change no result.</summary>
    /// <param name="scenario">What to simulate.</param>
    /// <param name="options">The size of the study and the analysis.</param>
    /// <param name="progress">Told the fraction of the replicates that is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TwoStageException">The options have faults, which it lists.</exception>
    public static Study Run(
        Scenario scenario,
        StudyOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        options ??= new();
        var settings = options.Analysis.ToSettings(options.Trial.Threads, progress, cancellationToken);
        var design = EngineDesign.Of(options.Trial);
        return new Study(
            scenario,
            options,
            Unwrap(Engine.Study.runWith(settings, design, scenario.Core, options.Patients, options.Replicates))
        );
    }

    private protected override IEnumerable<ResultTable> MakeTables(bool curves) =>
        core.Tables().Select(ResultTable.From);
}
