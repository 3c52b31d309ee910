using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace TwoStage.Tests;

/// <summary>Files of many blocks, and files without end.</summary>
public class LongFileTests
{
    private const int Size = 180_000;

    [Theory]
    [InlineData("\n", 1)]
    [InlineData("\r\n", 2)]
    public void No_row_or_line_is_lost_between_blocks(string end, int threads)
    {
        string[] arms = ["a", "b", "ü"];
        var rows = Enumerable
            .Range(0, Size)
            .Select(k =>
                $"p{k},{arms[k * 3 / Size]},{k % 97}.5,{k % 2},{(k % 4 == 0 ? $"\"said \"\"no\"\",{end}twice\"" : "5\" disk")}{end}"
            );
        var text = $"id,arm,time,event,note{end}{string.Concat(rows)}";
        var run = On(Encoding.UTF8.GetBytes(text), $"analyze --threads {threads}");
        Assert.Equal(
            arms.Select(arm => (arm, Size / 3, Size / 6)),
            run.Rows("arms").Select(row => ((string)row["group"]!, (int)row["patients"]!, (int)row["deaths"]!))
        );
        On(Encoding.UTF8.GetBytes(text + "p7,a,1,1,"), $"analyze --threads {threads}")
            .IsRefusalNaming($"line {2 + Size + (Size / 4)},", "line 11.");
    }

    [Theory]
    [InlineData("R", '.')]
    [InlineData("F25", '.')]
    [InlineData("E16", '.')]
    [InlineData("F7", ',')]
    public void Every_number_is_read_to_its_last_bit(string format, char mark)
    {
        var random = new Random(1);
        var cells = Enumerable
            .Range(0, 3000)
            .Select(k =>
                Math.Exp((k - 1000 + (random.NextDouble() / 2)) / 200).ToString(format, CultureInfo.InvariantCulture)
            )
            .ToList();
        var text = "time;event\n" + string.Concat(cells.Select(cell => $"{cell.Replace('.', mark)};1\n"));
        Assert.Equal(
            cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).Prepend(0),
            On(Encoding.UTF8.GetBytes(text), "analyze --curves").Rows("curves").Select(row => (double)row["at"]!)
        );
    }

    [Theory]
    [InlineData("1,1\n", "memory")]
    [InlineData("\n", "rows")]
    [InlineData("1", "longer than the limit")]
    public async Task Endless_input_is_refused_within_a_small_heap(string row, string words)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "TwoStage.Cli.dll"), "analyze", "-"]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x8000000";
        using var process = Process.Start(start)!;
        var block = string.Concat(Enumerable.Repeat(row, 100_000));
        await process.StandardInput.WriteAsync("time,event\n");
        await Assert.ThrowsAsync<IOException>(async () =>
        {
            while (true)
            {
                await process.StandardInput.WriteAsync(block);
            }
        });
        await process.WaitForExitAsync();
        Assert.Equal(2, process.ExitCode);
        Assert.Contains(words, await process.StandardError.ReadToEndAsync());
    }
}
