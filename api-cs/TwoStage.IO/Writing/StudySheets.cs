using static TwoStage.IO.Sheets;

namespace TwoStage.IO;

/// <summary>The tables of a study.</summary>
internal static class StudySheets
{
    public static IEnumerable<Sheet> Of(Study study) =>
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
}
