using System.Globalization;
using System.Text;
using static TwoStage.Tests.MadeFiles;

namespace TwoStage.Tests;

/// <summary>Whatever the bytes, there is a result or a refusal. TWOSTAGE_FUZZ sets the number of cases of each kind, for a long run.</summary>
public class FuzzTests
{
    private const string Table =
        "id,arm,in,time,event,cost,note|1,a,2020-01-05,2020-03-01,1,12.5,x|2,b,05JAN2020,25/02/2020,0,$7,\"y, z\"|3,a,43831,43900,1,8,|4,b,20200101,2021-01-01,1,9,w";
    private static readonly int Cases = int.Parse(
        Environment.GetEnvironmentVariable("TWOSTAGE_FUZZ") ?? "500",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Pieces =
    [
        "0",
        "1",
        "12",
        "31",
        "999",
        "2020",
        "9999",
        "43831",
        "1e308",
        "1e-320",
        "-",
        "+",
        "\u2212",
        ".",
        ",",
        "'",
        " ",
        "\u00A0",
        "/",
        ":",
        "T",
        "Z",
        "JAN",
        "e",
        "$",
        "€",
        "(",
        ")",
        "NA",
        "%",
        "\"",
        "٣",
        "Infinity",
    ];

    [Theory]
    [InlineData("text")]
    [InlineData("wide")]
    [InlineData("aligned")]
    [InlineData("gzip")]
    [InlineData("xlsx")]
    [InlineData("xpt 5")]
    [InlineData("xpt 8")]
    [InlineData("sas")]
    [InlineData("SASYZCRL")]
    [InlineData("SASYZCR2")]
    [InlineData("format114.dta")]
    [InlineData("format119.dta")]
    [InlineData("coded.sav")]
    [InlineData("packed.zsav")]
    [InlineData("json")]
    public void Damaged_bytes_give_a_result_or_a_refusal(string kind)
    {
        var text = Table.Replace('|', '\n');
        var (sound, command) = kind switch
        {
            "text" => (Encoding.UTF8.GetBytes(text), "cost --origin in"),
            "wide" => (Encoding.Unicode.GetBytes(text), "analyze --origin in"),
            "aligned" => (
                "Title\n id  arm       time event\n--- ---- ---\n  1  low dose   1.5     1\n  2  \"b c\"       30     0\n"u8.ToArray(),
                "analyze"
            ),
            "gzip" => (Gzip(Encoding.UTF8.GetBytes(text)), "analyze --origin in"),
            "xlsx" => (Xlsx("arm,time,event|a,~><f>1</f><v>1</v>,1|,2,0", merged: "A2:A3"), "analyze"),
            "xpt 5" => (File.ReadAllBytes(InRepository("tests/TwoStage.Tests/Fixtures/version5.xpt")), "analyze"),
            "sas" => (new MadeSas(4, false).Of(("a", 1, 1), ("deleted", 2, 1), ("b", 3, 0)), "analyze"),
            "SASYZCRL" or "SASYZCR2" => (
                new MadeSas(8, true, kind).Of(("a", 1, 1), ("b", 2, 1), ("b", 3, 0)),
                "analyze"
            ),
            "json" => (Encoding.UTF8.GetBytes($"{DataSetTests.Columns},\"rows\":[{DataSetTests.Rows}]}}"), "analyze"),
            _ when kind.Contains('.') => (DataSetTests.Fixture(kind), "analyze --compare arms"),
            _ => (
                Xpt("arm:$,in:DATE,time:DATETIME,event|a,21915,1894320000,1|b,21915,1896048000,0"),
                "analyze --origin in"
            ),
        };
        Assert.Equal(0, On(sound, command).Status);
        var random = new Random(1);
        for (var k = 0; k < Cases; k++)
        {
            GivesResultOrRefusal(Damaged(sound, random), command);
        }
    }

    [Fact]
    public void Any_spelling_of_a_date_or_number_gives_a_result_or_a_refusal()
    {
        var random = new Random(1);
        string Cell(string sound) =>
            random.Next(4) > 0 ? sound : string.Concat(random.GetItems(Pieces, random.Next(1, 7)));
        for (var k = 0; k < 2 * Cases; k++)
        {
            var (from, to) = k % 2 == 0 ? ("2020-01-01", "2020-02-01") : ("1", "5");
            var rows = Enumerable.Range(0, 2).Select(_ => $"{Cell(from)}\t{Cell(to)}\t1\t{Cell("2")}\n");
            GivesResultOrRefusal(
                Encoding.UTF8.GetBytes("in\ttime\tevent\tcost\n" + string.Concat(rows)),
                k % 2 == 0 ? "cost --origin in" : "cost --where in>0"
            );
        }
    }

    private static byte[] Damaged(byte[] sound, Random random)
    {
        var bytes = sound.ToList();
        for (var hits = random.Next(1, 5); hits > 0 && bytes.Count > 0; hits--)
        {
            var at = random.Next(bytes.Count);
            var (length, value) = (
                Math.Min(random.Next(1, 81), bytes.Count - at),
                random.Next(2) == 0 ? (byte)random.Next(256) : "\"\n\r,; \t09\0"u8[random.Next(10)]
            );
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, random.Next(3) == 0 ? bytes.Count - at : length);
                    break;
                case 1:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 2:
                    bytes.Insert(at, value);
                    break;
                default:
                    bytes[at] = value;
                    break;
            }
        }

        return [.. bytes];
    }

    private static void GivesResultOrRefusal(byte[] file, string command)
    {
        var run = On(file, command);
        Assert.True(
            run.Status == 0 ? run.Rows("regimes").Any() : run is { Status: 2, Output: "" },
            $"{run.Errors}\n{Convert.ToBase64String(file)}"
        );
    }
}
