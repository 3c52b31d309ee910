namespace TwoStage.IO;

/// <summary>Warns where life is counted without regard to its quality, though the file has a column that seems to hold that.</summary>
internal static class UnreadUtilities
{
    public static IEnumerable<Warning> In(Layout layout, ReadOptions read, TrialOptions trial) =>
        from header in layout.Header.Unused
        let key = Spelling.Key(header)
        where
            (trial.CostEffectiveness || layout.Endpoint == Endpoint.Quality)
            && (read.UtilityColumn ?? (object?)layout["outcome"] ?? layout.Visits) is null
            && key is "utility" or "utilities" or "qaly" or "qalys" or "eq5d"
            && !layout.IsSetAside(header)
        select new Warning(
            "column-unused",
            key.StartsWith('q')
                ? $"Column {header} may hold each patient's quality-adjusted life, but is not read. To use it as it stands, add the option `outcome: {header}`{(trial.CostEffectiveness ? "" : " to the command analyze")}; if not, add the option `ignore: {header}`."
                : $"Column {header} may hold utilities, but is not read, so they do not weight the time. Add the option `utility-column: {header}` or, if it does not, the option `ignore: {header}`."
        );
}
