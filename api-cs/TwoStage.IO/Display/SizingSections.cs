using TwoStage.Planning;
using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>A sizing, or a table of them, for people.</summary>
internal static class SizingSections
{
    public static IEnumerable<Section> Of(Sizing sizing) =>
        [
            Understood(
                sizing,
                sizing.Plan.Source?.Changes.Select(change => $"Set to {change.Value}: {And(change.Keys)}.") ?? []
            ),
            new Section("Sample size", [], Sizes([sizing], named: false)),
            TrueValues([sizing], named: false),
        ];

    public static IEnumerable<Section> Of(SizingTable table) =>
        [
            Understood(
                table.Rows[0],
                (table.Rows[0].Plan.Source?.Changes ?? [])
                    .Where(change => !change.Keys.SequenceEqual([change.Name]))
                    .Select(change => $"{change.Name} stands for {And(change.Keys)}.")
                    .Append($"The design below is with {SizingTable.NameOf(table.Rows[0], 0)}.")
            ),
            new Section("Sample size", [], Sizes(table.Rows, named: true)),
            TrueValues(table.Rows, named: true),
        ];

    public static string Finding(SizingTable table)
    {
        var (words, first) = (new SizingWording(table.Rows[0]), table.Rows[0]);
        var powers = table.Rows.Select(row => row.Simulated?.Power ?? row.FormulaPower(row.Patients)).ToList();
        var aim = first.Asked.Aim.Margin is null ? words.Aim : $"to rule out the worse {words.Group}s";
        return first.Asked.Patients is { } size
            ? $"A trial of {Count(size, "patient")} has from {SizingWording.Chance(powers.Min())} to {SizingWording.Chance(powers.Max())} power {aim}, by {words.Analysis}."
            : $"For {Percent(first.Asked.Power)} power {aim}, by {words.Analysis}, the trial needs from {Exact(table.Rows.Min(row => row.Patients))} to {Count(table.Rows.Max(row => row.Patients), "patient")}.";
    }

    private static Section Understood(Sizing sizing, IEnumerable<string> changes)
    {
        static IEnumerable<(ExpectedNode Node, int Depth)> Walk(ExpectedNode node, int depth) =>
            node.Children.SelectMany(child => Walk(child, depth + 1)).Prepend((node, depth));
        var words = new SizingWording(sizing);
        return new(
            $"Size of the trial{(sizing.Plan.Source is { } source ? $" in {source.Name}" : "")}",
            [
                $"Aim: {words.Aim}.",
                $"Analysis: {words.Analysis}{(sizing.Test == PowerTest.LogRank ? "" : $", with {sizing.Estimator.Name}")}.",
                .. changes,
                $"The numbers below are those expected in a trial of {Count(sizing.Patients, "patient")}.",
            ],
            Grid.Of(
                ["<Design", "Patients", "Deaths", "Probability"],
                sizing.Arms.SelectMany(arm => Walk(arm, 0)),
                row =>
                    [
                        new string(' ', 2 * row.Depth) + row.Node.Label,
                        Fixed(row.Node.Patients, 1),
                        sizing.Events is null ? null : Fixed(row.Node.Deaths, 1),
                        row.Node.Probability is { } p ? Fixed(p, 3) : null,
                    ]
            )
        );
    }

    private static Grid Sizes(IReadOnlyList<Sizing> rows, bool named) =>
        Grid.Of(
            ["<With", "Patients", "Deaths", "Power", "MC error", "Not analyzed", "Formula's size", "Formula's power"],
            rows.Index(),
            own =>
                [
                    named ? SizingTable.NameOf(own.Item, own.Index) : null,
                    Exact(own.Item.Patients),
                    Cell(own.Item.Events, 1),
                    Cell(own.Item.Simulated?.Power, 3),
                    Cell(own.Item.Simulated?.StandardError, 3),
                    Cell(own.Item.Simulated?.Failures, 3),
                    Cell(own.Item.FormulaPatients, 1),
                    Cell(own.Item.FormulaPower(own.Item.Patients), 3),
                ]
        );

    private static string? Cell(double? value, int decimals) => value is null ? null : Fixed(value, decimals);

    private static Section TrueValues(IReadOnlyList<Sizing> sizings, bool named)
    {
        var all = sizings
            .SelectMany(
                (sizing, index) =>
                    sizing.TrueValues.Select(value =>
                        (With: named ? SizingTable.NameOf(sizing, index) : null, Value: value)
                    )
            )
            .ToList();
        var columns = all.Select(own => own.Value).GroupBy(value => (value.Quantity, value.At)).ToList();
        return new(
            "What the plan implies",
            sizings[0].Pilot.ComparesSecondTreatments && sizings[0].Events is not null
                ? ["Time counts from the second randomization."]
                : [],
            Grid.Of(
                [
                    "<With",
                    "<" + Sentence(new SizingWording(sizings[0]).Group),
                    .. columns.Select(column =>
                        Sentence(Wording.Estimand(sizings[0].Pilot.Endpoint, column.Key.Quantity, column.Key.At))
                    ),
                ],
                all.GroupBy(own => (own.With, own.Value.Group), own => own.Value),
                row =>
                    [
                        row.Key.With,
                        row.Key.Group,
                        .. columns.Select(column =>
                            row.FirstOrDefault(value => (value.Quantity, value.At) == column.Key) is not { } found
                                ? null
                            : found.Value is null ? "not reached"
                            : Fixed(found.Value, Decimals(column.Select(value => (value.Value, (double?)null))))
                        ),
                    ]
            )
        );
    }
}
