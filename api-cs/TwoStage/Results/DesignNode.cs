using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>A group of patients in a trial's design: an arm, a randomization, a stratum, a treatment or a decision.</summary>
public sealed class DesignNode
{
    private readonly Engine.Results.DesignNode node;

    internal DesignNode(Engine.Results.DesignNode node) => this.node = node;

    /// <summary>What the patients have in common.</summary>
    public string Label => node.Label;

    /// <summary>The stage, from 1, in which they were assigned the treatment that the label names; null if it names no treatment.</summary>
    public int? Stage => node.Stage?.Value;

    /// <summary>The number of patients.</summary>
    public int Patients => node.Patients;

    /// <summary>The number of clusters that hold them; null if the patients are independent.</summary>
    public int? Clusters => node.Clusters?.Value;

    /// <summary>The number of them who had an event of any cause.</summary>
    public int Deaths => node.Deaths;

    /// <summary>The number who had the event of interest.</summary>
    public int Events => node.Events;

    /// <summary>The number who had an event that competes with it.</summary>
    public int CompetingEvents => node.CompetingEvents;

    /// <summary>The probability that was used for a treatment or decision; null elsewhere, or if it is not the same for them all.</summary>
    public double? Probability => Number(node.Probability);

    /// <summary>The groups that they divide into.</summary>
    public IReadOnlyList<DesignNode> Children => List(node.Children, child => new DesignNode(child));

    /// <summary>The label and the counts.</summary>
    public override string ToString() => FormattableString.Invariant($"{Label}: {Patients} patients, {Deaths} events");
}
