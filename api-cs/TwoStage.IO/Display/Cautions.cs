namespace TwoStage.IO;

/// <summary>The warnings that a reader of the findings alone must not miss.</summary>
internal static class Cautions
{
    public static IEnumerable<string> Of(Result result) =>
        result.Doubts.Select(doubt =>
            doubt switch
            {
                "design" =>
                    "The data do not fit the design as it was understood, so these results may be wrong. Settle the warnings first.",
                "follow-up" =>
                    "Some follow-up times are implausible, so these results may be wrong. Check the dates first.",
                "few-patients" =>
                    "Some results rest on very few patients or events, so their intervals may be too narrow. See the warnings.",
                _ => throw new ArgumentException($"There are no words for the doubt '{doubt}'.", nameof(result)),
            }
        );
}
