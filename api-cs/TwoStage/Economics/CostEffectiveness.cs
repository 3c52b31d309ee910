using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>Cost and effect together, from the same patients.</summary>
public sealed class CostEffectiveness : Result
{
    private readonly Engine.Results.CostEffectivenessResult core;

    internal CostEffectiveness(Trial trial, CostEffectivenessOptions asked, Engine.Results.CostEffectivenessResult core)
        : base(trial.Provenance.Warnings.Concat(core.Warnings.Select(Warning.From))) =>
        (Trial, Asked, this.core) = (trial, asked, core);

    /// <summary>The trial that was analyzed.</summary>
    public Trial Trial { get; }

    /// <summary>The estimator of both cost and effect.</summary>
    public Estimator Estimator => Estimator.FromEngine(core.Estimator);

    /// <summary>The time up to which both are counted, in the unit of the times; 0 for totals that have no time.</summary>
    public double Horizon => core.Horizon;

    /// <summary>Whether effects are in years, rather than in the unit of the times.</summary>
    public bool EffectIsInYears => core.EffectIsInYears;

    /// <summary>The group that the others are set against, as the trial spells it.</summary>
    public string? Reference => core.Reference?.Value;

    /// <summary>Who had which treatment.</summary>
    public IReadOnlyList<ArmSummary> Arms => List(core.Arms, row => new ArmSummary(row));

    /// <summary>Each regime's <c>cost</c> and <c>effect</c>.</summary>
    public IReadOnlyList<EstimateRow> Estimates => List(core.Estimates, row => new EstimateRow(row));

    /// <summary>The differences in cost and in effect, each <c>icer</c>, and each <c>net-benefit</c>.</summary>
    public IReadOnlyList<ContrastRow> Contrasts => List(core.Contrasts, row => new ContrastRow(row));

    /// <summary>The ratios in full: each regime against the reference or, without one, every pair.</summary>
    public IReadOnlyList<IncrementalRatio> Ratios => List(core.Ratios, row => new IncrementalRatio(row));

    /// <summary>Every regime, in order of cost.</summary>
    public IReadOnlyList<FrontierRow> Frontier => List(core.Frontier, row => new FrontierRow(row));

    /// <summary>The choice at each willingness to pay that was asked for, or else at a few round ones.</summary>
    public IReadOnlyList<Valuation> Valuations => List(core.Valuations, row => new Valuation(row));

    /// <summary>The clusters; null if the patients are independent.</summary>
    public ClusterSummary? Clusters => core.Clusters is { } row ? new(row.Value) : null;

    /// <summary>How many had each measurement at each visit; empty if cost and effect accrue over follow-up.</summary>
    public IReadOnlyList<VisitRow> Visits => List(core.Visits, row => new VisitRow(row));

    /// <summary>The terms of the regressions of cost and of effect; empty unless the estimator is <see cref="Estimator.Regression"/>.</summary>
    public IReadOnlyList<CoefficientRow> Coefficients => List(core.Coefficients, row => new CoefficientRow(row));

    internal CostEffectivenessOptions Asked { get; }

    /// <summary>The choice at 51 even steps of the willingness to pay, from 0. Its adjusted p-values are Sidak's.</summary>
    public IReadOnlyList<Valuation> Curve() => List(core.Curve(), row => new Valuation(row));

    private protected override IEnumerable<ResultTable> MakeTables(bool curves) =>
        core.Tables(curves).Select(ResultTable.From);
}
