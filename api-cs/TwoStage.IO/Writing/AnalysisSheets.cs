using static TwoStage.IO.Sheets;

namespace TwoStage.IO;

/// <summary>The tables of an analysis.</summary>
internal static class AnalysisSheets
{
    public static IEnumerable<Sheet> Of(Analysis analysis, bool curves)
    {
        yield return Estimates(analysis.Estimates);
        yield return Contrasts(analysis.Contrasts);
        yield return Tests(analysis.Tests);
        yield return Make(
            "best",
            "group estimator estimand at",
            analysis.BestSets.SelectMany(set => set.Groups.Select(group => (Set: set, Group: group))),
            r => [r.Group, r.Set.Estimator, r.Set.Estimand, r.Set.At]
        );
        yield return Arms(analysis.Arms);
        if (analysis.Subgroups.Count > 0)
        {
            yield return BySubgroup("subgroups", analysis, level => Contrasts(level.Contrasts));
            yield return BySubgroup("subgroup_estimates", analysis, level => Estimates(level.Estimates));
            yield return BySubgroup("subgroup_tests", analysis, level => Tests(level.Tests));
        }

        if (analysis.Asked.Margin is not null)
        {
            yield return Make(
                "non_inferiority",
                "group versus measure estimator estimand at estimate limit margin p p_adjusted verdict",
                analysis.NonInferiority,
                r =>
                    [
                        r.Contrast.Group,
                        r.Contrast.Versus,
                        r.Contrast.Measure,
                        r.Contrast.Estimator,
                        r.Contrast.Estimand,
                        r.Contrast.At,
                        r.Contrast.Estimate,
                        r.Limit,
                        r.Margin,
                        r.PValue,
                        r.AdjustedPValue,
                        r.IsNonInferior ? "non-inferior" : "not-shown",
                    ]
            );
        }

        yield return Make(
            "branches",
            "group gate option patients probability history stratum",
            analysis.Arms.SelectMany(arm => arm.Branches.Select(branch => (Arm: arm.Label, Branch: branch))),
            r =>
                [
                    r.Arm,
                    r.Branch.Gate,
                    r.Branch.Option,
                    r.Branch.Patients,
                    r.Branch.Probability,
                    r.Branch.History,
                    r.Branch.Stratum,
                ]
        );
        yield return Make(
            "regimes",
            "group followers effective_size largest_weight follow_up_limit",
            analysis.Regimes,
            r => [r.Label, r.Followers, r.EffectiveSize, r.LargestWeight, r.FollowUpLimit]
        );
        if (analysis.Trial.HasPropensity)
        {
            yield return Make(
                "overlap",
                "group among least lower_quartile median upper_quartile greatest",
                analysis.Trial.Overlap,
                r => [r.Group, r.Among, .. r.Summary.Cast<object>()]
            );
        }

        if (analysis.Trial.Endpoint == Endpoint.Quality)
        {
            var varied = analysis.ThresholdStates;
            yield return Make("states", "group state utility at estimate se lower upper", analysis.StateTimes, r =>
                [r.Group, r.State, r.Utility, analysis.Horizon, r.Estimate, r.StandardError, r.Lower, r.Upper]
            );
            yield return Make(
                "thresholds",
                "group versus state utility state2 utility2 estimate se lower upper",
                analysis.Thresholds,
                r =>
                    [
                        r.Group,
                        r.Versus,
                        varied[0],
                        r.Utilities[0],
                        varied.ElementAtOrDefault(1),
                        varied.Count > 1 ? r.Utilities[1] : null,
                        r.Estimate,
                        r.StandardError,
                        r.Lower,
                        r.Upper,
                    ]
            );
        }

        if (analysis.Asked.Bands)
        {
            yield return Make(
                "bands",
                "group versus estimator at estimate lower upper critical_value estimand",
                analysis.Bands.SelectMany(band => band.Times.Select((_, k) => (Band: band, K: k))),
                r =>
                    [
                        r.Band.Group,
                        r.Band.Versus,
                        r.Band.Estimator,
                        r.Band.Times[r.K],
                        r.Band.Values[r.K],
                        r.Band.Lower[r.K],
                        r.Band.Upper[r.K],
                        r.Band.CriticalValue,
                        r.Band.Estimand,
                    ]
            );
        }

        if (curves)
        {
            yield return Make(
                "curves",
                "group estimator at estimate se interpolated",
                analysis.Fits.SelectMany(fit =>
                    fit.Curves()
                        .SelectMany(curve =>
                            curve.Select(
                                (point, k) =>
                                    (curve.Regime, fit.Estimator, Point: point, Between: curve.IsInterpolated(k))
                            )
                        )
                ),
                r => [r.Regime, r.Estimator, r.Point.Time, r.Point.Value, r.Point.StandardError, r.Between ? 1 : 0]
            );
        }

        if (curves && analysis.Trial.HasCompetingRisks)
        {
            yield return Make(
                "incidence_curves",
                "group estimator estimand at estimate se interpolated",
                from fit in analysis.Fits
                from regime in fit.Regimes
                from cause in new[]
                {
                    (Name: "incidence", Curve: regime.IncidenceCurve()),
                    (Name: "competing-incidence", Curve: regime.CompetingIncidenceCurve()),
                }
                from k in Enumerable.Range(0, cause.Curve?.Count ?? 0)
                select (
                    regime.Label,
                    fit.Estimator,
                    cause.Name,
                    Point: cause.Curve![k],
                    Between: cause.Curve.IsInterpolated(k)
                ),
                r =>
                    [
                        r.Label,
                        r.Estimator,
                        r.Name,
                        r.Point.Time,
                        r.Point.Value,
                        r.Point.StandardError,
                        r.Between ? 1 : 0,
                    ]
            );
        }
    }

    /// <summary>One table of every subgroup, with the level before its fields.</summary>
    private static Sheet BySubgroup(string name, Analysis analysis, Func<Subgroup, Sheet> table) =>
        new(
            name,
            ["subgroup", .. table(analysis.Subgroups[0]).Fields],
            analysis.Subgroups.SelectMany(level => table(level).Rows.Select(row => row.Prepend(level.Level).ToArray()))
        );
}
