using static TwoStage.Bridge;

namespace TwoStage.Planning;

/// <summary>What a plan implies of one group.</summary>
public sealed class TrueValue
{
    private readonly Engine.Planning.TrueValue row;

    internal TrueValue(Engine.Planning.TrueValue row) => this.row = row;

    /// <summary>The group's label.</summary>
    public string Group => row.Group;

    /// <summary><c>survival</c>, <c>restricted-mean</c>, <c>quantile</c> or <c>mean</c>.</summary>
    public string Estimand => row.Estimand;

    /// <summary>The time, the horizon, or the quantile's probability.</summary>
    public double? At => Number(row.At);

    /// <summary>The true value; null for a quantile that is never reached.</summary>
    public double? Value => Number(row.Value);

    internal Quantity Quantity => Kinds.Of<Quantity>(Estimand);
}
