using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>A checked and sorted trial. It is immutable, and safe to use from several threads at once.</summary>
public sealed class Trial
{
    private readonly double[]? marks;

    /// <summary>The faults that the caller has already found are thrown together with the engine's.</summary>
    internal Trial(TrialColumns columns, TrialOptions options, Provenance provenance, IReadOnlyCollection<Fault> found)
    {
        var intake = new Intake(columns, options);
        var built = intake.Build();
        if (found.Count > 0 || built.IsError)
        {
            var known = found.Select(provenance.Locate).ToList();
            var places = known.Select(fault => (fault.Line ?? fault.Patient, fault.Field)).ToHashSet();
            var more = built.IsError ? built.ErrorValue.Select(Fault.From).Select(provenance.Locate) : [];
            throw new TwoStageException(
                known.Concat(more.Where(fault => !places.Contains((fault.Line ?? fault.Patient, fault.Field))))
            );
        }

        (Core, Options, Provenance, Endpoint, marks) = (
            built.ResultValue,
            options,
            provenance,
            intake.Endpoint,
            intake.Marks()
        );
        Regimes = List(Core.Regimes, label => label);
        Warnings = List(provenance.Warnings.Concat(Core.Notes.Select(Warning.From)), warning => warning);
    }

    /// <summary>The number of patients.</summary>
    public int Size => Core.Size;

    /// <summary>What the regimes are judged by.</summary>
    public Endpoint Endpoint { get; }

    /// <summary>The regimes' labels, in order: the arm and each later treatment, joined by <c>/</c>.</summary>
    public IReadOnlyList<string> Regimes { get; }

    /// <summary>The last time to which every regime is followed; null if the outcome is not a time.</summary>
    public double? DefaultHorizon => Endpoint == Endpoint.Outcome ? null : Core.DefaultHorizon;

    /// <summary>Warnings about the data and the fitted probabilities.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    internal Engine.Trial Core { get; }

    internal TrialOptions Options { get; }

    internal Provenance Provenance { get; }

    /// <summary>A trial from one record for each patient.</summary>
    /// <exception cref="TwoStageException">The data have faults, which it lists.</exception>
    public static Trial From(IEnumerable<Patient> patients, TrialOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(patients);
        var faults = new List<Fault>();
        var columns = Transposer.Columns([.. patients], faults);
        return new Trial(
            columns,
            options ?? new(),
            Provenance.Of(columns),
            [.. faults, .. Intake.RepeatedIds(columns.Id)]
        );
    }

    /// <summary>A trial from columns, which are copied.</summary>
    /// <exception cref="TwoStageException">The data have faults, which it lists.</exception>
    public static Trial FromColumns(TrialColumns columns, TrialOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return new Trial(columns, options ?? new(), Provenance.Of(columns), [.. Intake.RepeatedIds(columns.Id)]);
    }

    /// <summary>Fits an estimator to every regime.</summary>
    /// <param name="estimator">The estimator.</param>
    /// <param name="horizon">The time at which means are cut; <see cref="DefaultHorizon"/> if null.</param>
    /// <exception cref="TwoStageException">The horizon is past follow-up, or the estimator is not defined for the design.</exception>
    public Fit Estimate(Estimator estimator, double? horizon = null)
    {
        ArgumentNullException.ThrowIfNull(estimator);
        return new Fit(
            Unwrap(Engine.FitModule.on(Threads(Options.Threads), Some(horizon), estimator.Core, Core)),
            Threads(Options.Threads)
        );
    }

    /// <summary>Estimates every regime and compares them all.</summary>
    /// <param name="options">What to estimate; the design's defaults if null.</param>
    /// <param name="progress">Told the fraction of the bootstrap that is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TwoStageException">The options have faults, which it lists.</exception>
    public Analysis Analyze(
        AnalysisOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        return new Analysis(
            this,
            options,
            Unwrap(
                Engine.AnalysisModule.run(
                    Control(Options.Threads, progress, cancellationToken),
                    options.ToSettings(),
                    Core
                )
            )
        );
    }

    /// <summary>Tests whether the groups' marks differ once their survival is calibrated (Huang and Lovato).</summary>
    /// <exception cref="TwoStageException">There is one group, a time of zero, or a death without a mark.</exception>
    public MarkTest TestMarks(MarkTestOptions? options = null)
    {
        options ??= new();
        var weight = options.Weight == RankWeight.Gehan ? Engine.RankWeight.Gehan : Engine.RankWeight.LogRank;
        var given = marks ?? [.. Enumerable.Repeat(double.NaN, Size)];
        return new MarkTest(
            this,
            options,
            Unwrap(
                Engine.MarkTest.run(weight, options.Level, Some(options.Shifts?.ToArray()), given, Core),
                Provenance.Locate
            )
        );
    }
}
