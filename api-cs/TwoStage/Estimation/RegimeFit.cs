namespace TwoStage;

/// <summary>An estimator's results for one regime.</summary>
public sealed class RegimeFit
{
    private readonly Engine.Fit fit;

    internal RegimeFit(Engine.Fit fit, string label) => (this.fit, Label) = (fit, label);

    /// <summary>The regime's label.</summary>
    public string Label { get; }

    /// <summary>The chance of living past a time or, for quality and cost, of accruing more than an amount.</summary>
    public Estimate Survival(double at) => Read(Engine.Estimand.NewSurvival(at));

    /// <summary>The mean lifetime, quality-adjusted time or cost up to the horizon.</summary>
    public Estimate RestrictedMean() => Read(Engine.Estimand.Mean);

    /// <summary>The mean of an outcome that is not a time, at the last visit if it has several. For the other endpoints it is the restricted mean.</summary>
    public Estimate Mean() => RestrictedMean();

    /// <summary>The mean outcome at one of <see cref="Trial.Visits"/>.</summary>
    public Estimate MeanAt(double visit) => new(Engine.FitModule.meanAt(Label, visit, fit));

    /// <summary>That mean less the one at the first visit.</summary>
    public Estimate Change(double visit) => new(Engine.FitModule.change(Label, visit, fit));

    /// <summary>The area under the straight lines that join the means, from the first visit to the horizon.</summary>
    public Estimate Area() => new(Engine.FitModule.area(Label, fit));

    /// <summary>The time by which a share of the patients have died, or the amount that a share do not exceed.</summary>
    public Quantile Quantile(double probability, double level = 0.95)
    {
        if (probability is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(probability),
                probability,
                "A quantile's probability must lie between 0 and 1."
            );
        }

        var (reading, notes) = Engine.Curves.quantile(Bridge.Level(level), Label, probability, fit);
        return new Quantile(reading, notes.Select(Warning.From).FirstOrDefault());
    }

    /// <summary>The quantile at one half.</summary>
    public Quantile Median(double level = 0.95) => Quantile(0.5, level);

    /// <summary>The whole curve, with a standard error at every step; null if the estimator gives only means.</summary>
    public Curve? Curve() => Engine.Curves.ofRegime(Label, fit) is { } curve ? new Curve(curve.Value) : null;

    /// <summary>A simultaneous band for the curve up to the horizon; null if there are too few deaths or survivors.</summary>
    public Band? Band(double level = 0.95, int seed = 1) =>
        Engine.Curves.band(BandSettings(level, seed), Label, fit) is { } band ? new Band(band.Value) : null;

    /// <summary>The mean time in a state up to the horizon, in a trial of quality-adjusted time.</summary>
    public Estimate TimeInState(string state) => new(Engine.AnalysisModule.timeInState(Label, state, fit));

    /// <summary>The chance of dying of a cause of interest by a time. Absent without competing risks.</summary>
    public Estimate Incidence(double at) => new(Engine.FitModule.incidence(Label, at, fit));

    /// <summary>The same for the causes that compete with those.</summary>
    public Estimate CompetingIncidence(double at) => new(Engine.FitModule.competingIncidence(Label, at, fit));

    /// <summary>The mean time before the horizon that is lost to the causes of interest: the area under their incidence.</summary>
    public Estimate TimeLost() => new(Engine.FitModule.timeLost(Label, fit));

    /// <summary>The whole incidence of the causes of interest, which rises from 0; null without competing risks.</summary>
    public Curve? IncidenceCurve() => Engine.Curves.incidence(Label, fit) is { } curve ? new Curve(curve.Value) : null;

    /// <summary>The same for the causes that compete with those.</summary>
    public Curve? CompetingIncidenceCurve() =>
        Engine.Curves.competingIncidence(Label, fit) is { } curve ? new Curve(curve.Value) : null;

    internal static Engine.Settings BandSettings(double level, int seed) =>
        new AnalysisOptions { Level = Bridge.Level(level), Seed = seed }.ToSettings(null);

    private Estimate Read(Engine.Estimand estimand) => new(Engine.FitModule.estimate(Label, estimand, fit));
}
