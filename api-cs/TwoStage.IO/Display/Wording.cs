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

    public static string Estimators(IEnumerable<Estimator> estimators) =>
        string.Join("; ", estimators.Select(estimator => $"{estimator.Name} ({estimator.Description})"));
}
