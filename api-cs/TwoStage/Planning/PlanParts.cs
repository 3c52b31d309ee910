using TwoStage.Engine.Planning;

namespace TwoStage.Planning;

/// <summary>A first treatment in a plan.</summary>
public sealed record PlanArm
{
    /// <summary>The treatment's name.</summary>
    public required string Name { get; init; }

    /// <summary>Its share of the patients. Arms without one share what is left equally.</summary>
    public double? Probability { get; init; }

    /// <summary>How its patients fare until a class takes over, and those in no class for good.</summary>
    public Prognosis? Prognosis { get; init; }

    /// <summary>Its classes, whose shares may add up to less than 1.</summary>
    public IReadOnlyList<PlanClass> Classes
    {
        get;
        init => field = Frozen.Copy(value);
    } = [];

    internal Engine.Planning.PlanArm ToEngine()
    {
        var arm = PlanArmModule.create(Name, Classes.Select(own => own.ToEngine()));
        arm = Prognosis is null ? arm : PlanArmModule.withPrognosis(Prognosis.Core, arm);
        return Probability is { } share ? PlanArmModule.withProbability(share, arm) : arm;
    }
}

/// <summary>Those patients of an arm who are offered the same second treatments.</summary>
public sealed record PlanClass
{
    /// <summary>
    /// The class's name. <c>responders</c> and <c>non-responders</c> are a response; any others are a tailoring
    /// column.
    /// </summary>
    public required string Name { get; init; }

    /// <summary>Its share of the arm at entry, whatever the lifetime.</summary>
    public required double Share { get; init; }

    /// <summary>When it takes over, for those who are still alive then.</summary>
    public Duration? At { get; init; }

    /// <summary>How a class without options fares. Otherwise it fares as its arm does.</summary>
    public Prognosis? Prognosis { get; init; }

    /// <summary>The treatments among which it is randomized.</summary>
    public IReadOnlyList<PlanOption> Options
    {
        get;
        init => field = Frozen.Copy(value);
    } = [];

    internal Engine.Planning.PlanClass ToEngine()
    {
        var own = PlanClassModule.create(Name, Share, Options.Select(option => option.ToEngine()));
        own = At is null ? own : PlanClassModule.at(At.Core, own);
        return Prognosis is null ? own : PlanClassModule.withPrognosis(Prognosis.Core, own);
    }
}

/// <summary>A second treatment in a plan.</summary>
public sealed record PlanOption
{
    /// <summary>The treatment's name.</summary>
    public required string Name { get; init; }

    /// <summary>Its chance of being assigned. Options without one share what is left equally.</summary>
    public double? Probability { get; init; }

    /// <summary>How its patients fare.</summary>
    public required Prognosis Prognosis { get; init; }

    internal Engine.Planning.PlanOption ToEngine()
    {
        var option = PlanOptionModule.create(Name, Prognosis.Core);
        return Probability is { } chance ? PlanOptionModule.withProbability(chance, option) : option;
    }
}
