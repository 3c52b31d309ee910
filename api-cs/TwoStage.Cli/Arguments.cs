using System.CommandLine;
using System.CommandLine.Parsing;

namespace TwoStage.Cli;

/// <summary>The values of the flags that were given. A flag that the command does not have reads as not given.</summary>
internal sealed class Arguments(ParseResult parsed)
{
    private readonly Dictionary<string, string[]> given = parsed
        .CommandResult.Children.OfType<OptionResult>()
        .Where(result => !result.Implicit)
        .ToDictionary(
            result => result.Option.Name[2..],
            result => result.Tokens.Select(token => token.Value).ToArray()
        );

    public string Command => parsed.CommandResult.Command.Name;

    /// <summary>The file or scenario.</summary>
    public string Subject => parsed.CommandResult.Children.OfType<ArgumentResult>().Single().Tokens[0].Value;

    public bool Has(string flag) => given.TryGetValue(flag, out var values) && values is not ["false"];

    public string? Text(string flag) => given.GetValueOrDefault(flag)?[0];

    public string[] Each(string flag) => given.GetValueOrDefault(flag) ?? [];

    public string[] List(string flag) =>
        Each(flag)
            .SelectMany(value =>
                value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
            .ToArray()
            is var items
        && (items.Length > 0 || !given.ContainsKey(flag))
            ? items
            : throw new UsageException(flag, "", "the list is empty. Give a value, or leave the flag out.");

    public double? Number(string flag) => Text(flag) is { } text ? Number(flag, text) : null;

    public double[]? Numbers(string flag) =>
        given.ContainsKey(flag) ? Array.ConvertAll(List(flag), text => Number(flag, text)) : null;

    public int? Whole(string flag) =>
        Number(flag) is not { } number ? null
        : double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number
        : throw new UsageException(flag, Text(flag)!, $"a whole number up to {int.MaxValue} was expected.");

    /// <summary>The member of an enumeration whose position matches the word's.</summary>
    public T? Choice<T>(string flag, params string[] words)
        where T : struct, Enum => Position(flag, words) is { } position ? Enum.GetValues<T>()[position] : null;

    public int? Position(string flag, params string[] words) =>
        Text(flag) is not { } text ? null
        : Array.IndexOf(words, text.ToLowerInvariant()) is >= 0 and var position ? position
        : throw new UsageException(flag, text, $"choose from {string.Join(", ", words)}.");

    public Dictionary<string, double>? Weights(string flag, string example)
    {
        var weights = new Dictionary<string, double>();
        foreach (var item in List(flag))
        {
            var cut = item.LastIndexOf('=');
            if (cut <= 0 || !weights.TryAdd(item[..cut].Trim(), Number(flag, item[(cut + 1)..])))
            {
                throw new UsageException(flag, item, $"give each label once, with its value, as in {example}.");
            }
        }

        return weights.Count > 0 ? weights : null;
    }

    public static KeyValuePair<string, string> Pair(string flag, string item) =>
        item.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, var value]
            ? new(name, value)
            : throw new UsageException(flag, item, "a name and a value were expected, as in NAME=VALUE.");

    private static double Number(string flag, string text) =>
        IO.Numbers.Fraction(text)
        ?? throw new UsageException(flag, text, "a number was expected, with a point for its decimals.");
}
