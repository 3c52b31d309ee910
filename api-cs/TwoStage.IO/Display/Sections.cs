using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A result for people. The first section says what was understood, and the last what was found.</summary>
internal static class Sections
{
    public static List<Section> Of(Result result) =>
        [
            .. result switch
            {
                Analysis analysis => new AnalysisSections(analysis).All(),
                MarkTest test => OfMarks(test),
                CostEffectiveness worth => new EconomicSections(worth).All(),
                Sizing sizing => SizingSections.Of(sizing),
                SizingTable table => SizingSections.Of(table),
                _ => StudySections.Of((Study)result),
            },
            new Section("Findings", Findings.Of(result)),
        ];

    public static string Source(Trial trial) =>
        trial.Provenance.File is { } file ? $" in {Path.GetFileName(file)}" : "";

    private static IEnumerable<Section> OfMarks(MarkTest test)
    {
        var (row, first, interval) = (test.Test, test.Arms[0].Label, $"{Percent(test.Asked.Level)} interval");
        var shifts = test.Asked.Shifts is { } given
            ? $"given as {And([.. given.Select(shift => Exact(shift))])}"
            : "estimated from the survival times";
        yield return new Section(
            $"Test of lifetime marks{Source(test.Trial)}",
            [
                .. test.Trial.Provenance.Understood,
                $"Each group's log times are shifted to match those of {first}. The shift is {shifts}.",
            ],
            Grid.Of(["<Group", "Patients", "Deaths"], test.Arms, arm =>
                [arm.Label, Exact(arm.Patients), Exact(arm.Deaths)]
            )
        );
        if (test.Estimates.Count > 0)
        {
            yield return new Section(
                $"Survival against {first}",
                [],
                Grid.Of(["<Group", "<Measure", "Estimate", interval], test.Estimates, e =>
                    [
                        e.Group,
                        e.Quantity == Quantity.TimeRatio ? "ratio of survival times" : "log time shift",
                        Fixed(e.Estimate, 3),
                        Range(e.Lower, e.Upper, 3),
                    ]
                )
            );
        }

        if (test.CalibratedTable() is ([_, ..] times, [_, ..] survival))
        {
            yield return new Section(
                "Calibrated survival",
                ["The test assumes that these agree."],
                Grid.Of(["Time", .. test.Arms.Select(arm => " " + arm.Label)], times.Index(), time =>
                    [Brief(time.Item), .. survival.Select(group => Fixed(group[time.Index], 3))]
                )
            );
        }

        yield return new Section(
            "Test",
            [],
            Grid.Of(["<Test", "<Weight", "Statistic", "df", "p"], [row], r =>
                [r.Test, r.Weight, Fixed(r.Statistic, 3), Exact(r.DegreesOfFreedom), P(r.PValue)]
            )
        );
    }
}
