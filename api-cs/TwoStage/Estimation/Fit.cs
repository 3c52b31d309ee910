namespace TwoStage;

/// <summary>One estimator fitted to every regime of a trial. It is safe to use from several threads at once.</summary>
public sealed class Fit
{
    private readonly Engine.Fit core;

    internal Fit(Engine.Fit core) =>
        (this.core, Regimes) = (core, Bridge.List(core.Regimes, label => new RegimeFit(core, label)));

    /// <summary>The estimator's name.</summary>
    public string Estimator => core.Estimator.Name;

    /// <summary>The time at which means are cut, or the last visit that counts; null for any other measured outcome.</summary>
    public double? Horizon => Trial.HasHorizon(core.Trial) ? core.Horizon : null;

    /// <summary>The regimes, in the order of their labels.</summary>
    public IReadOnlyList<RegimeFit> Regimes { get; }

    internal Estimator Method => TwoStage.Estimator.FromEngine(core.Estimator);

    /// <summary>The regime with a label, such as <c>A1/B2</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is no such regime.</exception>
    public RegimeFit this[string label] =>
        Regimes.FirstOrDefault(regime => regime.Label == label)
        ?? throw new KeyNotFoundException(
            $"There is no regime '{label}'. The regimes are {string.Join(", ", core.Regimes)}."
        );

    /// <summary>Every regime's curve, computed side by side; none if the estimator gives no curves.</summary>
    public IReadOnlyList<Curve> Curves() => Bridge.List(Engine.Curves.all(core), curve => new Curve(curve));

    /// <summary>A simultaneous band for one regime's curve less another's; null if there are too few deaths or survivors.</summary>
    public Band? DifferenceBand(string regime, string versus, double level = 0.95, int seed = 1) =>
        Engine.Curves.differenceBand(RegimeFit.BandSettings(level, seed), this[regime].Label, this[versus].Label, core)
            is { } band
            ? new Band(band.Value)
            : null;
}
