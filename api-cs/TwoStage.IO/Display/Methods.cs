using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A methods paragraph that fits what was run, and its references.</summary>
internal static class Methods
{
    public static string Paragraph(Result result) =>
        string.Join(
            ' ',
            result switch
            {
                Analysis analysis => OfAnalysis(analysis),
                MarkTest test => OfMarks(test),
                CostEffectiveness worth => new EconomicWording(worth).Methods(),
                Sizing sizing => new SizingWording(sizing).Protocol(),
                SizingTable table => new SizingWording(table.Rows[0]).Protocol().Append(SizingSections.Finding(table)),
                _ => OfStudy((Study)result),
            }
        );

    public static IReadOnlyList<string> References(Result result)
    {
        IEnumerable<string?> sources = result switch
        {
            // Beside each estimator's source stand those of the weights: for regimes, for accrued amounts and for consent.
            Analysis analysis =>
            [
                .. analysis.Fits.Select(fit => fit.Method.Source),
                (analysis.Trial.Endpoint is Endpoint.Quality or Endpoint.Cost ? Estimator.Ipcw : Estimator.Pa).Source,
                analysis.Trial.HasConsentModel ? Estimator.Aipw.Source : null,
            ],
            CostEffectiveness worth => [worth.Estimator.Source, Estimator.Ipcw.Source],
            Study study => [.. study.Estimators.Select(estimator => estimator.Source), study.Scenario.Source],
            Sizing or SizingTable => [],
            _ => [Scenario.HuangLovato.Source],
        };
        return
        [
            .. sources.OfType<string>().Distinct().Order(StringComparer.Ordinal),
            $"TwoStage {RunRecord.Version}: the methods are defined in its manual, docs/methods.md.",
        ];
    }

    private static IEnumerable<string> OfAnalysis(Analysis analysis)
    {
        var (trial, asked, staged) = (analysis.Trial, analysis.Asked, analysis.Trial.Stages > 1);
        yield return $"The {Wording.Subject(trial.Endpoint)} of each {Wording.Group(trial)} was estimated by {Wording.Estimators(analysis.Fits.Select(fit => fit.Method))}.";
        if (staged)
        {
            yield return "Each patient was weighted by the inverse of the probability of the later treatment that they received, and by zero after leaving the regime.";
        }

        foreach (var sentence in trial.Assumptions.Prepend(trial.Provenance.Selection).OfType<string>())
        {
            yield return sentence;
        }

        if (analysis.Covariates.Count > 0)
        {
            yield return $"The covariates were {And(analysis.Covariates)}.";
        }

        if (analysis.Horizon is { } horizon)
        {
            yield return $"Means were restricted to time {Exact(horizon)}."
                + (
                    trial.HasCoxCensoring
                        ? ""
                        : $" Censoring was assumed to be independent of the outcome within each {(staged ? "arm" : "group")}."
                );
        }

        yield return "Standard errors came from each patient's influence, allowing for every estimated weight.";
        yield return asked.Bootstrap > 0
            ? $"The {Percent(asked.Level)} intervals are percentiles of {Exact(asked.Bootstrap)} bootstrap replicates, resampled within arm."
            : $"The {Percent(asked.Level)} intervals are on the {asked.Interval switch { IntervalScale.LogLog => "log-log", IntervalScale.Log => "log", _ => "plain" }} scale for probabilities, the plain scale for means and differences, and the log scale for ratios.";
        yield return !trial.IsCalibrated ? "Intervals and tests rest on large-sample theory."
        : Wording.IsClassical(analysis)
            ? "Differences and means were referred to Student's t, with Welch's degrees of freedom."
        : "For small samples, the variance within each sequence of treatments was corrected for bias and moderated towards the pooled variance, and referred to Student's t or to F with Satterthwaite's degrees of freedom.";
        if (analysis.Regimes.Count > 1)
        {
            yield return $"Comparisons used Wald tests that allow for shared patients, with p-values adjusted for {Wording.Family(analysis)} through the joint normal law."
                + (
                    trial.Endpoint != Endpoint.Survival ? ""
                    : Wording.IsClassical(analysis)
                        ? " The log-rank test was Mantel and Haenszel's, and each hazard ratio came from a Cox model of its two groups, with the model's own variance."
                    : " The log-rank test and hazard ratios came from a weighted Cox model with a patient-level sandwich variance, over all follow-up."
                );
        }

        foreach (var sentence in OfProtocol(analysis))
        {
            yield return sentence;
        }

        if (asked.RandomizationTest > 0)
        {
            yield return $"Exact p-values came from {Exact(asked.RandomizationTest)} new draws of {(analysis.Tests.Any(test => test.Kind == Hypothesis.WithinArms) ? "the later treatments, with the arms as they were" : "the assignments")}.";
        }

        if (analysis.Bands.Count > 0)
        {
            yield return "Simultaneous bands used normal multipliers on the influence.";
        }
    }

    private static IEnumerable<string> OfProtocol(Analysis analysis)
    {
        if (analysis.Trial.HasCompetingRisks)
        {
            yield return "Cumulative incidences allowed for the competing events, and the time lost is the area under the incidence of the event of interest.";
        }

        if (analysis.Contrasts.Any(row => row.Kind == Measure.HazardRatio))
        {
            yield return $"Tied deaths were taken by {(analysis.Asked.Ties == Ties.Efron ? "Efron" : "Breslow")}'s method.";
            if (analysis.Asked.AdjustHazardRatios)
            {
                yield return "The hazard ratios were adjusted for the entry covariates.";
            }

            if (analysis.Trial.IsStratified)
            {
                yield return $"The log-rank tests and hazard ratios were stratified{Wording.Strata(analysis.Trial)}.";
            }
        }

        if (analysis.Tests.Any(test => test.Test == "adjusted-log-rank"))
        {
            yield return "The adjusted log-rank test removed from the scores what the covariates' chance imbalance at each randomization explained.";
        }

        if (analysis.NonInferiority is [var first, ..])
        {
            yield return $"Non-inferiority was tested one-sided at {Percent((1 - analysis.Asked.Level) / 2)}, with a margin of {Brief(first.Margin)} on the {Wording.Contrast(analysis.Trial.Endpoint, first.Contrast)}.";
        }

        if (analysis.Subgroups.Count > 0)
        {
            yield return $"In an exploratory analysis, the contrasts were estimated within each level of {SubgroupEffects.Variable(analysis)}, and compared by a Wald test of interaction.";
        }
    }

    private static IEnumerable<string> OfMarks(MarkTest test) =>
        [
            $"Marks were compared by Huang and Lovato's {test.Test.Test} test with the {test.Test.Weight} weight.",
            "It assumes that the groups' survival times differ by a scale factor, and that censoring is independent of both survival and marks.",
            test.Asked.Shifts is null
                ? "The factor was estimated from the rank score of the times, and its interval inverts that score's test."
                : "The factor was taken as known.",
        ];

    private static IEnumerable<string> OfStudy(Study study) =>
        [
            $"{Exact(study.Asked.Replicates)} trials were simulated from the {study.Scenario.Name} scenario, each from its own random stream.",
            study.Cells.Count == 0
                ? "Each was tested by phi, with the true shift, and by psi, under both weights."
                : $"Each was analyzed by {Wording.Estimators(study.Estimators)}. True values came from the scenario's potential outcomes.",
        ];
}
