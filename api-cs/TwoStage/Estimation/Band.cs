namespace TwoStage;

/// <summary>Limits for a curve, or the difference of two, that hold at all times from the first to the last at once.</summary>
public sealed class Band
{
    private readonly Engine.Results.Band row;

    internal Band(Engine.Results.Band row) => this.row = row;

    /// <summary>The regime's label.</summary>
    public string Group => row.Group;

    /// <summary>The regime that is subtracted, in the band of a difference.</summary>
    public string? Versus => row.Versus?.Value;

    /// <summary>The estimator's name.</summary>
    public string Estimator => row.Estimator;

    /// <summary><c>survival</c>, or <c>incidence</c> for that of the cause of interest.</summary>
    public string Estimand => row.Estimand;

    /// <summary>The band's half-width in standard errors, on the scale of its intervals.</summary>
    public double CriticalValue => row.CriticalValue;

    /// <summary>Up to a hundred of the times at which the curve steps.</summary>
    public IReadOnlyList<double> Times => row.Times;

    /// <summary>The estimate at each time.</summary>
    public IReadOnlyList<double> Values => row.Values;

    /// <summary>The lower limit at each time.</summary>
    public IReadOnlyList<double> Lower => row.Lower;

    /// <summary>The upper limit at each time.</summary>
    public IReadOnlyList<double> Upper => row.Upper;

    /// <summary>The curve, the times that the band spans, and its critical value.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Group}{(Versus is null ? "" : " vs ")}{Versus}, {Estimator} {Estimand} from {Times[0]:G6} to {Times[^1]:G6}: critical value {CriticalValue:G4}"
        );
}
