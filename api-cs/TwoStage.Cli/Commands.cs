using System.CommandLine;
using System.CommandLine.Help;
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
        var usages = new Dictionary<Command, Usage>();
        root.Options.OfType<HelpOption>().Single().Action = new Help(usages);

        void Add(
            string name,
            string purpose,
            string subject,
            FlagGroup[] groups,
            string example,
            Action<Arguments, Destination> run
        )
        {
            var command = new Command(name, purpose) { new Argument<string>(subject) };
            foreach (var flag in groups.SelectMany(group => group.Flags))
            {
                command.Add(Declare(flag));
            }

            command.SetAction(parsed =>
            {
                var given = new Arguments(parsed);
                var readsFile =
                    subject is "file" or "plan" || (subject == "scenario" && PlanSettings.NamesPlan(given.Subject));
                run(given, new Destination(given, terminal, readsFile ? given.Subject : null, args));
            });
            root.Add(command);
            usages[command] = new((subject, Subjects[subject]), example, groups);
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
                            PairTests = destination.TakesEveryTable,
                        },
                        terminal.Progress(options.Bootstrap > 0 ? "Resampling" : "Randomization test")
                    )
                );
            };

        var (accrued, plain) = (
            Estimator.All.Where(one => one.IsForAccruedAmounts),
            Estimator.All.Where(one => !one.IsForAccruedAmounts)
        );
        FlagGroup columns = new("Columns", Patients),
            design = new("The design's columns", SecondStage),
            comparisons = new("Comparisons", Protocol),
            reading = new("Reading the file", Reading),
            output = new("Output", [.. Naming, Baseline, .. Output]),
            simulated = new("Output", [.. Naming, .. Output]),
            amounts =
                new(
                    "Estimates",
                    [Estimators(accrued, "zhao-tian, with ipcw or one-step"), .. Bias, .. Estimation, .. Extras]
                );
        FlagGroup unused = new("", [.. Naming.Select(flag => flag with { Hidden = true })]);
        Add(
            "analyze",
            "Survival, restricted mean and median of every regime, and their comparisons.",
            "file",
            [
                columns,
                design,
                new("The outcome and its models", Survival),
                comparisons,
                new(
                    "Estimates",
                    [
                        Estimators(plain, "wkm, pa for a measured outcome, or efficient with covariates"),
                        .. Estimation,
                        .. Extras,
                    ]
                ),
                reading,
                output,
            ],
            "trial.csv --times 365,730 --covariates age --report trial.html",
            Analyze(null)
        );
        Add(
            "quality",
            "Quality-adjusted lifetime: its distribution and mean.",
            "file",
            [
                columns,
                new("States and their worth", [.. Histories, .. Quality]),
                design,
                comparisons,
                amounts,
                reading,
                output,
            ],
            "trial.csv --utility TOX=0.6,TWiST=1,REL=0.4 --horizon 1000",
            Analyze(Endpoint.Quality)
        );
        Add(
            "cost",
            "Cost accrued over life: its distribution and mean.",
            "file",
            [columns, new("Costs", [.. Cost, .. Histories]), design, comparisons, amounts, reading, output],
            "costs.csv --horizon 1000 --discount 0.03 --time-unit days",
            Analyze(Endpoint.Cost)
        );
        Add(
            "cost-effectiveness",
            "Cost and effect together: ratios, net benefit and acceptability.",
            "file",
            [
                columns,
                new("Costs and effects", [Willingness, .. Cost, .. Histories, .. Quality]),
                design,
                new("Comparisons", [.. Only(Protocol, "compare", "reference")]),
                new(
                    "Estimates",
                    [
                        Estimators([Estimator.ZhaoTian, Estimator.BangTsiatis], "zhao-tian, where there are histories"),
                        .. Bias,
                        .. Only(
                            amounts.Flags,
                            "horizon",
                            "probability",
                            "options",
                            "consent-model",
                            "level",
                            "inference",
                            "curves"
                        ),
                    ]
                ),
                reading,
                output,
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
            [columns, new("The test", Marks), reading, output],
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
            [new("Output", [Out]), unused],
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
                new("The aim", Aims),
                new(
                    "The analysis",
                    [
                        Estimators(plain, "wkm, or pa for a measured outcome"),
                        .. Only(Protocol, "compare", "reference"),
                        .. Only(Survival, "missing-outcome", "ties"),
                        .. Estimation,
                    ]
                ),
                simulated,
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
            [new("The trial", [.. Sample, Seed]), new("Output", [Out, Threads]), unused],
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
            [
                new("The trials", [.. Sample, Replicates]),
                new(
                    "The analysis",
                    [Estimators(Estimator.All, "suits the scenario"), .. Estimation, .. Bias, MissingOutcome]
                ),
                simulated,
            ],
            "prognostic --n 400 --replicates 2000 --estimator wkm,efficient",
            (given, destination) =>
                destination.Deliver(
                    Study.Run(Settings.Scenario(given, terminal), Settings.Study(given), terminal.Progress("Study"))
                )
        );
        return root;
    }

    private static Option Declare(Flag flag) =>
        flag.Value is null ? new Option<bool>("--" + flag.Name) { Arity = ArgumentArity.Zero }
        : flag.Repeats ? new Option<string[]>("--" + flag.Name) { Arity = ArgumentArity.OneOrMore }
        : new Option<string>("--" + flag.Name);
}
