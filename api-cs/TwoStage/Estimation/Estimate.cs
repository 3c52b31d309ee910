using System.Globalization;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;
using Algebra = TwoStage.Engine.EstimateModule;

namespace TwoStage;

/// <summary>
/// A value with its sampling error. Estimates can be combined, and keep their covariance: those from one trial,
/// and those from two outcomes or subsets whose patients have identifiers.
/// One that does not exist has null numbers and an <see cref="Absence"/>, and so has whatever is made from it.
/// </summary>
public sealed class Estimate
{
    private readonly Engine.Estimate? core;

    internal Estimate(FSharpResult<Engine.Estimate, Engine.Note> result)
    {
        if (result.IsError)
        {
            Absence = Warning.From(result.ErrorValue);
        }
        else if (result.ResultValue.IsFinite)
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
    /// The two-sided p-value against 0 or, for a ratio or a multiple of one, against equality on the log scale.
    /// Null if the estimate has no variance.
    /// </summary>
    public double? PValue => Bridge.Number(core?.PValue);

    /// <summary>Whom <see cref="Influence"/> is about: identifiers, or row numbers from 1, in the order of the input.</summary>
    public IReadOnlyList<string> Patients => core?.Patients ?? [];

    /// <summary>
    /// The derivative of the value with respect to the case weight of each of <see cref="Patients"/>.
    /// The squares add up to the variance. Each call makes a new list.
    /// </summary>
    public IReadOnlyList<double> Influence => core?.Influence ?? [];

    /// <summary>Warnings from the fits that the value rests on.</summary>
    public IReadOnlyList<Warning> Warnings => core is null ? [] : Bridge.List(core.Notes, Warning.From);

    /// <summary>The sum of two estimates.</summary>
    public static Estimate operator +(Estimate left, Estimate right) => Combine([left, right], e => e[0] + e[1]);

    /// <summary>The difference of two estimates.</summary>
    public static Estimate operator -(Estimate left, Estimate right) => Combine([left, right], e => e[0] - e[1]);

    /// <summary>The product of two estimates.</summary>
    public static Estimate operator *(Estimate left, Estimate right) => Combine([left, right], e => e[0] * e[1]);

    /// <summary>The ratio of two estimates, with its interval on the log scale.</summary>
    public static Estimate operator /(Estimate left, Estimate right) => Combine([left, right], e => e[0] / e[1]);

    /// <summary>An estimate times a known number.</summary>
    public static Estimate operator *(double factor, Estimate estimate) => Combine([estimate], e => factor * e[0]);

    /// <summary>An estimate times a known number.</summary>
    public static Estimate operator *(Estimate estimate, double factor) => factor * estimate;

    /// <summary>An estimate divided by a known number.</summary>
    public static Estimate operator /(Estimate estimate, double divisor) => Combine([estimate], e => e[0] / divisor);

    /// <summary>A known number divided by an estimate.</summary>
    public static Estimate operator /(double number, Estimate estimate) => Combine([estimate], e => number / e[0]);

    /// <summary>An estimate plus a known number.</summary>
    public static Estimate operator +(Estimate estimate, double number) => Combine([estimate], e => e[0] + number);

    /// <summary>A known number plus an estimate.</summary>
    public static Estimate operator +(double number, Estimate estimate) => estimate + number;

    /// <summary>An estimate less a known number. Its p-value tests whether the two are equal.</summary>
    public static Estimate operator -(Estimate estimate, double number) => Combine([estimate], e => e[0] - number);

    /// <summary>A known number less an estimate.</summary>
    public static Estimate operator -(double number, Estimate estimate) => Combine([estimate], e => number - e[0]);

    /// <summary>An estimate with its sign changed.</summary>
    public static Estimate operator -(Estimate estimate) => Combine([estimate], e => -e[0]);

    /// <summary>The natural logarithm; absent unless the estimate is positive.</summary>
    public static Estimate Log(Estimate estimate) => Combine([estimate], e => Engine.Estimate.Log(e[0]));

    /// <summary>The exponential. It is a ratio, and so is tested against 1.</summary>
    public static Estimate Exp(Estimate estimate) => Combine([estimate], e => Engine.Estimate.Exp(e[0]));

    /// <summary>The square root; absent unless the estimate is positive.</summary>
    public static Estimate Sqrt(Estimate estimate) => Combine([estimate], e => Engine.Estimate.Sqrt(e[0]));

    /// <summary>A known number, with no variance.</summary>
    public static Estimate Constant(double value) => Combine([], _ => Algebra.constant(value));

    /// <summary>Any smooth function of estimates, with its error by the delta method.</summary>
    /// <exception cref="ArgumentException">The estimates come from trials whose patients cannot be matched.</exception>
    public static Estimate Apply(
        Func<IReadOnlyList<double>, double> function,
        params IReadOnlyList<Estimate> arguments
    ) =>
        Combine(arguments, e =>
            Algebra.smooth(FuncConvert.FromFunc<double[], double>(values => function(values)), ListModule.OfArray(e))
        );

    /// <summary>The test that none of some estimates shows an effect: that each is 0 or, for a ratio, 1.</summary>
    /// <exception cref="ArgumentException">The estimates come from trials whose patients cannot be matched.</exception>
    public static JointTestResult TestNoEffect(params IReadOnlyList<Estimate> estimates) =>
        new(Engine.JointTestModule.noEffect(AllOrNone(estimates)));

    /// <summary>The test that some estimates are all equal.</summary>
    /// <exception cref="ArgumentException">The estimates come from trials whose patients cannot be matched.</exception>
    public static JointTestResult TestAllEqual(params IReadOnlyList<Estimate> estimates) =>
        new(Engine.JointTestModule.allEqual(AllOrNone(estimates)));

    /// <summary>The covariance with another estimate, which comes from the patients whom they share.</summary>
    /// <exception cref="ArgumentException">The estimates come from trials whose patients cannot be matched.</exception>
    public double? Covariance(Estimate other) =>
        core is null || other.core is null ? null : Algebra.covariance(core, other.core);

    /// <summary>The confidence interval: by default log-log for a probability, log for a ratio, and otherwise plain.</summary>
    public Interval? Interval(double level = 0.95, IntervalScale? scale = null)
    {
        var limits = (Bridge.Level(level), scale) switch
        {
            (_, { } chosen) => core?.Interval(level, Bridge.Scale(chosen)),
            _ => core?.Interval(level),
        };
        return limits?.Value is var (lower, upper) ? new Interval(lower, upper) : null;
    }

    /// <summary>The value and its standard error, or why there is none.</summary>
    public override string ToString() =>
        core is null
            ? $"absent: {Absence}"
            : string.Create(CultureInfo.InvariantCulture, $"{core.Value:G6} (SE {core.StandardError:G4})");

    private static Engine.Estimate[] AllOrNone(IReadOnlyList<Estimate> parts) =>
        parts.All(part => part.Exists) ? [.. parts.Select(part => part.core!)] : [];

    private static Estimate Combine(IReadOnlyList<Estimate> parts, Func<Engine.Estimate[], Engine.Estimate> combine) =>
        parts.FirstOrDefault(part => !part.Exists)
        ?? new(FSharpResult<Engine.Estimate, Engine.Note>.NewOk(combine([.. parts.Select(part => part.core!)])));
}
