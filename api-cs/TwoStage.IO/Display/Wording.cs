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

    /// <summary>A length of time.</summary>
    public static string Span(double? time) => Format.Brief(time);

    public static string Hazard(Trial trial) => trial.HasCompetingRisks ? "cause-specific hazard" : "hazard";

    public static string Group(Trial trial) => trial.Stages > 1 ? "regime" : "group";

    public static string Estimand(Endpoint endpoint, Quantity? quantity, double? at) =>
        quantity switch
        {
            Quantity.Hazard => "hazards over all follow-up",
            Quantity.Survival when endpoint == Endpoint.Survival => $"survival at {Format.Brief(at)}",
            Quantity.Survival => $"chance of {Subject(endpoint)} above {Format.Brief(at)}",
            Quantity.RestrictedMean when endpoint == Endpoint.Survival =>
                $"restricted mean survival up to {Format.Brief(at)}",
            Quantity.RestrictedMean => $"mean {Subject(endpoint)} up to {Format.Brief(at)}",
            Quantity.Quantile => at == 0.5
                ? $"median {Subject(endpoint)}"
                : $"{Format.Brief(at)} quantile of {Subject(endpoint)}",
            Quantity.Incidence => $"cumulative incidence at {Format.Brief(at)}",
            Quantity.CompetingIncidence => $"incidence of competing events at {Format.Brief(at)}",
            Quantity.TimeLost => $"time lost to the event up to {Format.Brief(at)}",
            Quantity.Cost => $"mean cost up to {Format.Brief(at)}",
            Quantity.Effect => $"mean effect up to {Format.Brief(at)}",
            Quantity.NetBenefit => $"net benefit at a willingness of {Format.Brief(at)}",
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
                : $"The p-values allow for the number of patients {(analysis.Trial.Stages > 1 ? "on each path" : "in each group")}, so they are larger than the chi-square alone gives.";
        }

        if (analysis.Trial.IsStratified)
        {
            yield return $"The log-rank tests are stratified{Strata(analysis.Trial)}. The Wald tests are not.";
        }

        if (analysis.Asked.RandomizationTest > 0)
        {
            yield return $"The exact p is from drawing the assignments again {Format.Exact(analysis.Asked.RandomizationTest)} times, with seed {Format.Exact(analysis.Asked.Seed)}.";
        }
    }

    /// <summary>What a contrast is, as in "difference in survival at 365".</summary>
    public static string Contrast(Endpoint endpoint, ContrastRow row) =>
        row.Kind switch
        {
            Measure.HazardRatio => "hazard ratio",
            Measure.OddsRatio => "odds ratio",
            _ =>
                $"{(row.Kind == Measure.Difference ? "difference in" : "ratio of")} {Estimand(endpoint, row.Quantity, row.At)}",
        };

    /// <summary>Which way a contrast runs.</summary>
    public static string Direction(Analysis analysis, Measure measure)
    {
        var (first, second) =
            analysis.Regimes.Count == 2 && analysis.Contrasts is [var only, ..]
                ? (only.Group, only.Versus)
                : ("the first group named", analysis.Reference ?? "the second");
        return measure switch
        {
            Measure.HazardRatio => analysis.Trial.HasCompetingRisks
                ? $"A cause-specific hazard ratio below 1 means that {first} has a lower rate of the event than {second}, among those still free of every event. It need not mean a lower incidence."
                : $"A hazard ratio below 1 means that {first} has a lower death rate than {second}.",
            Measure.OddsRatio =>
                $"An odds ratio above 1 means that the outcome is likelier in {first} than in {second}.",
            Measure.Difference => $"A difference above 0 means that {first} is higher than {second}.",
            _ => $"A ratio above 1 means that {first} is higher than {second}.",
        };
    }

    /// <summary>The contrasts that an adjusted p-value allows for.</summary>
    public static string Family(Analysis analysis) =>
        analysis.Reference is { } reference ? $"the contrasts with {reference} (Dunnett)" : "all pairs";

    /// <summary>As in " by the first treatment and site"; empty if the strata have no names.</summary>
    public static string Strata(Trial trial) =>
        trial
            .Provenance.StrataNames.Prepend(trial.ComparesSecondTreatments ? "the first treatment" : null)
            .OfType<string>()
            .ToList()
            is [_, ..] names
            ? $" by {Format.And(names)}"
            : "";

    public static string Estimators(IEnumerable<Estimator> estimators) =>
        string.Join("; ", estimators.Select(estimator => $"{estimator.Name} ({estimator.Description})"));
}
