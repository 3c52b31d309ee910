namespace TwoStage.Planning;

/// <summary>The simulated trials of one size.</summary>
public sealed class SimulatedPower
{
    private readonly Engine.Planning.SimulatedPower row;

    internal SimulatedPower(Engine.Planning.SimulatedPower row) => this.row = row;

    /// <summary>The size of each trial.</summary>
    public int Patients => row.Patients;

    /// <summary>The share of the trials that met the aim. One that could not be analyzed did not.</summary>
    public double Power => row.Power;

    /// <summary>The Monte Carlo standard error of that share.</summary>
    public double StandardError => row.StandardError;

    /// <summary>The share of the trials that could not be analyzed.</summary>
    public double NotAnalyzed => row.NotAnalyzed;
}
