namespace TwoStage.IO;

/// <summary>A flat table of a result. A cell is a string, a number or null.</summary>
internal sealed record Sheet(string Name, string[] Fields, IEnumerable<object?[]> Rows);

/// <summary>The tables that JSON and CSV share. Their names and fields are a promise to users: add to them, and never change them.</summary>
internal static class Sheets
{
    public static IEnumerable<Sheet> Of(Result result, bool curves) =>
        result switch
        {
            Analysis analysis => OfAnalysis(analysis, curves).Append(Warnings(result)),
            MarkTest test =>
            [
                Estimates(test.Estimates),
                new Sheet("contrasts", [], []),
                Tests([test.Test]),
                Arms(test.Arms),
                Marks(test),
                Warnings(result),
            ],
            _ => OfStudy((Study)result).Append(Warnings(result)),
        };

    private static Sheet Make<T>(string name, string fields, IEnumerable<T> rows, Func<T, object?[]> cells) =>
        new(name, fields.Split(' '), rows.Select(cells));

    private static Sheet Warnings(Result result) =>
        Make("warnings", "code message", result.Warnings, w => [w.Code, w.Message]);

    private static Sheet Arms(IEnumerable<ArmSummary> arms) =>
        Make("arms", "group patients deaths median_follow_up", arms, a =>
            [a.Label, a.Patients, a.Deaths, a.MedianFollowUp]
        );

    private static Sheet Marks(MarkTest test) =>
        Make("marks", "highest lowest", [test], t => [t.HighestGroup, t.LowestGroup]);

    private static Sheet Estimates(IEnumerable<EstimateRow> rows) =>
        Make("estimates", "group estimator estimand at estimate se lower upper bootstrap_se extra_patients", rows, r =>
            [
                r.Group,
                r.Estimator,
                r.Estimand,
                r.At,
                r.Estimate,
                r.StandardError,
                r.Lower,
                r.Upper,
                r.BootstrapStandardError,
                r.ExtraPatients,
            ]
        );

    private static Sheet Contrasts(IEnumerable<ContrastRow> rows) =>
        Make(
            "contrasts",
            "group versus measure estimator estimand at estimate se lower upper p p_adjusted bootstrap_se",
            rows,
            r =>
                [
                    r.Group,
                    r.Versus,
                    r.Measure,
                    r.Estimator,
                    r.Estimand,
                    r.At,
                    r.Estimate,
                    r.StandardError,
                    r.Lower,
                    r.Upper,
                    r.PValue,
                    r.AdjustedPValue,
                    r.BootstrapStandardError,
                ]
        );

    /// <summary>One table of every subgroup, with the level before its fields.</summary>
    private static Sheet BySubgroup(string name, Analysis analysis, Func<Subgroup, Sheet> table) =>
        new(
            name,
            ["subgroup", .. table(analysis.Subgroups[0]).Fields],
            analysis.Subgroups.SelectMany(level => table(level).Rows.Select(row => row.Prepend(level.Level).ToArray()))
        );

    private static Sheet Tests(IEnumerable<TestRow> rows) =>
        Make(
            "tests",
            "test hypothesis group versus estimator estimand at weight statistic df p p_randomization",
            rows,
            r =>
                [
                    r.Test,
                    r.Hypothesis,
                    r.Group,
                    r.Versus,
                    r.Estimator,
                    r.Estimand,
                    r.At,
                    r.Weight,
                    r.Statistic,
                    r.DegreesOfFreedom,
                    r.PValue,
                    r.RandomizationPValue,
                ]
        );

    private static Sheet Rates(string name, IEnumerable<StudyRate> rows) =>
        Make(name, "test hypothesis group versus estimator estimand at weight rate rate_mcse failures", rows, r =>
            [
                r.Test,
                r.Hypothesis,
                r.Group,
                r.Versus,
                r.Estimator,
                r.Estimand,
                r.At,
                r.Weight,
                r.Rate,
                r.RateError,
                r.Failures,
            ]
        );

    private static IEnumerable<Sheet> OfAnalysis(Analysis analysis, bool curves)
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

    private static IEnumerable<Sheet> OfStudy(Study study) =>
        [
            Make(
                "cells",
                "group estimator estimand at truth bias sd mean_se mse coverage failures bias_mcse sd_mcse mean_se_mcse mse_mcse coverage_mcse",
                study.Cells,
                c =>
                    [
                        c.Group,
                        c.Estimator,
                        c.Estimand,
                        c.At,
                        c.Truth,
                        c.Bias,
                        c.Sd,
                        c.MeanSe,
                        c.Mse,
                        c.Coverage,
                        c.Failures,
                        c.BiasError,
                        c.SdError,
                        c.MeanSeError,
                        c.MseError,
                        c.CoverageError,
                    ]
            ),
            Rates("rejections", study.Rejections),
            Rates("coverages", study.Coverages),
        ];
}
