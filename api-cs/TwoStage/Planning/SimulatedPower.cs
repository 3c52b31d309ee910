namespace TwoStage.Planning;

/// <summary>The simulated trials of one size.</summary>
public sealed class SimulatedPower : ResultRow
{
    internal SimulatedPower(Engine.Planning.SimulatedPower row)
        : base(row) { }

    /// <summary>The size of each trial.</summary>
    public int Patients => Cell<int>("n");

    /// <summary>The share of the trials that met the aim. One that could not be analyzed did not.</summary>
    public double Power => Cell<double>("power");

    /// <summary>The Monte Carlo standard error of that share.</summary>
    public double StandardError => Cell<double>("power_mcse");

    /// <summary>The share of the trials that could not be analyzed.</summary>
    public double NotAnalyzed => Cell<double>("not_analyzed");
}
