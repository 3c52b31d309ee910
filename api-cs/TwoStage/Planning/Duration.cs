using static TwoStage.Engine.Planning.DurationModule;

namespace TwoStage.Planning;

/// <summary>The law of a lifetime, of the time until a class takes over, or of the time to dropout.</summary>
/// <remarks>A shape other than 1 gives a Weibull law, S(t) = exp(-(rate t)^shape). Laws are checked with their plan.</remarks>
public sealed class Duration
{
    private Duration(Engine.Planning.Duration core) => Core = core;

    internal Engine.Planning.Duration Core { get; }

    /// <summary>The same time for everyone. Only the time until a class takes over can be fixed.</summary>
    public static Duration Exactly(double time) => new(exactly(time));

    /// <summary>A time with a median.</summary>
    public static Duration OfMedian(double median, double shape = 1) => new(withShape(shape, ofMedian(median)));

    /// <summary>A time with a rate.</summary>
    public static Duration OfRate(double rate, double shape = 1) => new(withShape(shape, ofRate(rate)));

    /// <summary>A time that a share of patients outlast at a given time.</summary>
    public static Duration OfSurvival(double at, double surviving, double shape = 1) =>
        new(withShape(shape, ofSurvival(at, surviving)));

    /// <summary>A hazard that is constant between breaks, with one more rate than there are breaks after 0.</summary>
    public static Duration Piecewise(IEnumerable<double> breaks, IEnumerable<double> rates) =>
        new(piecewise(breaks, rates));

    /// <summary>The law in words, such as "exponential with median 12".</summary>
    public override string ToString() => Core.ToString();
}
