using System.CommandLine;
using System.CommandLine.Invocation;
using TwoStage.IO;

namespace TwoStage.Cli;

/// <summary>What the help says of a command.</summary>
/// <param name="Subject">What the command is given, and what that may be.</param>
/// <param name="Example">What follows the command's name in its example.</param>
/// <param name="Groups">Its flags.</param>
internal sealed record Usage((string Name, string Help) Subject, string Example, FlagGroup[] Groups);

/// <summary>Writes a command's help with its example first and its options in groups, in lines of at most 100 columns.</summary>
internal sealed class Help(Dictionary<Command, Usage> usages) : SynchronousCommandLineAction
{
    private const int LineWidth = 100,
        NameWidth = 32;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command;
        var lines = usages.TryGetValue(command, out var usage) ? Of(command, usage) : Overview();
        parseResult.InvocationConfiguration.Output.Write(
            string.Concat(lines.Prepend("").Prepend(command.Description).Select(line => line + "\n"))
        );
        return 0;
    }

    private static IEnumerable<string> Entry(string name, string help) =>
        (name.Length + 3 < NameWidth ? [] : new[] { "  " + name }).Concat(
            PlainText
                .Wrapped(help, LineWidth - NameWidth)
                .Select(
                    (line, k) => (k == 0 && name.Length + 3 < NameWidth ? "  " + name : "").PadRight(NameWidth) + line
                )
        );

    private static string Example(Command command, Usage usage) =>
        "  " + string.Join(" \\\n      ", PlainText.Wrapped($"twostage {command.Name} {usage.Example}", LineWidth - 8));

    private static IEnumerable<string> Of(Command command, Usage usage) =>
        [
            "Usage:",
            $"  twostage {command.Name} <{usage.Subject.Name}> [options]",
            .. Entry($"<{usage.Subject.Name}>", usage.Subject.Help),
            "",
            "Example:",
            Example(command, usage),
            .. usage
                .Groups.Where(group => group.Flags.Any(flag => !flag.Hidden))
                .SelectMany(group =>
                    group
                        .Flags.Where(flag => !flag.Hidden)
                        .SelectMany(flag =>
                            Entry($"--{flag.Name}{(flag.Value is null ? "" : $" <{flag.Value}>")}", flag.Help)
                        )
                        .Prepend($"\n{group.Title}:")
                ),
        ];

    private IEnumerable<string> Overview() =>
        [
            "Usage:",
            "  twostage <command> <file> [options]",
            "  twostage <command> --help",
            "  twostage --version",
            "",
            "Commands:",
            .. usages.Keys.SelectMany(command => Entry(command.Name, command.Description ?? "")),
            "",
            "Examples:",
            .. usages.Select(own => Example(own.Key, own.Value)),
        ];
}
