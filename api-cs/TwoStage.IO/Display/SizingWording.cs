using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The words, findings and protocol paragraph of a sizing.</summary>
internal sealed class SizingWording(Sizing sizing, Wording words)
{
    private readonly PowerOptions asked = sizing.Asked;
    private readonly Plan plan = sizing.Plan;

    public string Group =>
        sizing.Asked.Trial.Compare switch
        {
            Comparison.Stage2 => "second treatment",
            _ => sizing.Pilot.Stages > 1 ? "regime" : "arm",
        };

    public string Aim =>
        asked.Aim.Margin is { } margin
            ? $"to rule out as the best every {Group} that is worse by {Brief(margin)} or more in {Value}, namely {words.Names.And(sizing.Aimed)}"
            : $"to show a difference {(sizing.Aimed.Count == 2 ? $"between {words.Names.And(sizing.Aimed)}" : $"among the {Count(sizing.Aimed.Count, Group)}")}";

    public string Analysis =>
        (
            asked.Aim.Margin is not null
                ? $"Hsu's comparison with the best, at {Percent(asked.Analysis.Level)} confidence"
                : $"a two-sided {(sizing.Test != PowerTest.LogRank ? $"Wald test of the {Value}" : sizing.Pilot.Stages > 1 ? "weighted log-rank test" : sizing.Pilot.IsStratified ? "stratified log-rank test" : "log-rank test")} at the {Percent(1 - asked.Analysis.Level)} level"
        );

    private string Value =>
        words.Estimand(
            sizing.Test switch
            {
                PowerTest.Survival => Quantity.Survival,
                PowerTest.RestrictedMean => Quantity.RestrictedMean,
                _ => Quantity.Mean,
            },
            sizing.At
        );

    /// <summary>The second treatments are compared in only some of the patients.</summary>
    private string? SecondStage =>
        asked.Trial.Compare == Comparison.Stage2
        && sizing.Arms.SelectMany(arm => arm.Children).SelectMany(own => own.Children).ToList() is var paths
            ? $"The comparison rests on the {Fixed(paths.Sum(path => path.Patients), 0)} or so who are randomized again"
                + (sizing.Events is null ? "." : $", with about {Fixed(paths.Sum(path => path.Deaths), 0)} deaths.")
            : null;

    /// <summary>The name of an arm, a class or an option, which are at depths 0, 1 and 2.</summary>
    public string Node(ExpectedNode node, int depth) =>
        depth == 1 ? words.Names.Level("tailoring", node.Label) : Treatment(1 + (depth / 2), node.Label);

    public static string Chance(double share) => share > 0.9995 ? "over 99.9%" : Fixed(100 * share, 1) + "%";

    public IEnumerable<string> Findings()
    {
        var size =
            $"{Count(sizing.Patients, "patient")}{(sizing.Events is { } deaths ? $", with about {Fixed(deaths, 0)} deaths," : "")}";
        yield return $"A trial of {size} has {Chance(sizing.Simulated?.Power ?? sizing.FormulaPower(sizing.Patients))} power {Aim}, by {Analysis}.";
        if (SecondStage is { } second)
        {
            yield return second;
        }

        yield return sizing.Simulated is not { } simulated
            ? "That is by large-sample theory alone."
            : $"That is from {Exact(asked.Replicates)} simulated trials, with a Monte Carlo error of {Fixed(100 * simulated.StandardError, 1)} points"
                + (
                    simulated.NotAnalyzed > 0
                        ? $"; {Chance(simulated.NotAnalyzed)} of them could not be analyzed, and count as misses. "
                        : ". "
                )
                + (
                    sizing.FormulaPatients is { } formula
                        ? $"Large-sample theory asks for {Fixed(Math.Ceiling(formula), 0)}."
                        : $"Large-sample theory gives {Chance(sizing.FormulaPower(sizing.Patients))}."
                );
    }

