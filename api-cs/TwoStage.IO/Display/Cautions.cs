namespace TwoStage.IO;

/// <summary>The warnings that a reader of the findings alone must not miss.</summary>
internal static class Cautions
{
    public static IEnumerable<string> Of(Result result) =>
        result.Doubts.Select(doubt =>
            doubt switch
            {
                "repeated-patients" =>
                    "The file seems to have several rows for a patient, and each was counted as a patient. If so, these results are wrong. See the warnings.",
                "design" =>
                    "The data do not fit the design as it was understood, so these results may be wrong. Settle the warnings first.",
                "follow-up" =>
                    "Some follow-up times are implausible, so these results may be wrong. Check the dates first.",
                "censoring" =>
                    "The tables do not allow for who was censored sooner, so they may be biased. See the warnings.",
                "unlike-arms" =>
                    "The tables pool arms or classes that had the second treatments in different shares, so they may be biased. See the warnings.",
                "utility" =>
                    "Some utilities are above 1, so the effects are not in quality-adjusted time, and these results may be wrong. See the warnings.",
                "clusters" =>
                    "The patients seem to have been randomized in clusters, and the tables do not allow for that, so their intervals may be far too narrow. See the warnings.",
                "few-clusters" =>
                    "There are few clusters, so the intervals and p-values are approximate. See the warnings.",
                "covariate" =>
                    "A covariate differs between the arms by more than chance. If it was measured after randomization, the adjusted results are wrong. See the warnings.",
                "few-patients" =>
                    "Some results rest on very few patients or events, so their intervals may be too narrow. See the warnings.",
                _ => throw new ArgumentException($"There are no words for the doubt '{doubt}'.", nameof(result)),
            }
        );
}
