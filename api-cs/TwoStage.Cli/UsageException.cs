namespace TwoStage.Cli;

/// <summary>An option that the tool cannot take.</summary>
internal sealed class UsageException(string flag, string value, string problem)
    : Exception($"--{flag}{(value.Length > 0 ? $" '{value}'" : "")}: {problem}");
