using System.Diagnostics;
using System.Text;

namespace TwoStage.Tests;

/// <summary>Files of many blocks, and files without end.</summary>
public class LongFileTests
{
    private const int Size = 60_000;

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
