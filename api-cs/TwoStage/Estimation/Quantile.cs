namespace TwoStage;

/// <summary>A quantile, with the interval that inverts its curve's intervals. To compare two, use the bootstrap.</summary>
public sealed class Quantile
{
    internal Quantile(Engine.Results.Reported reading, Warning? absence) =>
        (Value, Lower, Upper, Absence) = (
            Bridge.Number(reading.Value),
            Bridge.Number(reading.Lower),
            Bridge.Number(reading.Upper),
            absence
        );

    /// <summary>The quantile; null if the curve never reaches it.</summary>
    public double? Value { get; }

    /// <summary>The lower confidence limit; null if follow-up ends before it.</summary>
    public double? Lower { get; }

    /// <summary>The upper confidence limit; null if follow-up ends before it.</summary>
    public double? Upper { get; }

    /// <summary>Why the value or a limit is null.</summary>
    public Warning? Absence { get; }

    /// <summary>The value and its limits, or why there is none.</summary>
    public override string ToString() =>
        Value is null ? $"absent: {Absence}" : FormattableString.Invariant($"{Value:G6} [{Lower:G6}, {Upper:G6}]");
}
