using System.Text;
using FsCheck;
using FsCheck.Fluent;
using MiniExcelLibs;

namespace TwoStage.Tests;

/// <summary>The same data give the same result however they were saved.</summary>
public class DialectTests
{
    private static readonly string[] Headers = ["id", "arm", "time", "event", "stage2", "stage2_time"];
    private static readonly string[][] First60 =
    [
        .. File.ReadLines(ExampleTrial)
            .Skip(1)
            .Take(60)
            .Select(line => line.Split(','))
            .Select(c => new[] { c[0], c[1], c[2], c[3], c[7], c[8] }),
    ];

    [Fact]
    public void Text_in_any_dialect_reads_back_the_same()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
            Encoding.GetEncoding(1252),
        ];
        var row =
            from arm in Gen.Elements("Müller, 5 mg", "say \"no\"; €")
            from time in Gen.Choose(1, 4000)
            from died in Gen.Elements("0", "1")
            from second in Gen.Elements("", "a", "b")
            select new[]
            {
                arm,
                FormattableString.Invariant($"{(time / 4.0) + 0.05:F2}"),
                died,
                second,
                second == "" ? "" : "0.25",
            };
        var files =
            from rows in row.ArrayOf(12)
            from delimiter in Gen.Elements(',', ';', '\t', '|')
            from end in Gen.Elements("\n", "\r\n", "\r")
            from mark in Gen.Elements(".", ",")
            from missing in Gen.Elements("", "NA", "N/A", ".", "NULL", "#N/A")
            from title in Gen.Elements("", "Survival time; all sites, \"final", "a,b,c,d,e,f")
            from encoding in Gen.Elements(encodings)
            from quoteAll in Gen.Elements(true, false)
            select (
                rows,
                Bytes: Text(
                    [.. rows.Select((cells, id) => cells.Prepend($"p{id}").ToArray())],
                    delimiter,
                    end,
                    mark,
                    missing,
                    title,
                    encoding,
                    quoteAll
                )
            );
        Holds(150, Prop.ForAll(files.ToArbitrary(), file =>
            {
                var plain = On(Text([.. file.rows.Select((cells, id) => cells.Prepend($"p{id}").ToArray())]));
                Assert.Equal(plain.Json["estimates"]!.ToJsonString(), On(file.Bytes).Json["estimates"]!.ToJsonString());
            }));
    }

    [Fact]
    public void Every_format_gives_identical_json()
    {
        var expected = On(Text(First60));
        Assert.Equal(4, expected.Rows("regimes").Count());
        Assert.Equal(expected.Output, On(Text(First60, ';', mark: ",", encoding: Encoding.Unicode)).Output);
        Assert.Equal(expected.Output, On(Workbook("trial")).Output);
        Assert.Equal(expected.Output, On(Transport(8)).Output);
        Assert.Equal(expected.Output, On(Transport(5), "analyze --stage2-time s2time").Output);
    }

    [Fact]
    public void Dates_in_workbooks_and_transport_files_are_dates()
    {
        var expected = On(Text(First60)).Json["estimates"]!.ToJsonString();
        Assert.All([Workbook("trial"), Transport(8)], file =>
            Assert.Equal(expected, On(file, "analyze --origin entry --time lastseen").Json["estimates"]!.ToJsonString())
        );
    }

    [Fact]
    public void Two_sheets_that_could_hold_the_trial_need_a_choice()
    {
        On(Workbook("old", "new")).IsRefusalNaming("--sheet", "old, new");
        Assert.Equal(0, On(Workbook("old", "new"), "analyze --sheet NEW").Status);
    }

    private static void Holds(int cases, FsCheck.Property property) =>
        Check.One(Config.QuickThrowOnFailure.WithMaxTest(cases).WithReplay(1, 3).WithQuietOnSuccess(true), property);

    private static byte[] Transport(int version) =>
        File.ReadAllBytes(InRepository($"tests/TwoStage.Tests/Fixtures/version{version}.xpt"));

    private static byte[] Text(
        string[][] rows,
        char delimiter = ',',
        string end = "\n",
        string mark = ".",
        string missing = "",
        string title = "",
        Encoding? encoding = null,
        bool quoteAll = false
    )
    {
        string Quoted(string cell) =>
            quoteAll || cell.Contains(delimiter) || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
        var lines = rows.Prepend(Headers)
            .Select(row =>
                string.Join(delimiter, row.Select(cell => Quoted(cell == "" ? missing : cell.Replace(".", mark))))
            );
        encoding ??= new UTF8Encoding(false);
        return
        [
            .. encoding.GetPreamble(),
            .. encoding.GetBytes((title == "" ? "" : title + end + end) + string.Join(end, lines)),
        ];
    }

    private static byte[] Workbook(params string[] sheets)
    {
        var rows = First60
            .Select(row =>
                Headers
                    .Zip(row)
                    .ToDictionary(
                        cell => cell.First,
                        cell => int.TryParse(cell.Second, out var number) ? number : (object)cell.Second
                    )
            )
            .ToList();
        rows.ForEach(row =>
            (row["entry"], row["lastseen"]) = (
                new DateTime(2020, 1, 1),
                new DateTime(2020, 1, 1).AddDays((int)row["time"])
            )
        );
        var book = sheets.ToDictionary(name => name, object (_) => rows);
        book["notes"] = new[] { new { Remark = "simulated" } };
        using var stream = new MemoryStream();
        stream.SaveAs(book);
        return stream.ToArray();
    }
}
