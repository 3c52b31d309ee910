using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>Presents a test of lifetime marks.</summary>
internal sealed class MarkPresenter(MarkTest test, Wording words) : Presenter(test, words)
{
    private readonly Names names = words.Names;

    public override IReadOnlyList<ArmSummary> Arms => test.Arms;

    public override ClusterSummary? Clusters => test.Clusters;

    private string First => names.Quoted(test.Arms[0].Label);

    public override IEnumerable<string> Findings()
    {
        string Order() => $"higher in {names.Quoted(test.HighestGroup!)} than in {names.Quoted(test.LowestGroup!)}";
        yield return test.Test.PValue switch
        {
            null => "The data do not allow the test. See the warnings.",
            { } p when test.ShowsDifference =>
                $"Once {Words.Subject} is calibrated, the marks differ ({PEquals(p)}): they are {Order()}.",
            { } p =>
                $"Once {Words.Subject} is calibrated, the data do not show that the marks differ ({PEquals(p)}), nor that they are alike. In this sample they lie {Order()}.",
        }
            + (
                test.Warnings.Any(warning => warning.Code == "poor-calibration")
                    ? " The calibrated curves disagree, so this may mislead."
                    : ""
            );
        foreach (
            var sentence in new ClusterWords(Clusters, Words)
                .Finding()
                .Concat(
                    Cautions.Of(test).Where(_ => test.Warnings.Any(warning => warning.Code == "cluster-undeclared"))
                )
        )
        {
            yield return sentence;
        }
    }

    private string Times => test.Trial.EndsInDeath ? "survival times" : "times to the event";

    public override Section Understood() =>
        new(
            $"Test of {(test.Trial.EndsInDeath ? "lifetime " : "")}marks{Words.Source}",
            [
                .. test.Trial.Provenance.Understood,
                .. new ClusterWords(Clusters, Words).Description(),
                $"A mark is a patient's total {(test.Trial.EndsInDeath ? "over life" : "up to the event")}, such as a cost. Each group's log times are shifted to match those of {First}. The shift is "
                    + (
                        test.Asked.Shifts is { } given
                            ? $"given as {And([.. given.Select(shift => Exact(shift))])}."
                            : $"estimated from the {Times}."
                    ),
            ],
            Grid.Of(["<Group", "Patients", Sentence(Words.Lifetime.Event) + "s"], test.Arms, arm =>
                [names[arm.Label], Exact(arm.Patients), Exact(arm.Deaths)]
            )
        );

    public override IEnumerable<Section> Tables()
    {
        if (test.Estimates.Count > 0)
        {
            yield return new Section(
                $"{Sentence(Words.Subject)} against {First}",
                [],
                Grid.Of(["<Group", "<Measure", "Estimate", Wording.Interval(test.Asked.Level)], test.Estimates, e =>
                    [
                        names[e.Group],
                        e.Quantity == Quantity.TimeRatio ? $"ratio of {Times}" : "log time shift",
                        Fixed(e.Estimate, 3),
                        Range(e.Lower, e.Upper, 3),
                    ]
                )
            );
        }

        if (test.CalibratedTable() is ([_, ..] times, [_, ..] survival))
        {
            yield return new Section(
                $"Calibrated {Words.Lifetime.Curve}",
                ["The test assumes that these agree."],
                Grid.Of(
                    [Words.Measured("Time"), .. test.Arms.Select(arm => " " + names[arm.Label])],
                    times.Index(),
                    time => [Words.Times.Number(time.Item), .. survival.Select(group => Fixed(group[time.Index], 3))]
                )
            );
        }

        yield return new Section(
            "Test",
            [],
            Grid.Of(["<Test", "<Weight", "Statistic", "df", "p"], [test.Test], r =>
                [r.Test, r.Weight, Fixed(r.Statistic, 3), Exact(r.DegreesOfFreedom), P(r.PValue)]
            )
        );
    }

    public override IEnumerable<string> Methods(Citations citations) =>
        [
            .. new[] { test.Trial.Provenance.Selection }.OfType<string>(),
            .. Words.Lifetime.Name is { } name ? new[] { $"The endpoint was {name}." } : [],
            $"{(test.Trial.EndsInDeath ? "Lifetime totals" : "Totals up to the event")} (marks) were compared by Huang and Lovato's {test.Test.Test} test{citations[Scenario.HuangLovato.Source]}, with the {(test.Asked.Weight == RankWeight.Gehan ? "Gehan" : "log-rank")} weight.",
            $"It assumes that the groups' {Times} differ by a scale factor, and that censoring is independent of both those times and the marks.",
            .. new ClusterWords(Clusters, Words).Methods(),
            test.Asked.Shifts is null
                ? "The factor was estimated from the rank score of the times, and its confidence interval inverts that score's test."
                : "The factor was taken as known.",
        ];

    public override IEnumerable<(string, string?)> Settings() =>
        RunRecord.Settings(
            Commands.MarkTest,
            Words,
            new()
            {
                Marks = test.Asked,
                Analysis = new() { Level = test.Asked.Level },
            }
        );

    protected override IEnumerable<Figure> Draw()
    {
        var (axis, curves) = (
            Words.Measured("Calibrated time"),
            Panels.Named(test.CalibratedTraces(), names, Words.Times.Scale)
        );
        return
        [
            .. Panels.Overlaid(
                "marks",
                Panels.Named(test.MarkTraces().Where(trace => trace.X.Length > 0), names, Words.Times.Scale),
                $"The mark of each patient whose {Words.Lifetime.Event} was seen, against its time on the scale of {First}. The test asks whether one group lies higher at like times. At most 300 of a group are shown.",
                panel => DotCharts.Scatter(panel, axis, "Mark")
            ),
            .. Panels.Overlaid(
                "calibrated",
                curves,
                $"Kaplan-Meier curves, with each group's times put on the scale of {First}. The test assumes that they agree. A tick marks a censoring.",
                panel =>
                    new StepChart(curves.Max(trace => trace.X[^1]), axis, Sentence(Words.Lifetime.Curve))
                    {
                        Unit = Words.Unit,
                    }.Overlay(panel)
            ),
        ];
    }
}