    /// <summary>All that the plan assumes, in whole sentences.</summary>
    public IEnumerable<string> Assumptions()
    {
        if (sizing.Events is not null)
        {
            yield return plan.FollowUp is not { } followUp ? "Every patient will be followed until death."
            : plan.Accrual > 0
                ? $"Patients will enter evenly over {words.Span(plan.Accrual)}, and the analysis will come {words.Span(followUp)} after the last has entered."
            : $"Every patient will be followed for {words.Span(followUp)}.";
        }

        if (plan.Dropout is { } dropout)
        {
            yield return $"The time to dropout is taken to be {dropout}.";
        }

        if (plan.Missing > 0)
        {
            yield return $"{Percent(plan.Missing.Value)} of the outcomes are taken to be missing at random.";
        }

        foreach (var (arm, expected) in plan.Arms.Zip(sizing.Arms))
        {
            var until =
                !arm.Classes.Any(own => own.Prognosis is not null || own.Options.Count > 0) ? ""
                : sizing.Events is null ? ", but for the classes that follow"
                : ", until a class takes over";
            yield return $"{Share(expected.Probability)} of the patients will be assigned to {Treatment(1, arm.Name)}"
                + (arm.Prognosis is { } usual ? $", on which {usual}{until}." : ".");
            foreach (var own in arm.Classes.Where(own => own.Share > 0))
            {
                yield return OfClass(
                    own,
                    expected.Children.First(child => Spelling.Label(child.Label) == Spelling.Label(own.Name))
                );
            }
        }
    }

    public IEnumerable<string> Protocol(Citations citations) =>
        [
            $"The trial's aim is {Aim}, by {Analysis}{(sizing.Test == PowerTest.LogRank ? "" : $", with estimates from {citations.Of(sizing.Estimator)}")}.",
            .. words.Unit is null || sizing.Events is null ? [] : new[] { $"All times are in {words.Unit}." },
            .. Assumptions(),
            $"Under these assumptions {Count(sizing.Patients, "patient")} give a power of {Chance(sizing.Simulated?.Power ?? sizing.FormulaPower(sizing.Patients))}"
                + (sizing.Events is { } deaths ? $", and about {Fixed(deaths, 0)} deaths are expected." : "."),
            .. SecondStage is { } second ? new[] { second } : [],
            sizing.Simulated is { } simulated
                ? $"The power was found by running that analysis on {Exact(asked.Replicates)} simulated trials (Monte Carlo standard error {Fixed(100 * simulated.StandardError, 1)} percentage points); a trial that could not be analyzed counted as missing the aim."
                : $"The power was found by large-sample theory.",
        ];

    /// <summary>A plan shows its arms even where the groups that are compared are the second treatments.</summary>
    private string Treatment(int stage, string code) =>
        stage == 1 && sizing.Pilot.ComparesSecondTreatments
            ? words.Names.Level("arm", code)
            : words.Names.Treatment(stage, code);

    private static string Share(double? share) => Brief(Math.Round(100 * share!.Value, 1)) + "%";

    private string OfClass(PlanClass own, ExpectedNode expected)
    {
        var timed = sizing.Events is not null;
        var who =
            $"Of those, {Share(own.Share)} are taken to be in the class {words.Names.Level("tailoring", own.Name)}";
        var when =
            !timed ? "They"
            : own.At is null ? "At entry they"
            : $"Those who are alive at a time that is {own.At}".Replace(
                "a time that is exactly ",
                "",
                StringComparison.Ordinal
            );
        var options = own.Options.Zip(expected.Children, (option, path) =>
            $"{Treatment(2, option.Name)} ({Share(path.Probability)}), {(timed ? "after" : "on")} which {option.Prognosis}"
        );
        return own.Options.Count > 0 ? $"{who}. {when} will be randomized to {string.Join("; or to ", options)}."
            : own.Prognosis is { } prognosis
                ? $"{who}. {when} will not be randomized again, and {(timed ? "from then on " : "")}{prognosis}."
            : who + ".";
    }
}
