using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The words, findings and methods of a cost-effectiveness analysis.</summary>
internal sealed class EconomicWording(CostEffectiveness result, Wording words)
{
    private readonly Names names = words.Names;
    private readonly bool adjusted = result.Trial.IsQualityAdjusted;

    /// <summary>Whether cost and effect were measured, at visits or as totals, and did not accrue over follow-up.</summary>
    public bool IsMeasured => result.Trial.Endpoint == Endpoint.Outcome;

    private bool IsTotal => IsMeasured && result.Trial.Visits.Count == 0;

    private string? EffectName => result.Trial.Provenance.OutcomeName is { } header ? names.Column(header) : null;

    public int MoneyDecimals { get; } = DecimalsOf(result, Quantity.Cost);

    public int EffectDecimals { get; } = DecimalsOf(result, Quantity.Effect);

    /// <summary>The group that figures, and the tables of many regimes, set the others against.</summary>
    public string Comparator => result.Reference ?? result.Trial.Regimes[0];

    public string Unit =>
        IsTotal
            ? Spelling.Key(EffectName ?? "") is "qaly" or "qalys"
                ? "quality-adjusted life year"
                : $"unit of {EffectName ?? "effect"}"
            : (adjusted ? "quality-adjusted " : "")
                + (
                    !result.Trial.EndsInDeath ? (result.EffectIsInYears ? "event-free year" : "unit of event-free time")
                    : result.EffectIsInYears ? "life year"
                    : adjusted ? "unit of time"
                    : "unit of lifetime"
                );

    public string Effect =>
        IsTotal
            ? $"The effect is each patient's {EffectName ?? "outcome"}, of which more is better."
            : $"The effect is {(adjusted ? "quality-adjusted " : "")}{(result.Trial.EndsInDeath ? "life" : "event-free time")}, in {(result.EffectIsInYears ? "years" : "the unit of the times")}"
                + (
                    IsMeasured
                        ? ": the area under the straight lines that join the mean utilities. The cost is the sum of the mean costs at the visits after the baseline."
                    : result.Trial.Utilities.Any() ? $", with the utilities {words.Utilities}."
                    : adjusted ? ", with each interval's own utility."
                    : "."
                );

    public string Standing(FrontierRow row) =>
        row.DominatedBy switch
        {
            [] => "on the frontier",
            [var one] => $"dominated by {names.Quoted(one)}",
            var two => $"extendedly dominated by a mixture of {names.And(two)}",
        };

    public static string Set(IncrementalRatio ratio) =>
        ratio switch
        {
            { Lower: { } lower } => $"{Amount(lower)} to {Amount(ratio.Upper)}",
            { ExcludedFrom: { } from } => $"any value but those between {Amount(from)} and {Amount(ratio.ExcludedTo)}",
            { Value: null } => "none",
            _ => "any value",
        };

    public string Money(double? amount) => Fixed(amount, MoneyDecimals);

    public IEnumerable<string> Findings()
    {
        if (result.Ratios is [var only])
        {
            yield return $"By the estimates, {names.Quoted(only.Group)} is {only.Quadrant} than {names.Quoted(only.Versus)}".Replace(
                "equally effective than",
                "equally effective as",
                StringComparison.Ordinal
            )
                + (
                    only.Value > 0
                        ? $": it {(only.ExtraCost > 0 ? "costs" : "saves")} {Amount(only.Value)} for each {Unit} {(only.ExtraCost > 0 ? "gained" : "lost")} ({Percent(result.Asked.Level)} confidence set: {Set(only)})."
                        : "."
                );
        }
        else
        {
            var others = result
                .Frontier.Where(row => row.DominatedBy.Count > 0)
                .Select(row => $"{names.Quoted(row.Group)} is {Standing(row)}")
                .ToList();
            yield return $"By the estimates, the frontier is {names.And(result.Frontier.Where(row => row.DominatedBy.Count == 0).Select(row => row.Group))}."
                + (others.Count is > 0 and <= 4 ? $" {string.Join("; ", others)}." : "");
        }

        foreach (var at in result.Asked.Willingness.Count > 0 ? result.Valuations : [])
        {
            var best = result.Trial.Regimes.ToList().IndexOf(at.Best);
            yield return $"If one {Unit} is worth {Brief(at.Willingness)}, {names.Quoted(at.Best)} has the highest net benefit, and its chance of truly being the best is "
                + (at.ChancesOfBest[best] > 0.99 ? "above 99%." : $"{Share(at.ChancesOfBest[best])}.");
        }

        if (result.Asked.Willingness.Count == 0)
        {
            yield return $"Which is worth its cost depends on what one {Unit} is worth. Give that as the willingness to pay.";
        }

        if (!IsTotal)
        {
            yield return $"Costs and effects are counted{words.UpTo(result.Horizon)}, and say nothing of what comes later.";
        }

        foreach (
            var caveat in Scope
                .Sentences(words, result.Estimator.Name)
                .Concat(VisitSections.Losses(words, result.Visits, result.Horizon))
                .Concat(new ClusterWords(result.Clusters, words).Finding())
                .Concat(Cautions.Of(result))
        )
        {
            yield return caveat;
        }
    }

    public IEnumerable<string> Methods(Citations citations) =>
        [
            $"Mean cost and effect{words.UpTo(result.Horizon)} were estimated from the same patients by {citations.Of(result.Estimator)}.",
            .. VisitSections.Understood(words),
            Effect,
            .. words.IsAdjusted(result.Estimator.Name) && !result.Trial.HasPropensity
                ? new[] { $"The estimates were adjusted for {words.Adjustments(result.Estimator.Name)}." }
                : [],
            .. AnalysisMethods.Weights(words),
            "Their variances and covariances came from each patient's influence, allowing for every estimated weight"
                + (
                    result.Trial.IsCalibrated
                        ? $" and for the number of {(result.Clusters is null ? "patients" : "clusters")} on each sequence of treatments."
                        : "."
                ),
            .. new ClusterWords(result.Clusters, words).Methods(),
            $"The {Percent(result.Asked.Level)} confidence set of each incremental ratio is Fieller's{citations[Citations.Fieller]}: every willingness to pay at which the net benefit did not differ significantly from zero.",
            "Acceptability is one minus the one-sided p-value of the net benefit.",
            "The chance of being the best, and the expected value of perfect information, came from the joint normal law of the net benefits.",
        ];

    private static int DecimalsOf(CostEffectiveness result, Quantity quantity) =>
        Decimals(
            result.Estimates.Where(row => row.Quantity == quantity).Select(row => (row.Estimate, row.StandardError))
        );
}
