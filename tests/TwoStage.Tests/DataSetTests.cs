using System.IO.Compression;
using System.Text;
using TwoStage.IO;

namespace TwoStage.Tests;

/// <summary>The files of SAS, Stata, SPSS and CDISC give what the same rows give as text.</summary>
public class DataSetTests
{
    public const string Columns =
        """{"datasetJSONVersion":"1.1.0","records":3,"columns":[{"name":"arm","dataType":"string"},{"name":"time","dataType":"decimal"},{"name":"event","dataType":"boolean"}]""";
    public const string Rows = """["a\"]","1.5",true],["NA",2,false],["\u004eA","4",true]""";

    private static readonly string Sixty = string.Join('|', File.ReadLines(ExampleTrial).Take(61));

    internal static byte[] Fixture(string name) =>
        File.ReadAllBytes(InRepository($"tests/TwoStage.Tests/Fixtures/{name}"));

    private static string Estimates(Run run) => run.Json["estimates"]!.ToJsonString();

    [Theory]
    [InlineData("trial.sas7bdat")]
    [InlineData("format114.dta")]
    [InlineData("format117.dta")]
    [InlineData("format119.dta")]
    [InlineData("plain.sav")]
    [InlineData("packed.zsav")]
    public void A_data_set_gives_what_its_text_does(string name)
    {
        var (file, expected) = (Fixture(name), Estimates(On(Sixty)));
        Assert.Equal(expected, Estimates(On(file)));
        Assert.Equal(expected, Estimates(On(MadeFiles.Gzip(file))));
        Assert.Equal(expected, Estimates(On(file, "analyze --origin entry --time last_seen")));
        On(file[..^9]).IsRefusalNaming("cut short");
        On(file, "analyze --sheet a").IsRefusalNaming("--sheet");
    }

    [Theory]
    [InlineData(4, false, "")]
    [InlineData(4, true, "SASYZCRL")]
    [InlineData(4, false, "SASYZCR2")]
    [InlineData(8, true, "")]
    [InlineData(8, false, "SASYZCRL")]
    [InlineData(8, true, "SASYZCR2")]
    public void Deleted_rows_are_left_out_of_every_kind_of_sas_file(int word, bool bigEndian, string compression)
    {
        var run = On(
            new MadeSas(word, bigEndian, compression).Of(
                ("доза", 1.5, 1),
                ("b", 2, 1),
                ("deleted", 9, 1),
                ("доза", 3, 0),
                ("b", 4, 1)
            )
        );
        Assert.Equal(Estimates(On("arm,time,event|доза,1.5,1|b,2,1|доза,3,0|b,4,1")), Estimates(run));
    }

    [Fact]
    public void A_deleted_row_that_is_not_marked_is_noticed()
    {
        var file = new MadeSas(4, false).Of(("a", 1, 1), ("deleted", 2, 1));
        file[1024 + 16] = 0;
        On(file).IsRefusalNaming("declares 1 rows, and holds 2");
    }

    [Theory]
    [InlineData(false, "81 61 62 C0 63 D0 E0 F0", "abccc@@  \0\0")]
    [InlineData(false, "40 01 78 60 00", "xxxxxxxxxxxxxxxxxxx                 ")]
    [InlineData(true, "1C 00 61 62 63 50 00 01 64 10 00 65", "abcabcabddddeeeeeeeeeeeeeeeeeee")]
    [InlineData(true, "10 00 61 62 63 20 00 01", "abcabcabcabcabcabcab")]
    public void Each_code_of_a_compression_makes_its_bytes(bool ross, string packed, string expected)
    {
        bool Unpacks(byte[] row)
        {
            var unpacker = new SasCompression(Convert.FromHexString(packed.Replace(" ", "")), row);
            return ross ? unpacker.Ross() : unpacker.RunLengths();
        }

        var row = new byte[expected.Length];
        Assert.True(Unpacks(row));
        Assert.Equal(expected, Encoding.ASCII.GetString(row));
        Assert.False(Unpacks(new byte[row.Length - 1]) || Unpacks(new byte[row.Length + 1]));
    }

