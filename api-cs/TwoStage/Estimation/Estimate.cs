using System.Globalization;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;
using Algebra = TwoStage.Engine.EstimateModule;

namespace TwoStage;

/// <summary>
/// A value with its sampling error. Estimates from one trial can be combined, and keep their covariance.
/// One that does not exist has null numbers and an <see cref="Absence"/>, and so has whatever is made from it.
/// </summary>
public sealed class Estimate
{
    private readonly Engine.Estimate? core;
    private readonly IntervalScale scale;

    internal Estimate(FSharpResult<Engine.Estimate, Engine.Note> result, IntervalScale scale)
    {
        this.scale = scale;
        if (result.IsError)
        {
            Absence = Warning.From(result.ErrorValue);
        }
        else if (Algebra.isFinite(result.ResultValue))
        {
            core = result.ResultValue;
        }
        else
        {
            Absence = new Warning("not-estimable", "The result is not a finite number, as after a division by zero.");
        }
    }

    /// <summary>Whether there is a value.</summary>
    public bool Exists => core is not null;

    /// <summary>Why there is no value; null if there is one.</summary>
    public Warning? Absence { get; }

    /// <summary>The estimated value.</summary>
    public double? Value => core?.Value;

    /// <summary>The standard error, from each patient's influence.</summary>
    public double? StandardError => core?.StandardError;

    /// <summary>
    /// The two-sided p-value against 0 or, for the ratio of two estimates, against 1 on the log scale.
    /// Null if the estimate has no variance.
    /// </summary>
    public double? PValue =>
        core is not null && Engine.Confidence.pValue(Bridge.Scale(scale), core.Value, core.StandardError) is { } p
            ? p.Value
            : null;

    /// <summary>Warnings from the fits that the value rests on.</summary>
    public IReadOnlyList<Warning> Warnings => core is null ? [] : Bridge.List(core.Notes, Warning.From);

    /// <summary>The sum of two estimates.</summary>
    public static Estimate operator +(Estimate left, Estimate right) => Combine([left, right], e => e[0] + e[1]);

    /// <summary>The difference of two estimates.</summary>
    public static Estimate operator -(Estimate left, Estimate right) => Combine([left, right], e => e[0] - e[1]);

    /// <summary>The product of two estimates.</summary>
    public static Estimate operator *(Estimate left, Estimate right) => Combine([left, right], e => e[0] * e[1]);

    /// <summary>The ratio of two estimates, with its interval on the log scale.</summary>
    public static Estimate operator /(Estimate left, Estimate right) =>
        Combine([left, right], e => e[0] / e[1], IntervalScale.Log);

    /// <summary>An estimate times a known number.</summary>
    public static Estimate operator *(double factor, Estimate estimate) => Combine([estimate], e => factor * e[0]);

    /// <summary>An estimate times a known number.</summary>
    public static Estimate operator *(Estimate estimate, double factor) => factor * estimate;

    /// <summary>An estimate divided by a known number.</summary>
    public static Estimate operator /(Estimate estimate, double divisor) => 1 / divisor * estimate;

    /// <summary>A known number, with no variance.</summary>
    public static Estimate Constant(double value) => Combine([], _ => Algebra.constant(value));

    /// <summary>Any smooth function of estimates, with its error by the delta method.</summary>
    /// <exception cref="ArgumentException">The estimates come from different trials.</exception>
    public static Estimate Apply(
        Func<IReadOnlyList<double>, double> function,
        params IReadOnlyList<Estimate> arguments
    ) =>
        Combine(arguments, e =>
            Algebra.smooth(FuncConvert.FromFunc<double[], double>(values => function(values)), ListModule.OfArray(e))
        );

    /// <summary>The covariance with another estimate from the same trial.</summary>
    /// <exception cref="ArgumentException">The estimates come from different trials.</exception>
    public double? Covariance(Estimate other) =>
        core is null || other.core is null ? null : Algebra.covariance(core, other.core);

    /// <summary>The confidence interval: by default log-log for a probability, log for a ratio, and otherwise plain.</summary>
    public Interval? Interval(double level = 0.95, IntervalScale? scale = null)
    {
        var z = Engine.Confidence.critical(Bridge.Level(level));
        return
            core is not null
            && Engine.Confidence.around(Bridge.Scale(scale ?? this.scale), z, core.Value, core.StandardError)
                is var (lower, upper)
            ? new Interval(lower, upper)
            : null;
    }

    /// <summary>The value and its standard error, or why there is none.</summary>
    public override string ToString() =>
        core is null
            ? $"absent: {Absence}"
            : string.Create(CultureInfo.InvariantCulture, $"{core.Value:G6} (SE {core.StandardError:G4})");

    private static Estimate Combine(
        IReadOnlyList<Estimate> parts,
        Func<Engine.Estimate[], Engine.Estimate> combine,
        IntervalScale scale = IntervalScale.Plain
    ) =>
        parts.FirstOrDefault(part => !part.Exists)
        ?? new(FSharpResult<Engine.Estimate, Engine.Note>.NewOk(combine([.. parts.Select(part => part.core!)])), scale);
}
