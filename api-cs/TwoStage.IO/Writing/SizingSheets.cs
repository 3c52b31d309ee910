using TwoStage.Planning;

namespace TwoStage.IO;

/// <summary>The tables of a sizing, or of several. Each row ends with the values that were set.</summary>
internal static class SizingSheets
{
    public static IEnumerable<Sheet> Of(IReadOnlyList<Sizing> sizings)
    {
        Sheet Make(string name, string fields, Func<Sizing, IEnumerable<object?[]>> rows) =>
            new(
                name,
                [.. fields.Split(' '), "setting"],
                sizings.SelectMany(
                    (sizing, index) =>
                        rows(sizing)
                            .Select(
                                object?[] (row) =>
                                    [.. row, sizings.Count > 1 ? SizingTable.NameOf(sizing, index) : sizing.Setting]
                            )
                )
            );
        return [Make("sample_size", "n_formula n power_formula power power_mcse events not_analyzed", s => [
                    [
                        s.FormulaPatients,
                        s.Patients,
                        s.FormulaPower(s.Patients),
                        s.Simulated?.Power,
                        s.Simulated?.StandardError,
                        s.Events,
                        s.Simulated?.NotAnalyzed,
                    ],
                ]), Make("sizes_tried", "n power_formula power power_mcse not_analyzed", s => s.Tried.Select(object?[] (t) => [t.Patients, s.FormulaPower(t.Patients), t.Power, t.StandardError, t.NotAnalyzed])), Make("truths", "group estimand at truth", s => s.TrueValues.Select(object?[] (v) => [v.Group, v.Estimand, v.At, v.Value])), Make("paths", "arm class option patients deaths", s => s.Arms.SelectMany(arm => Paths(arm, [], s.Events is not null)))];
    }

    private static IEnumerable<object?[]> Paths(ExpectedNode node, string[] above, bool timed) =>
        node.Children.Count > 0
            ? node.Children.SelectMany(child => Paths(child, [.. above, node.Label], timed))
            :
            [
                [.. above, node.Label, .. new object?[2 - above.Length], node.Patients, timed ? node.Deaths : null],
            ];
}
