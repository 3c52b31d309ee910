using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>An analysis for people. The full list of contrasts is left to JSON and CSV.</summary>
internal sealed class AnalysisSections(Analysis analysis)
{
    private readonly Endpoint endpoint = analysis.Trial.Endpoint;
    private readonly string interval = $"{Percent(analysis.Asked.Level)} interval";
    private readonly bool staged = analysis.Trial.Stages > 1;

    private string GroupWord => Sentence(Wording.Group(analysis.Trial));

    /// <summary>All the pairs of up to six regimes; of more, those with the reference or the first.</summary>
    public static List<ContrastRow> Shown(Analysis analysis, IEnumerable<ContrastRow> rows) =>
        [
            .. rows.Where(row =>
                analysis.Reference is not null || analysis.Regimes.Count <= 6 || row.Versus == analysis.Regimes[0].Label
            ),
        ];

    public IEnumerable<Section> All()
    {
        yield return Understood();
        foreach (var section in DesignSections.Weights(analysis))
        {
            yield return section;
        }

        foreach (
            var rows in analysis
                .Estimates.GroupBy(row => row.Quantity)
                .OrderBy(rows =>
                    rows.Key is Quantity.Incidence or Quantity.TimeLost ? -2
                    : rows.Key == Quantity.CompetingIncidence ? -1
                    : rows.Key == Quantity.Survival ? 0
                    : rows.Key == Quantity.Quantile ? 2
                    : 1
                )
        )
        {
            yield return Estimates(rows.Key, [.. rows.OrderBy(row => row.At)]);
        }

        if (analysis.StateTimes.Count > 0)
        {
            var decimals = Decimals(analysis.StateTimes.Select(row => (row.Estimate, row.StandardError)));
            yield return new Section(
                $"Mean time in each state up to {Brief(analysis.Horizon)}",
                [],
                Grid.Of([$"<{GroupWord}", "<State", "Utility", "Estimate", "SE", interval], analysis.StateTimes, r =>
                    [
                        r.Group,
                        r.State,
                        Brief(r.Utility),
                        Fixed(r.Estimate, decimals),
                        Fixed(r.StandardError, decimals),
                        Range(r.Lower, r.Upper, decimals),
                    ]
                )
            );
        }

        foreach (var section in new ComparisonSections(analysis, interval).All())
        {
            yield return section;
        }

        foreach (var section in new ProtocolSections(analysis, interval).All())
        {
            yield return section;
        }
    }

    private Section Understood()
    {
        var (trial, asked, timed) = (analysis.Trial, analysis.Asked, endpoint != Endpoint.Outcome);
        List<string> lines =
        [
            .. trial.Provenance.Understood,
            Count(trial.Size, "patient")
                + (timed ? $", {Count(analysis.Arms.Sum(arm => arm.Deaths), "death")}" : "")
                + $", {Count(trial.Regimes.Count, GroupWord.ToLowerInvariant())}."
                + (staged ? " A regime's label is its first treatment, then each later one." : ""),
            .. trial.Assumptions,
        ];
        if (analysis.Arms.Any(arm => arm.MedianFollowUp is not null))
        {
            lines.Add(
                $"Median follow-up: {string.Join("; ", analysis.Arms.Select(arm => $"{(arm.MedianFollowUp is null ? "not reached" : Brief(arm.MedianFollowUp))}{(analysis.Arms.Count > 1 ? $" in {arm.Label}" : "")}"))}."
            );
        }

        if (timed)
        {
            lines.Add(
                $"Horizon: {Exact(analysis.Horizon)}"
                    + (
                        asked.Horizon is not null ? "."
                        : analysis.Horizon == trial.DefaultHorizon
                            ? ", chosen as the last time at which every regime can be estimated."
                        : asked.Times?.Contains(analysis.Horizon ?? 0) == true
                            ? ", chosen as the last time that was asked for."
                        : ", chosen as the last time at which every regime has enough patients at risk."
                    )
            );
        }

        lines.Add($"Estimator: {Wording.Estimators(analysis.Fits.Select(fit => fit.Method))}.");
        if (asked.Bootstrap > 0)
        {
            lines.Add(
                $"Intervals: percentiles of {Exact(asked.Bootstrap)} bootstrap replicates, with seed {Exact(asked.Seed)}."
            );
        }

        return new Section(
            $"{Sentence(Wording.Subject(endpoint))}{Sections.Source(trial)}",
            lines,
            DesignSections.Tree(trial)
        );
    }

    private Section Estimates(Quantity estimand, List<EstimateRow> rows)
    {
        var several = rows.DistinctBy(row => row.At).Count() > 1;
        var decimals =
            estimand is Quantity.Survival or Quantity.Incidence or Quantity.CompetingIncidence || analysis.IsBinary
                ? Math.Clamp(Decimals(rows.Select(r => (r.Estimate, r.StandardError))), 3, 4)
                : Decimals(rows.Select(r => (r.Estimate, r.StandardError)));
        var (title, at) = estimand switch
        {
            _ when !several => (Wording.Estimand(endpoint, estimand, rows[0].At), ""),
            Quantity.Incidence => ("cumulative incidence", "Time"),
            Quantity.CompetingIncidence => ("incidence of competing events", "Time"),
            Quantity.Quantile => ($"quantiles of {Wording.Subject(endpoint)}", "Probability"),
            _ => endpoint == Endpoint.Survival
                ? ("survival", "Time")
                : ($"chance of {Wording.Subject(endpoint)} above a threshold", "Threshold"),
        };
        string[] notes = rows.Exists(row => row.ExtraPatients is not null)
            ?
            [
                $"Extra patients: how many more {(endpoint == Endpoint.Outcome ? "pa" : "wkm")} would have needed, over the whole trial, to be as precise.",
            ]
            : [];
        return new Section(
            Sentence(title)
                + (
                    analysis.Trial.HasCompetingRisks
                    && estimand is Quantity.Survival or Quantity.RestrictedMean or Quantity.Quantile
                        ? ", free of every event"
                        : ""
                )
                + (
                    endpoint is Endpoint.Quality or Endpoint.Cost && estimand != Quantity.RestrictedMean
                        ? $", counted up to {Brief(analysis.Horizon)}"
                        : ""
                ),
            notes,
            Grid.Of([at, $"<{GroupWord}", "<Estimator", "Estimate", "SE", interval, "Extra patients"], rows, r =>
                [
                    several ? Brief(r.At) : null,
                    r.Group,
                    analysis.Fits.Count > 1 ? r.Estimator : null,
                    Fixed(r.Estimate, decimals),
                    Fixed(r.StandardError, decimals),
                    Range(r.Lower, r.Upper, decimals),
                    r.ExtraPatients is null ? null : Fixed(r.ExtraPatients, 0),
                ]
            )
        );
    }
}
