using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>An analysis for people. The full list of contrasts is left to JSON and CSV.</summary>
internal sealed class AnalysisSections(Analysis analysis, Wording words)
{
    private readonly Endpoint endpoint = analysis.Trial.Endpoint;
    private readonly string interval = Wording.Interval(analysis.Asked.Level);
    private readonly bool staged = analysis.Trial.Stages > 1;

    public IEnumerable<Section> All()
    {
        foreach (
            var rows in analysis
                .Estimates.GroupBy(row => row.Quantity)
                .OrderBy(rows =>
                    rows.Key is Quantity.Incidence or Quantity.TimeLost or Quantity.Area ? -2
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
            var decimals = words.DigitsOf(
                Quantity.RestrictedMean,
                analysis.StateTimes.Select(row => (row.Estimate, row.StandardError))
            );
            yield return new Section(
                $"Mean time in each state up to {words.Span(analysis.Horizon)}",
                [],
                Grid.Of(
                    [words.GroupHeader, "<State", "Utility", words.Measured("Estimate"), "SE", interval],
                    analysis.StateTimes,
                    r =>
                        [
                            words.Names[r.Group],
                            words.Names.Level("state", r.State),
                            Brief(r.Utility),
                            Fixed(r.Estimate, decimals),
                            Fixed(r.StandardError, decimals),
                            Range(r.Lower, r.Upper, decimals),
                        ]
                )
            );
        }

        foreach (
            var section in new ComparisonSections(analysis, words)
                .All()
                .Concat(new ProtocolSections(analysis, words).All())
                .Concat(CoefficientSections.Of(words, analysis.Coefficients, analysis.Asked.Level))
                .Concat(VisitSections.Seen(words, analysis.Visits))
                .Concat(analysis.Tables().Where(table => table.Title is not null).Select(AsItStands))
                .Concat(DesignSections.Weights(analysis, words))
        )
        {
            yield return section;
        }
    }

    public Section Understood()
    {
        var (trial, asked, timed) = (analysis.Trial, analysis.Asked, endpoint != Endpoint.Outcome);
        List<string> lines =
        [
            .. trial.Provenance.Understood,
            .. words.Lifetime.Name is { } name
                ? new[]
                {
                    $"Endpoint: {name}.{(trial.HasCompetingRisks && words.Lifetime.Cause is null ? " That does not name the event of interest, so the tables do not." : "")}",
                }
                : [],
            Count(trial.Size, "patient")
                + (timed ? $", {words.Lifetime.Counted(analysis.Arms)}" : "")
                + $", {Count(trial.Regimes.Count, words.Group)}."
                + (
                    staged && !words.Names.AreGiven
                        ? " A regime's label is its first treatment, then each later one."
                        : ""
                ),
            .. new ClusterWords(analysis.Clusters, words).Description(),
            .. VisitSections.Understood(words),
            .. trial.Assumptions,
        ];
        lines.AddRange(words.FollowUp(analysis.Arms) is { Length: > 0 } followUp ? [followUp] : []);
        if (timed)
        {
            lines.Add(
                $"Horizon: {words.Times.Typed(analysis.Horizon)}"
                    + (
                        asked.Horizon is not null ? "."
                        : analysis.Horizon == trial.DefaultHorizon
                            ? $", chosen as the last time at which every {words.Group} can be estimated."
                        : asked.Times?.Contains(analysis.Horizon ?? 0) == true
                            ? ", chosen as the last time that was asked for."
                        : $", chosen as the last time at which every {words.Group} has enough patients at risk."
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
            $"{Sentence(trial.HasCompetingRisks ? words.Lifetime.Incidence : words.Subject)}{words.Source}",
            lines,
            DesignSections.Tree(words)
        );
    }

    /// <summary>A table that needs no wording of its own: its fields are the headers, and groups have their names.</summary>
    private Section AsItStands(ResultTable table)
    {
        var rows = table.Cells.ToList();
        string Header(string field, int k) =>
            (rows.Exists(row => row[k] is string) ? "<" : "") + Sentence(field.Replace('_', ' '));
        string? Text(object? cell, int k) =>
            cell switch
            {
                string label when table.Fields[k] is "group" or "versus" => words.Names[label],
                double number => Brief(number),
                int count => Exact(count),
                _ => (string?)cell,
            };
        string[] notes = words.Times.Scale == 1 ? [] : ["Any times here are in the unit of the file."];
        return new(table.Title!, notes, Grid.Of([.. table.Fields.Select(Header)], rows, row => [.. row.Select(Text)]));
    }

    private Section Estimates(Quantity estimand, List<EstimateRow> rows)
    {
        var several = rows.DistinctBy(row => row.At).Count() > 1;
        var decimals = MainResult.DecimalsOf(words, rows);
        var (title, at) = estimand switch
        {
            _ when !several => (words.Estimand(estimand, rows[0].At), ""),
            Quantity.Mean or Quantity.Change => (words.Estimand(estimand, null), Sentence(words.Visits.Counter)),
            Quantity.Incidence => (words.Lifetime.Incidence, words.Measured("Time")),
            Quantity.CompetingIncidence => ("incidence of competing events", words.Measured("Time")),
            Quantity.Quantile => ($"quantiles of {words.Subject}", "Probability"),
            _ => endpoint == Endpoint.Survival
                ? (words.Lifetime.Curve, words.Measured("Time"))
                : ($"chance of {words.Subject} above a threshold", words.Measured("Threshold", Quantity.Quantile)),
        };
        string[] notes =
            rows.Exists(row =>
                row.Quantity == Quantity.Quantile
                && (row.Estimate ?? row.Lower) is not null
                && (row.Estimate is null || row.Upper is null)
            )
                ?
                [
                    "A dash or question mark stands for a value that the curve, or its confidence limit, does not reach.",
                ]
            : rows.Exists(row => row.ExtraPatients is not null)
                ?
                [
                    $"The gain is how many more patients the whole trial would have needed to be as precise {(analysis.Trial.HasPropensity ? "with the propensity weights alone" : "without adjustment")}.",
                ]
            : [];
        return new Section(
            Sentence(title)
                + (
                    endpoint is Endpoint.Quality or Endpoint.Cost && estimand != Quantity.RestrictedMean
                        ? $", counted up to {words.Span(analysis.Horizon)}"
                        : ""
                ),
            notes,
            Grid.Of(
                [at, words.GroupHeader, "<Estimator", words.Measured("Estimate", estimand), "SE", interval, "Gain"],
                rows,
                r =>
                    [
                        !several ? null
                        : estimand == Quantity.Quantile ? Brief(r.At)
                        : words.At(r.At),
                        words.Names[r.Group],
                        analysis.Fits.Count > 1 ? r.Estimator : null,
                        Fixed(r.Estimate, decimals),
                        Fixed(r.StandardError, decimals),
                        Range(r.Lower, r.Upper, decimals),
                        r.ExtraPatients is null ? null
                        : r.ExtraPatients < 0.5 ? "none"
                        : Fixed(r.ExtraPatients, 0),
                    ]
            )
        );
    }
}
