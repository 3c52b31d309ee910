using TwoStage.IO;
using TwoStage.Planning;

namespace TwoStage.Cli;

/// <summary>Turns flags into plans, and into the question that is asked of them.</summary>
internal static class PlanSettings
{
    private const int MostPlans = 100;

    /// <summary>A built-in scenario's name comes first, so that a file of that name changes no old command.</summary>
    public static bool NamesPlan(string subject) =>
        !Scenario.All.Any(scenario => scenario.Name.Equals(subject, StringComparison.OrdinalIgnoreCase))
        && (subject == "-" || File.Exists(subject) || Path.HasExtension(subject));

    /// <summary>The plan with each combination of the values that are set.</summary>
    public static List<Plan> Plans(Arguments given, Terminal terminal)
    {
        var file =
            given.Subject == "-"
                ? PlanFile.ReadStream(terminal.Input(), "standard input")
                : PlanFile.Read(given.Subject);
        OrderedDictionary<string, List<string>> values = [];
        foreach (var item in given.List("set"))
        {
            var (name, value) =
                item.Contains('=') || values.Count == 0
                    ? Arguments.Pair("set", item)
                    : new(values.GetAt(values.Count - 1).Key, item);
            if (item.Contains('=') && !values.TryAdd(name, []))
            {
                throw new UsageException(
                    "set",
                    item,
                    $"{name} is set twice. List its values once, as in {name}=0.4,0.5."
                );
            }

            values[name].Add(value);
        }

        List<KeyValuePair<string, string>[]> combinations =
        [
            [],
        ];
        foreach (var (name, each) in values)
        {
            combinations =
                combinations.Count * each.Count <= MostPlans
                    ?
                    [
                        .. combinations.SelectMany(before =>
                            each.Select(KeyValuePair<string, string>[] (value) => [.. before, new(name, value)])
                        ),
                    ]
                    : throw new UsageException("set", name, $"the values make over {MostPlans} plans. List fewer.");
        }

        return combinations.ConvertAll(changes => file.With(changes).Plan);
    }

    public static PowerOptions Power(Arguments given)
    {
        var (defaults, trial) = (new PowerOptions(), Settings.Trial(given, null));
        var words = given.List("aim");
        if (given.Has("power") && given.Has("n"))
        {
            throw new UsageException(
                "n",
                given.Text("n")!,
                "give --power to find a size, or --n to find the power, but not both."
            );
        }

        if (given.Has("margin") != words is ["best"])
        {
            throw new UsageException(
                "margin",
                given.Text("margin") ?? "",
                "--aim best and --margin go together: the margin is how much worse a regime must be for the trial to rule it out."
            );
        }

        var compare = words switch
        {
            ["arms"] => Comparison.Arms,
            ["stage2"] => Comparison.Stage2,
            _ => trial.Compare,
        };
        return new()
        {
            Aim = words switch
            {
                [] or ["all-equal" or "arms" or "stage2"] => PowerAim.AllEqual,
                ["best"] => PowerAim.Best(given.Number("margin")!.Value),
                [var first, var second] => PowerAim.Pair(first, second),
                _ => throw new UsageException(
                    "aim",
                    given.Text("aim")!,
                    "choose all-equal, arms, stage2 or best, or name two groups, as in A/x,B/y."
                ),
            },
            Test = given.Choice<PowerTest>("test", "log-rank", "survival", "restricted-mean", "mean"),
            Power = given.Number("power") ?? defaults.Power,
            Patients = given.Whole("n"),
            Replicates = given.Whole("replicates") ?? defaults.Replicates,
            Analysis = Settings.Analysis(given),
            Trial =
                given.Has("compare") && compare != trial.Compare
                    ? throw new UsageException(
                        "compare",
                        given.Text("compare")!,
                        "the aim is about other groups. Leave this out."
                    )
                    : trial with
                    {
                        Compare = compare,
                    },
        };
    }
}
