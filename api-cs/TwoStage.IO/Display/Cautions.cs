namespace TwoStage.IO;

/// <summary>The warnings that a reader of the findings alone must not miss.</summary>
internal static class Cautions
{
    public static IEnumerable<string> Of(Result result)
    {
        if (
            result.Warnings.Any(warning =>
                warning.Code is "allocation-depends" or "probability-mismatch" or "lone-branch"
            )
        )
        {
            yield return "The data do not fit the design as it was understood, so these results may be wrong. Settle the warnings first.";
        }

        if (result.Warnings.Any(warning => warning.Code == "implausible-follow-up"))
        {
            yield return "Some follow-up times are implausible, so these results may be wrong. Check the dates first.";
        }

        if (
            result.Warnings.Any(warning =>
                warning.Code is "few-events" or "no-events" or "extreme-weights" or "poor-overlap" or "path-too-small"
            )
        )
        {
            yield return "Some results rest on very few patients or events, so their intervals may be too narrow. See the warnings.";
        }
    }
}
