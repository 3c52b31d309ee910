using static TwoStage.IO.Sheets;

namespace TwoStage.IO;

/// <summary>The tables of a cost-effectiveness analysis.</summary>
internal static class EconomicSheets
{
    public static IEnumerable<Sheet> Of(CostEffectiveness result, bool curves) =>
        [
            Estimates(result.Estimates),
            Contrasts(result.Contrasts),
            Make(
                "ratios",
                "group versus extra_cost extra_effect estimate quadrant shape lower upper excluded_from excluded_to",
                result.Ratios,
                r =>
                    [
                        r.Group,
                        r.Versus,
                        r.ExtraCost,
                        r.ExtraEffect,
                        r.Value,
                        r.Quadrant,
                        r.Shape,
                        r.Lower,
                        r.Upper,
                        r.ExcludedFrom,
                        r.ExcludedTo,
                    ]
            ),
            Make("frontier", "group cost effect status dominated_by mixed_with versus icer", result.Frontier, r =>
                [
                    r.Group,
                    r.Cost,
                    r.Effect,
                    r.Status,
                    r.DominatedBy.ElementAtOrDefault(0),
                    r.DominatedBy.ElementAtOrDefault(1),
                    r.Step?.Versus,
                    r.Step?.Value,
                ]
            ),
            .. Choices(result, result.Valuations, ""),
            .. curves ? Choices(result, result.Curve(), "_curve") : [],
            Arms(result.Arms),
        ];

    private static Sheet[] Choices(CostEffectiveness result, IReadOnlyList<Valuation> valuations, string suffix) =>
        [
            Make(
                "acceptability" + suffix,
                "group versus willingness probability",
                valuations.SelectMany(at => at.Contrasts.Zip(at.Acceptabilities)),
                r => [r.First.Group, r.First.Versus, r.First.At, r.Second]
            ),
            Make(
                "probability_best" + suffix,
                "group willingness net_benefit probability",
                valuations.SelectMany(at => result.Trial.Regimes.Select((group, k) => (Group: group, At: at, K: k))),
                r => [r.Group, r.At.Willingness, r.At.NetBenefits[r.K], r.At.ChancesOfBest[r.K]]
            ),
            Make("value_of_information" + suffix, "willingness evpi", valuations, at =>
                [at.Willingness, at.ValueOfInformation]
            ),
        ];
}
