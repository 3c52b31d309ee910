using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>The overlap of the groups' propensities.</summary>
internal static class OverlapFigures
{
    /// <summary>For each group, the outline of a histogram of its fitted chance among the patients of every group.</summary>
    public static IEnumerable<Figure> Of(Wording words)
    {
        Trace Outline(OverlapRow row)
        {
            double[] edges =
            [
                .. row
                    .Shares.SelectMany((_, bin) => new[] { bin, bin + 1 })
                    .Select(edge => (double)edge / row.Shares.Count),
            ];
            double[] heights = [.. row.Shares.SelectMany(share => new[] { share, share })];
            return new Trace(
                $"Patients in {words.Names.Treatment(1, row.Among)}",
                edges,
                heights,
                new double[heights.Length],
                heights,
                []
            );
        }

        return DesignSections
            .ShownOverlap(words.Trial)
            .GroupBy(row => row.Group)
            .Take(Panels.MostRepeats)
            .SelectMany(
                (rows, k) =>
                    Panels.Overlaid(
                        $"overlap-{Exact(k + 1)}",
                        [.. rows.Select(Outline)],
                        $"Overlap: the fitted chance of being in {words.Names.Treatment(1, rows.Key)}, given the covariates. Groups can be compared only where both have patients.",
                        panel => LineCharts.Lines(panel, "Fitted chance", "Share of patients")
                    )
            );
    }
}
