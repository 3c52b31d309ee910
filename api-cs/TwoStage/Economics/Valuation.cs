using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>The choice among the regimes at one willingness to pay. Lists by regime are in the order of <see cref="Trial.Regimes"/>.</summary>
public sealed class Valuation
{
    private readonly Engine.Results.Valuation row;

    internal Valuation(Engine.Results.Valuation row) => this.row = row;

    /// <summary>What one unit of effect is taken to be worth.</summary>
    public double Willingness => row.Willingness;

    /// <summary>Each regime's effect at that worth, less its cost.</summary>
    public IReadOnlyList<double> NetBenefits => row.NetBenefits;

    /// <summary>For each regime, the chance that its net benefit is the highest.</summary>
    public IReadOnlyList<double> ChancesOfBest => row.ChancesOfBest;

    /// <summary>The expected value of perfect information, for one patient.</summary>
    public double ValueOfInformation => row.ValueOfInformation;

    /// <summary>The differences in net benefit.</summary>
    public IReadOnlyList<ContrastRow> Contrasts => List(row.Contrasts, contrast => new ContrastRow(contrast));

    /// <summary>For each of those, the chance that it is positive; null where it has no test.</summary>
    public IReadOnlyList<double?> Acceptabilities => List(row.Acceptabilities, Number);

    internal string Best => row.Best;

    /// <summary>The willingness to pay, and the regime with the highest net benefit.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"at {Willingness:G6}, {Best} has the highest net benefit");
}
