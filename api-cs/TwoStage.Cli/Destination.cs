using TwoStage.IO;

namespace TwoStage.Cli;

/// <summary>Where results go. It is checked before the work starts, so that a long run is not lost to a bad path.</summary>
internal sealed class Destination
{
    private readonly Terminal terminal;
    private readonly string? input,
        joined,
        output,
        report,
        figures;
    private readonly ReportOptions options;
    private readonly int format;
    private readonly bool curves,
        isWord;

    public Destination(Arguments given, Terminal terminal, string? input, string[] args)
    {
        (this.terminal, this.input, curves) = (
            terminal,
            input switch
            {
                null or "" => null,
                "-" => new FileInfo("/proc/self/fd/0").LinkTarget,
                _ => OutputFile.Resolve(input),
            },
            given.Has("curves")
        );
        joined = given.Text("join") is { Length: > 0 } second ? OutputFile.Resolve(second) : null;
        format = given.Position("format", "table", "json", "csv")
            ?? Extensions.Of(given, "out") switch
            {
                "json" => 1,
                "csv" => 2,
                _ => 0,
            };
        output = given.Text("out") is { } path and not "-" ? Checked("out", path) : null;
        report = given.Text("report") is { } page ? Checked("report", page) : null;
        (figures, isWord) = (given.Text("figures"), Extensions.Of(given, "report") == "docx");
        options = Settings.Report(given) with
        {
            ShowsFlags = true,
            Command = string.Join(' ', args.Select(Quoted).Prepend("twostage")),
        };
        Extensions.Check(given);
        if (report is not null && report == output)
        {
            throw new UsageException(
                "report",
                given.Text("report")!,
                "this is also the file for --out. Give each its own."
            );
        }

        if (figures is "" || File.Exists(figures))
        {
            throw new UsageException("figures", figures, "a folder was expected.");
        }

        if (curves && format == 0)
        {
            throw new UsageException(
                "curves",
                "",
                "curves are too long for the table. Add --format json or --format csv."
            );
        }
    }

    /// <summary>Whether the results go out as JSON or CSV, which hold more than is ever shown.</summary>
    public bool TakesEveryTable => format != 0;

    public void Deliver(Result result)
    {
        var shown = new Report(result, options);
        if (report is not null && isWord)
        {
            OutputFile.WriteBytes(report, shown.WriteWord);
        }
        else if (report is not null)
        {
            OutputFile.Write(report, shown.WriteHtml);
        }

        foreach (var figure in figures is null ? [] : shown.Figures)
        {
            OutputFile.Write(
                Checked("figures", Path.Combine(Directory.CreateDirectory(figures!).FullName, figure.Name + ".svg")),
                writer => writer.Write(figure.Svg + "\n")
            );
        }

        foreach (var warning in shown.Warnings)
        {
            terminal.Say($"warning [{warning.Code}]: {warning.Message}");
        }

        Write(
            format switch
            {
                0 => shown.WriteTable,
                1 => writer => shown.WriteJson(writer, curves),
                _ => writer => shown.WriteCsv(writer, curves),
            }
        );
    }

    public void Write(Action<TextWriter> write)
    {
        if (output is null)
        {
            write(terminal.Output);
        }
        else
        {
            OutputFile.Write(output, write);
        }
    }

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_./=,:".Contains(letter))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private string Checked(string flag, string path)
    {
        var target =
            path.Length > 0
                ? OutputFile.Resolve(path)
                : throw new UsageException(flag, "", "a file name was expected.");
        return new[] { input, joined }.Contains(
                target,
                OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
            )
                ? throw new UsageException(
                    flag,
                    path,
                    "this is the input file, which is never overwritten. Choose another name."
                )
            : Directory.Exists(target) ? throw new UsageException(flag, path, "this is a folder. Give a file name.")
            : Directory.Exists(Path.GetDirectoryName(target)) ? target
            : throw new UsageException(flag, path, "its folder does not exist. Create the folder first.");
    }
}
