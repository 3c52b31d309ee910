using TwoStage.IO;

namespace TwoStage.Cli;

/// <summary>The three standard streams, and whether a person is watching the last.</summary>
internal sealed record Terminal(Func<Stream> Input, TextWriter Output, TextWriter Errors, Func<bool> IsWatched)
{
    /// <summary>A line is wrapped for a person, and whole for a log. If even the error stream is broken, there is nobody left to tell.</summary>
    public void Say(string line)
    {
        try
        {
            Errors.Write(
                (IsWatched() ? string.Join("\n  ", PlainText.Wrapped(line, 98)) : Format.Printable(line)) + "\n"
            );
        }
        catch (IOException)
        {
            return;
        }
    }

    public IProgress<double> Progress(string task) => new Meter(this, task);

    /// <summary>Rewrites one line for a person, and writes a line for each quarter in a log.</summary>
    private sealed class Meter(Terminal terminal, string task) : IProgress<double>
    {
        private readonly Lazy<bool> watched = new(terminal.IsWatched);
        private int shown;

        public void Report(double value)
        {
            var percent = (int)(100 * value) / (watched.Value ? 1 : 25) * (watched.Value ? 1 : 25);
            if (percent > shown)
            {
                shown = percent;
                terminal.Errors.Write(
                    watched.Value ? $"\r{task}: {percent}%{(percent == 100 ? "\n" : "")}" : $"{task}: {percent}%\n"
                );
            }
        }
    }
}
