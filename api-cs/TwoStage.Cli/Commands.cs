using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using TwoStage.IO;
using static TwoStage.Cli.Flags;

namespace TwoStage.Cli;

/// <summary>The commands, each with its flags, an example, and the calls that it makes.</summary>
internal static class Commands
{
    private const string FileHelp = "Delimited text, xlsx or xpt; - for standard input";
    private static readonly string ScenarioHelp = string.Join(", ", Scenario.All);

    public static Command Root(Terminal terminal, string[] args)
    {
        var root = new Command("twostage", "Which sequence of treatments gives the longest, best or cheapest life?")
        {
            new HelpOption(),
            new VersionOption(),
        };
        var examples = new Dictionary<Command, string>();
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples(examples);

        void Add(
            string name,
            string purpose,
            string subject,
            Flag[] flags,
            string example,
            Action<Arguments, Destination> run
        )
        {
            var command = new Command(name, purpose)
            {
                new Argument<string>(subject) { Description = subject == "file" ? FileHelp : ScenarioHelp },
            };
            foreach (var flag in flags)
            {
                command.Add(Declare(flag));
                command.Options[^1].Hidden = flag.Hidden;
            }

            command.SetAction(parsed =>
            {
                var given = new Arguments(parsed);
                run(given, new Destination(given, terminal, subject == "file" ? given.Subject : null, args));
            });
            root.Add(command);
            examples[command] = $"twostage {name} {example}";
        }

        Trial Read(Arguments given, ReadOptions read, TrialOptions options) =>
            given.Subject == "-"
                ? TrialReader.ReadStream(terminal.Input(), "standard input", read, options)
                : TrialReader.Read(given.Subject, read, options);

        Action<Arguments, Destination> Analyze(Endpoint? endpoint) =>
            (given, destination) =>
            {
                var options = Settings.Analysis(given);
                var trial = Read(given, Settings.Reading(given), Settings.Trial(given, endpoint));
                destination.Deliver(
                    trial.Analyze(
                        options with
                        {
                            Margin = Settings.Margin(given, trial.Endpoint),
                        },
                        terminal.Progress(options.Bootstrap > 0 ? "Resampling" : "Randomization test")
                    )
                );
            };

        Flag[] common = [.. Protocol, .. Estimation, .. Extras, .. Reading, .. Output];
        Add(
            "analyze",
            "Survival, restricted mean and median of every regime, and their comparisons.",
            "file",
            [.. Patients, .. SecondStage, .. Survival, .. common],
            "trial.csv --times 365,730 --covariates age --report trial.html",
            Analyze(null)
        );
        Add(
            "quality",
            "Quality-adjusted lifetime: its distribution and mean.",
            "file",
            [.. Patients, .. SecondStage, .. Histories, .. Quality, .. Bias, .. common],
            "trial.csv --utility TOX=0.6,TWiST=1,REL=0.4 --horizon 1000",
            Analyze(Endpoint.Quality)
        );
        Add(
            "cost",
            "Cost accrued over life: its distribution and mean.",
            "file",
            [.. Patients, .. SecondStage, .. Histories, .. Cost, .. Bias, .. common],
            "costs.csv --horizon 1000 --discount 0.03 --time-unit days",
            Analyze(Endpoint.Cost)
        );
        Add(
            "cost-effectiveness",
            "Cost and effect together: ratios, net benefit and acceptability.",
            "file",
            [
                .. Patients,
                .. SecondStage,
                .. Histories,
                .. Cost,
                .. Quality,
                .. Bias,
                Willingness,
                .. Only(
                    common,
                    "compare",
                    "reference",
                    "estimator",
                    "horizon",
                    "probability",
                    "options",
                    "consent-model",
                    "level",
                    "inference",
                    "curves"
                ),
                .. Reading,
                .. Output,
            ],
            "costs.csv --willingness 50000 --time-unit days --discount 0.03 --reference standard",
            (given, destination) =>
                destination.Deliver(
                    Read(
                            given,
                            Settings.Reading(given),
                            Settings.Trial(given, Endpoint.Cost) with
                            {
                                CostEffectiveness = true,
                            }
                        )
                        .AnalyzeCostEffectiveness(Settings.CostEffectiveness(given))
                )
        );
        Add(
            "mark-test",
            "Whether lifetime cost or utility differs, once survival is calibrated.",
            "file",
            [.. Patients, .. Marks, .. Reading, .. Output],
            "trial.csv --mark total_cost --weight gehan",
            (given, destination) =>
                destination.Deliver(
                    Read(
                            given,
                            Settings.Reading(given) with
                            {
                                Mark = given.Text("mark") ?? "mark",
                            },
                            Settings.Trial(given, Endpoint.Survival)
                        )
                        .TestMarks(Settings.Marks(given))
                )
        );
        Add(
            "simulate",
            "Write one simulated trial as CSV.",
            "scenario",
            [.. Sample, Seed, Threads, Out],
            "prognostic --n 400 --set effect=0.5 --out trial.csv",
            (given, destination) =>
                destination.Write(
                    Settings
                        .Scenario(given)
                        .Simulate(Settings.Study(given).Patients, Settings.Analysis(given).Seed)
                        .WriteCsv
                )
        );
        Add(
            "study",
            "Monte Carlo bias, precision, coverage and rejection rates.",
            "scenario",
            [.. Sample, Replicates, .. Estimation, .. Bias, MissingOutcome, .. Output],
            "prognostic --n 400 --replicates 2000 --estimator wkm,efficient",
            (given, destination) =>
                destination.Deliver(
                    Study.Run(Settings.Scenario(given), Settings.Study(given), terminal.Progress("Study"))
                )
        );
        return root;
    }

    private static Option Declare(Flag flag) =>
        flag.Value is null ? new Option<bool>("--" + flag.Name) { Description = flag.Help, Arity = ArgumentArity.Zero }
        : flag.Repeats
            ? new Option<string[]>("--" + flag.Name)
            {
                Description = flag.Help,
                HelpName = flag.Value,
                Arity = ArgumentArity.OneOrMore,
            }
        : new Option<string>("--" + flag.Name) { Description = flag.Help, HelpName = flag.Value };

    private sealed class HelpWithExamples(Dictionary<Command, string> examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var status = new HelpAction().Invoke(parseResult);
            IEnumerable<string> shown = examples.TryGetValue(parseResult.CommandResult.Command, out var own)
                ? [own]
                : examples.Values;
            parseResult.InvocationConfiguration.Output.Write(
                $"Example{(own is null ? "s" : "")}:\n{string.Concat(shown.Select(example => $"  {example}\n"))}"
            );
            return status;
        }
    }
}
