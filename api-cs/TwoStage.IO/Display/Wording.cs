namespace TwoStage.IO;

/// <summary>The words for what an analysis estimates.</summary>
internal static class Wording
{
    public static string Subject(Endpoint endpoint) =>
        endpoint switch
        {
            Endpoint.Survival => "survival",
            Endpoint.Quality => "quality-adjusted time",
            Endpoint.Cost => "cost",
            _ => "outcome",
        };

    public static string Group(Trial trial) => trial.Stages > 1 ? "regime" : "group";

    public static string Estimand(Endpoint endpoint, Quantity? quantity, double? at) =>
        quantity switch
        {
            Quantity.Survival when endpoint == Endpoint.Survival => $"survival at {Format.Brief(at)}",
            Quantity.Survival => $"chance of {Subject(endpoint)} above {Format.Brief(at)}",
            Quantity.RestrictedMean when endpoint == Endpoint.Survival =>
                $"restricted mean survival up to {Format.Brief(at)}",
            Quantity.RestrictedMean => $"mean {Subject(endpoint)} up to {Format.Brief(at)}",
            Quantity.Quantile => at == 0.5
                ? $"median {Subject(endpoint)}"
                : $"{Format.Brief(at)} quantile of {Subject(endpoint)}",
            Quantity.Mean => "mean outcome",
            _ => "",
        };

    /// <summary>Whether there is no gate of any kind, so that calibrated results are those of one-stage survival analysis.</summary>
    public static bool IsClassical(Analysis analysis) =>
        analysis.Trial.IsCalibrated
        && !analysis.Trial.HasPropensity
        && analysis.Arms.All(arm => arm.Branches.Count == 0);

    public static IEnumerable<string> Tests(Analysis analysis)
    {
        if (analysis.Trial.IsCalibrated)
        {
            yield return IsClassical(analysis) && analysis.Trial.Endpoint == Endpoint.Survival
                ? "The log-rank test is Mantel and Haenszel's. The other p-values allow for the size of each group."
                : "The p-values allow for the number of patients on each path, so they are larger than the chi-square alone gives.";
        }

        if (analysis.Asked.RandomizationTest > 0)
        {
            yield return $"The exact p is from drawing the assignments again {Format.Exact(analysis.Asked.RandomizationTest)} times, with seed {Format.Exact(analysis.Asked.Seed)}.";
        }
    }

    public static string Estimators(IEnumerable<Estimator> estimators) =>
        string.Join("; ", estimators.Select(estimator => $"{estimator.Name} ({estimator.Description})"));
}