    [Theory]
    [InlineData("coded.dta")]
    [InlineData("coded.sav")]
    public void Codes_stay_codes_and_their_labels_are_shown(string name)
    {
        var run = On(Fixture(name), "analyze --baseline age,race");
        Assert.Equal(Estimates(On(Sixty.Replace("intensive", "1").Replace("standard", "2"))), Estimates(run));
        Assert.Equal("St. John’s wort, then maintain", (string?)run.Rows("labels").First()["name"]);
        Assert.DoesNotContain(run.Rows("findings"), row =>
            ((string)row["text"]!).EndsWith("St.", StringComparison.Ordinal)
        );
        Assert.Equal(
            2,
            run.Rows("baseline")
                .Where(row => (string?)row["characteristic"] == "age")
                .DistinctBy(row => (string?)row["group"])
                .Sum(row => (int)row["missing"]!)
        );

        var text = Pipe(Fixture(name), "analyze", "-", "--baseline", "race", "--label", "2=Control").Output;
        Assert.All(["Asian", "Control", "John’s", "labels 0 as Dead"], word => Assert.Contains(word, text));
        Assert.DoesNotContain("Placebo", text);

        Assert.Equal(
            Estimates(On(Fixture(name), "analyze --where race=3")),
            Estimates(On(Fixture(name), "analyze --where race=asian --event-value Dead"))
        );
        Assert.Contains("[codes-as-numbers]", On(Fixture(name), "analyze --covariates race").Errors);
        Assert.DoesNotContain(
            "[codes-as-numbers]",
            On(Fixture(name), "analyze --covariates race --categories race").Errors
        );
    }

    [Fact]
    public void Labels_that_belie_their_codes_are_heeded()
    {
        var file = Fixture("odd-labels.dta");
        On(file).IsRefusalNaming("Died of disease", "--event-value");
        var run = On(file, "analyze --event-value 0");
        Assert.Equal(
            On(Sixty.Replace(",arm,", ",first,")).Estimate("restricted-mean"),
            run.Estimate("restricted-mean")
        );
        Assert.Contains("[filler-code]", run.Errors);
        Assert.Contains("999 is labelled 'Unknown'", On(file, "analyze --event-value 0 --baseline age").Errors);
        Assert.Equal(
            70,
            (double)
                On(file, "analyze --event-value 0 --baseline age --missing unknown").Rows("baseline").Single()["mean"]!
        );
        Assert.Contains("chance of “No” in cured", On(file, "analyze --outcome cured").Output);
    }

    [Fact]
    public void Spss_strings_may_be_long_or_missing()
    {
        var levels = On(Fixture("coded.sav"), "analyze --baseline note,history")
            .Rows("baseline")
            .Select(row => (string?)row["level"]);
        Assert.Equal([string.Concat(Enumerable.Repeat("abcdefghij", 30)), "none", "seen"], levels.Distinct().Order());
    }

    [Fact]
    public void What_is_not_read_is_refused_by_name()
    {
        static byte[] With(string name, int at, params byte[] bytes)
        {
            var file = Fixture(name);
            bytes.CopyTo(file, at);
            return file;
        }

        On(With("format114.dta", 0, 108)).IsRefusalNaming("format 108", "saveold");
        On(With("format119.dta", 29, "21"u8.ToArray())).IsRefusalNaming("format 121");
        On(With("plain.sav", 76, 1)).IsRefusalNaming("WEIGHT OFF");
        On(With("trial.sas7bdat", 15, 0x63)).IsRefusalNaming("sas7bcat");
        On(With("trial.sas7bdat", 156, "VIEW"u8.ToArray())).IsRefusalNaming("VIEW");
        On("""{"datasetJSONVersion":"1.0.0","clinicalData":{}}""").IsRefusalNaming("1.0.0", "only 1.1");

        var months = Fixture("format114.dta");
        months[months.AsSpan().IndexOf("%td"u8) + 2] = (byte)'m';
        On(months, "analyze --origin entry --time last_seen").IsRefusalNaming("entry", "a date was expected");
    }

    [Fact]
    public void Dataset_json_is_read_in_each_form()
    {
        var lines = Encoding.UTF8.GetBytes($"{Columns}}}\r\n{Rows.Replace("],[", "]\r\n[")}");
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(lines);
        }

        var expected = Estimates(On("arm,time,event|\"a\"\"]\",1.5,1|NA,2,0|NA,4,1", "analyze --missing ."));
        byte[][] forms =
        [
            Encoding.UTF8.GetBytes($"\uFEFF{Columns},\n \"rows\": [ {Rows} ] }}\n"),
            Encoding.UTF8.GetBytes($"{{\"rows\":[{Rows}],{Columns[1..]}}}"),
            lines,
            packed.ToArray(),
            MadeFiles.Gzip(lines),
        ];
        Assert.All(forms, form => Assert.Equal(expected, Estimates(On(form))));
        On($"{Columns}}}|[\"a\",1,true]").IsRefusalNaming("declares 3 rows, and holds 1");
        On($"{Columns},\"rows\":[{Rows}").IsRefusalNaming("breaks off");
        On($"{Columns},\"rows\":[{Rows.Replace(",false", "")}]}}").IsRefusalNaming("row 2", "3 values");
    }

    [Fact]
    public void Rows_in_many_blocks_keep_their_numbers()
    {
        var rows = Enumerable.Range(1, 250_000).Select(row => $"[\"a\",{(row == 249_999 ? -1 : row)},true]");
        On($"{Columns.Replace(":3,", ":250000,")}}}|{string.Join('|', rows)}").IsRefusalNaming("line 249999");
    }
}
