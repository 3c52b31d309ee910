using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using TwoStage.IO;
using TwoStage.Planning;
using static TwoStage.Cli.Flags;

namespace TwoStage.Cli;

/// <summary>The commands, each with its flags, an example, and the calls that it makes.</summary>
internal static class Commands
{
    private static readonly Dictionary<string, string> Subjects = new()
    {
        ["file"] = "Text, xlsx or xpt, perhaps gzipped; - for standard input",
        ["plan"] = "A plan in YAML, such as 'twostage plan' writes; - for standard input",
        ["design"] = string.Join(", ", PlanFile.Starters),
        ["scenario"] = $"A plan's file, or one of {string.Join(", ", Scenario.All)}",
    };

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
                new Argument<string>(subject) { Description = Subjects[subject] },
            };
            foreach (var flag in flags)
            {
                command.Add(Declare(flag));
                command.Options[^1].Hidden = flag.Hidden;
            }

            command.SetAction(parsed =>
            {
                var given = new Arguments(parsed);
                var readsFile =
                    subject is "file" or "plan" || (subject == "scenario" && PlanSettings.NamesPlan(given.Subject));
                run(given, new Destination(given, terminal, readsFile ? given.Subject : null, args));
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
            "plan",
            "Write a commented plan of a common design, to edit and then size.",
            "design",
            [Out],
            "responders --out plan.yaml",
            (given, destination) =>
            {
                var text = PlanFile.Starter(given.Subject);
                destination.Write(
                    given.Text("out") is { } path
                    && File.Exists(path)
                    && !path.StartsWith("/dev/", StringComparison.Ordinal)
                        ? throw new UsageException(
                            "out",
                            path,
                            "this file exists, and may hold a plan of yours. Choose another name, or delete it first."
                        )
                        : writer => writer.Write(text)
                );
            }
        );
        Add(
            "power",
            "The sample size or power of a planned trial.",
            "plan",
            [
                .. Aims,
                .. Only(Protocol, "compare", "reference"),
                .. Only(Survival, "missing-outcome", "ties"),
                .. Estimation,
                .. Output,
            ],
            "plan.yaml --aim arms --power 0.9 --set share=0.4,0.5 --report size.html",
            (given, destination) =>
            {
                var (plans, options, progress) = (
                    PlanSettings.Plans(given, terminal),
                    PlanSettings.Power(given),
                    terminal.Progress("Simulating")
                );
                destination.Deliver(
                    plans is [var only] ? only.Size(options, progress) : SizingTable.Run(plans, options, progress)
                );
            }
        );
        Add(
            "simulate",
            "Write one simulated trial as CSV.",
            "scenario",
            [.. Sample, Seed, Threads, Out],
            "prognostic --n 400 --set effect=0.5 --out trial.csv",
            (given, destination) =>
            {
                var trial = Settings
                    .Scenario(given, terminal)
                    .Simulate(Settings.Study(given).Patients, Settings.Analysis(given).Seed);
                if (trial.Tailoring is not null)
                {
                    terminal.Say(
                        "Analyze this trial with --tailoring tailoring, which names the column of its classes."
                    );
                }

                destination.Write(trial.WriteCsv);
            }
        );
        Add(
            "study",
            "Monte Carlo bias, precision, coverage and rejection rates.",
            "scenario",
            [.. Sample, Replicates, .. Estimation, .. Bias, MissingOutcome, .. Output],
            "prognostic --n 400 --replicates 2000 --estimator wkm,efficient",
            (given, destination) =>
                destination.Deliver(
                    Study.Run(Settings.Scenario(given, terminal), Settings.Study(given), terminal.Progress("Study"))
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
