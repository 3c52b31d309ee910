using System.Globalization;

namespace TwoStage;

/// <summary>The scale on which an interval is symmetric.</summary>
public enum IntervalScale
{
    /// <summary>The estimate's own. Usual for means and differences.</summary>
    Plain,

    /// <summary>Its log. Usual for ratios.</summary>
    Log,

    /// <summary>The log of minus its log. Usual for probabilities, whose limits it keeps within 0 and 1.</summary>
    LogLog,
}

/// <summary>A confidence interval. Both limits belong to it.</summary>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
public readonly record struct Interval(double Lower, double Upper) : IFormattable
{
    /// <summary>The limits in brackets, to four digits, the same in every culture.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>The limits in brackets, each in a numeric format.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        string Text(double limit) =>
            limit.ToString(
                format ?? (Math.Abs(limit) < 1e4 ? "G4" : "F0"),
                formatProvider ?? CultureInfo.InvariantCulture
            );
        return $"[{Text(Lower)}, {Text(Upper)}]";
    }
}
