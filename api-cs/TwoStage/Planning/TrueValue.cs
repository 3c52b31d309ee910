namespace TwoStage.Planning;

/// <summary>What a plan implies of one group.</summary>
public sealed class TrueValue : ResultRow
{
    internal TrueValue(Engine.Planning.TrueValue row)
        : base(row) { }

    /// <summary>The group's label.</summary>
    public string Group => Cell<string>("group");

    /// <summary><c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => Cell<string>("estimand");

    /// <summary>The time, the horizon, or the quantile's probability.</summary>
    public double? At => Cell<double?>("at");

    /// <summary>The true value; null for a quantile that is never reached.</summary>
    public double? Value => Cell<double?>("truth");

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
