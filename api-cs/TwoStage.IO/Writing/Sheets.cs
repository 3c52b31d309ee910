namespace TwoStage.IO;

/// <summary>A flat table of a result. A cell is a string, a number or null.</summary>
internal sealed record Sheet(string Name, string[] Fields, IEnumerable<object?[]> Rows);

/// <summary>The tables that JSON and CSV share. Their names and fields are a promise to users: add to them, and never change them.</summary>
internal static class Sheets
{
    public static Sheet Make<T>(string name, string fields, IEnumerable<T> rows, Func<T, object?[]> cells) =>
        new(name, fields.Split(' '), rows.Select(cells));

    public static Sheet Baseline(IEnumerable<BaselineRow> rows) =>
        Make(
            "baseline",
            "characteristic level group patients missing mean sd lower_quartile median upper_quartile",
            rows,
            r =>
                [
                    r.Characteristic,
                    r.Level,
                    r.Group,
                    r.Patients,
                    r.Missing,
                    r.Mean,
                    r.StandardDeviation,
                    r.LowerQuartile,
                    r.Median,
                    r.UpperQuartile,
                ]
        );

    public static Sheet Arms(IEnumerable<ArmSummary> arms) =>
        Make("arms", "group patients deaths median_follow_up", arms, a =>
            [a.Label, a.Patients, a.Deaths, a.MedianFollowUp]
        );

    public static Sheet Estimates(IEnumerable<EstimateRow> rows) =>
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

    public static Sheet Contrasts(IEnumerable<ContrastRow> rows) =>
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

    public static Sheet Tests(IEnumerable<TestRow> rows) =>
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
}
