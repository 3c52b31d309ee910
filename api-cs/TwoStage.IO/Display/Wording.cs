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

    public static string Estimand(Endpoint endpoint, string? estimand, double? at) =>
        estimand switch
        {
            "survival" when endpoint == Endpoint.Survival => $"survival at {Format.Brief(at)}",
            "survival" => $"chance of {Subject(endpoint)} above {Format.Brief(at)}",
            "restricted-mean" when endpoint == Endpoint.Survival =>
                $"restricted mean survival up to {Format.Brief(at)}",
            "restricted-mean" => $"mean {Subject(endpoint)} up to {Format.Brief(at)}",
            "quantile" => at == 0.5
                ? $"median {Subject(endpoint)}"
                : $"{Format.Brief(at)} quantile of {Subject(endpoint)}",
            "mean" => "mean outcome",
            _ => "",
        };

    /// <summary>An estimator in words, and the key of its source.</summary>
    public static (string Words, string? Source) Estimator(string name) =>
        name switch
        {
            "wkm" => ("weighted Kaplan-Meier", null),
            "wrse" => ("weighted risk set estimator", "feng"),
            "naive" => ("Kaplan-Meier of those who stayed on the regime, which is biased", "feng"),
            "ipmw" => ("inverse-probability weighted mean", "wahed"),
            "pa" => ("weighted mean with normalized weights", "feng"),
            "ldt" => ("Lunceford-Davidian-Tsiatis estimator", "wahed"),
            "imp" => ("improved weighted estimator", "wahed"),
            "ls" => ("augmented, with a linear working model", "wahed"),
            "logistic" => ("augmented, with a logistic working model", "feng"),
            "loess" => ("augmented, with a local linear working model", "wahed"),
            "gam" => ("augmented, with additive splines", "wahed"),
            "rale" => ("augmented for randomization and censoring", "feng"),
            "aipw" => ("augmented inverse-probability weighting", "slides"),
            "efficient" => ("the weighted estimate less what covariates and gate times predict of its error", null),
            "bang-tsiatis" => ("weighted mean of the complete patients", null),
            "zhao-tian" => ("weighted mean that also uses censored patients' histories", null),
            "ipcw" => ("weighted distribution of the complete patients", "laan"),
            "zhao-tsiatis" => ("distribution weighted at the time that each threshold is passed", "laan"),
            "one-step" => ("weighted distribution augmented by a model of the history", "laan"),
            _ => ("a user's own estimator", null),
        };

    public static string Estimators(IEnumerable<string> names) =>
        string.Join("; ", names.Select(name => $"{name} ({Estimator(name).Words})"));

    /// <summary>Which question the weights answer, and how they were made.</summary>
    public static IEnumerable<string> Weighting(TrialOptions options, bool randomizedAgain)
    {
        if (randomizedAgain)
        {
            yield return options.ConsentModel == ConsentModel.None
                ? "The results are for the trial as it was run: anyone not randomized again, a refuser too, counts towards every regime of their arm."
                : $"The results are those expected had every responder consented. The chance of consent is {(options.ConsentModel == ConsentModel.Constant ? "constant within each arm" : "logistic in whichever of the response time and the entry covariates were given")}.";
            yield return "The second-stage probabilities are "
                + (
                    options.Probabilities == Probabilities.Estimated ? "the observed shares within each arm."
                    : options.Probabilities == Probabilities.Equal ? "equal."
                    : "those given."
                );
        }

        if (options.CensoringModel == CensoringModel.Cox)
        {
            yield return "Censoring follows a Cox model in the current state and the covariates, within each arm.";
        }

        if (options.Propensity)
        {
            yield return "Confounding is adjusted for by a logistic propensity in the entry covariates.";
        }

        if (options.DiscountRate > 0)
        {
            yield return $"Amounts are discounted at {Format.Percent(options.DiscountRate)} a year, with times in {options.TimeUnit.ToString()!.ToLowerInvariant()}.";
        }
    }
}
