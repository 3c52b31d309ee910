using System.Collections;

namespace TwoStage;

/// <summary>A step of a curve, which holds from its time until the next step's.</summary>
/// <param name="Time">The time or, for quality and cost, the amount.</param>
/// <param name="Value">The chance of exceeding it.</param>
/// <param name="StandardError">The standard error of that chance.</param>
public readonly record struct CurvePoint(double Time, double Value, double StandardError);

/// <summary>A regime's survival curve: its start, then a point for each death time of its arm.</summary>
public sealed class Curve : IReadOnlyList<CurvePoint>
{
    private readonly Engine.Results.StepCurve core;

    internal Curve(Engine.Results.StepCurve core) => this.core = core;

    /// <summary>The regime's label.</summary>
    public string Regime => core.Regime;

    /// <inheritdoc/>
    public int Count => core.Count;

    /// <inheritdoc/>
    public CurvePoint this[int index] =>
        (uint)index < Count
            ? new(core.Time(index), core.Value(index), core.StandardError(index))
            : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Whether a point lies between two fits of an estimator that needs one for each time, and so is approximate.</summary>
    public bool IsInterpolated(int index) =>
        core.IsInterpolated((uint)index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index)));

    /// <inheritdoc/>
    public IEnumerator<CurvePoint> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
