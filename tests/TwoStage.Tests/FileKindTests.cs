using System.Text;
using static TwoStage.Tests.MadeFiles;

namespace TwoStage.Tests;

/// <summary>Files as SAS, Excel and R save them. Where one is read, it holds a death at 10 and a survivor at 30, whose mean is 20.</summary>
public class FileKindTests
{
    private const string Dated = "in,time,event|";

    [Theory]
    [InlineData(" id time event|  1   10     1|  2   30     0", "")]
    [InlineData(
        "Listing|Obs  note        time  event|---  ----------  ----  -----|  1  high dose     10      1|  2                30      0",
        ""
    )]
    [InlineData("  time event stage2|1   10     1   <NA>|2   30     0   <NA>", "")]
    [InlineData("time   event|10 1|30      0", "")]
    [InlineData("Data cut,2021-03-01,Version,2|Exported,2021-03-05,Patients,40|time,event|10,1|30,0", "")]
    [InlineData("id,arm,time,event,note|1,a,10,1,\"dose cut|cycles 1, 2, 3, 4, 5 given\"|2,a,30,0,", "")]
    [InlineData("id,tstart,time,event|a,0,4,0|a,4,10,1|b,0,30,0", "")]
    [InlineData("time\tevent|7\t10\t1|3\t30\t0", "")]
    [InlineData("time,event,note|10,1,\"Nausea, rash, fever|Seen 3 May, 9 May, 2 June\"|30,0,", "")]
    [InlineData("note,time,event|\"Rash, 2, 3|cough, fever\",10,1|,30,0", "")]
    [InlineData("time,event|10,1||Time,Event|30,0", "")]
    [InlineData("Study,ABC|Cut-off,2020-01-01|Version,2|id,time,event|1,10,1|2,30,0", "")]
    [InlineData("id,start,stop,event|a,4,10,1|a,0,4,0|b,0,20,0|b,20,30,0", "")]
    [InlineData("id,time,event,start,stop|a,10,1,0,4|a,10,1,4,10|b,30,0,0,30", "")]
    [InlineData("id,time,event,start,stop|a,10,1,2020-01-01,never|b,30,0,2020-01-01,", "")]
    [InlineData(
        "id,t0,t1,status|a,0,4,none|a,4,10,other|b,0,30,none",
        " --start t0 --stop t1 --event status --event-value disease,other"
    )]
    [InlineData(
        "in,died,seen|2020-01-01,2020-01-11,2020-01-05|2020-01-01,,2020-01-31",
        " --origin in --time died --last-seen seen"
    )]
    [InlineData("time,OS_CNSR|10,0|30,1", " --event OS_CNSR --event-value 0")]
    [InlineData("time,censor|10,dead|30,alive", " --event censor")]
    [InlineData("time,event,stage2,stage2_time|10,1,-99,-99.0|30,0,,", " --missing=-99")]
    [InlineData(Dated + "18262,18272,1|18262,18292,0", " --origin in")]
    [InlineData(Dated + "2020-01-01,2020-03-11,1|2020-01-01,2020-07-29,0", " --origin in --time-unit weeks")]
    public void Text_is_read(string table, string flags) => HasMeanOf20(On(table, "analyze" + flags));

    [Theory]
    [InlineData("time,OS_CNSR|10,0|30,1", " --event OS_CNSR", "--event-value")]
    [InlineData("time,isCensoredPFS|10,0|30,1", " --event isCensoredPFS", "--event-value")]
    [InlineData("time,OSCEN|10,0|30,1", " --event OSCEN", "--event-value")]
    [InlineData("time,event|5,1|arm,time,event|b,30,0", "", "line 2|header")]
    [InlineData("who;group;days|P1;a;10|P2;a;12|arm,time,event|b,30,0", "", "line 2|header")]
    [InlineData("died,seen|0,5|0,7|3,3", " --time died --last-seen seen", "--missing 0")]
    [InlineData("time,still_alive|10,no|30,yes", " --event still_alive", "--event-value")]
    [InlineData(Dated + "2020,2020-01-11,1|2020-01-01,2020-01-31,0", " --origin in", "line 2|column in|'2020'")]
    [InlineData(Dated + "18262,2020-01-11,1", " --origin in", "18262|bare number")]
    [InlineData(Dated + "2020-01-01,21925,1", " --origin in", "21925|bare number")]
    [InlineData(Dated + "2020-01-01,2021,1|2020-01-01,2023,0", " --origin in", "2021|year")]
    [InlineData(Dated + "2018,2021,1", " --origin in", "2018|year")]
    [InlineData("arm,time,event|a,10,1|id,arm,time,event|2,b,30,0", "", "line 2|header on line 3")]
    [InlineData("group,days,dead|a,10,1|a,12,0|arm,time,event|b,30,0", "", "line 2|header")]
    [InlineData("arm,time,event|a,1,1|arm,event,time|a,0,1", " --where arm=a", "line 3|second header")]
    [InlineData("arm,time,event|#REF!,10,1", "", "line 2|#REF!")]
    [InlineData("time event note|10  1|30 0   a", "", "line 2|NA")]
    [InlineData("id,start,stop,event|a,3,10,1", "", "line 2|start at 0")]
    [InlineData("id,start,stop,event|a,0,4,0|a,5,10,1", "", "line 3|gap")]
    [InlineData("id,start,stop,event|a,0,4,1|a,4,10,1|b,0,1,0|b,1,3,1", "", "line 2|more rows")]
    [InlineData("id,start,stop,event,x|a,0,4,0,1|a,4,10,1,2", " --covariates x", "column x|changes")]
    [InlineData("AVAL,CNSR,AVALU|1,0,DAYS|2,0,MONTHS", "", "AVALU|DAYS and MONTHS")]
    [InlineData(
        "AVAL,CNSR,AVALU,TRT02P,TR02SDY|9,0,MONTHS,x,5",
        " --stage2 TRT02P --stage2-time TR02SDY",
        "AVALU|TR02SDY"
    )]
    [InlineData("AVAL,CNSR,PARAM|1,0,Survival (months)", " --time-unit days", "--time-unit|months")]
    [InlineData("<stata_dta><header>", "", "Stata|damaged")]
    [InlineData("$FL2@(#) SPSS DATA FILE", "", "SPSS|damaged")]
    [InlineData("**COMPRESSED** **COMPRESSED**", "", "CPORT|cimport")]
    [InlineData("{\"datasetJSONCreationDateTime\": 1}", "", "Dataset-JSON|no columns")]
    public void Text_is_refused(string table, string flags, string words) =>
        On(table, "analyze" + flags).IsRefusalNaming(words.Split('|'));

    [Theory]
    [InlineData(Dated + "1950-01-01,2020-01-11,1", " --origin in", "implausible-follow-up", "70 years")]
    [InlineData("time,event|20210101,1|20211201,0", "", "implausible-follow-up", "--origin")]
    [InlineData("who,start,time,event|a,0,4,0|a,4,10,1", "", "column-unused", "--start start --stop time")]
    [InlineData("AVAL,CNSR,TRTP,TRT01P|1,0,a,a|2,0,x,a", "", "column-unused", "--arm TRT01P")]
    [InlineData("time,event,seen|5,0,8|9,1,9", " --last-seen seen", "dates-disagree", "line 2")]
    [InlineData("AVAL,CNSR,TRT02P|1,0,x", "", "column-unused", "--stage2 TRT02P")]
    [InlineData("AVAL,CNSR,ITTFL|1,0,Y|2,0,N", "", "column-unused", "--where ITTFL=Y")]
    [InlineData("time,event,TRT01P|1,0,a|2,0,b", "", "column-unused", "--arm TRT01P")]
    [InlineData("time,event,seen|,1,8|9,1,9", " --last-seen seen", "death-undated", "line 2")]
    [InlineData("time,event,region|1,1,NA|2,1,EU|3,1,APAC", " --covariates region", "missing-word", "--missing")]
    public void What_is_passed_over_has_a_warning(string table, string flags, string code, string words) =>
        Assert.Contains(On(table, "analyze" + flags).Rows("warnings"), row =>
            (string?)row["code"] == code && ((string)row["message"]!).Contains(words)
        );

    [Fact]
    public void Adam_is_quiet_once_its_flags_are_used()
    {
        var run = On(
            "TRT01P,AVAL,CNSR,ITTFL,TRT02P|a,1,0,Y,x|b,2,0,Y,y|c,3,0,N,",
            "analyze --where ITTFL=Y --ignore TRT02P"
        );
        Assert.Equal(["a", "b"], run.Rows("arms").Select(row => (string?)row["group"]));
        Assert.DoesNotContain("column-unused", run.Errors);
    }

    [Theory]
    [InlineData("  id       arm time event|1 11  low dose   10     1|2 12 high dose   30     0")]
    [InlineData("      arm time event| low dose   10     1|high dose   30     0")]
    [InlineData("id arm        time event|1  low  dose  10   1|2  high dose  30   0")]
    public void Every_word_of_an_aligned_label_stays_in_its_column(string table) =>
        Assert.Equal(["high", "low"], On(table).Rows("arms").Select(row => ((string)row["group"]!).Split(' ')[0]));

    [Fact]
    public void Weeks_beside_dates_become_days() =>
        Assert.Equal(
            140,
            On("AVAL,CNSR,AVALU,STARTDT|10,0,WEEKS,2020-01-01|30,1,WEEKS,2020-01-01", "analyze --origin STARTDT")
                .Estimate("restricted-mean"),
            9
        );

    [Theory]
    [InlineData("in:NLDATE,time:YYMMDDN,event|21915,21925,1|21915,21945,0")]
    [InlineData("in:MONYY7,time:E8601DZ,event|21915,1894320000,1|21915,1896048000,0")]
    [InlineData("in:DTDATE,time:DAYGRP,event|1893456000,10,1|1893456000,30,0")]
    public void A_transport_file_is_read_in_order_with_any_date_format(string table) =>
        HasMeanOf20(On(Xpt(table), "analyze --origin in"));

    [Fact]
    public void In_a_transport_file_only_sas_says_what_is_missing()
    {
        var file = Xpt("arm:$,time,event,age|NA,1,1,.A|EU,2,0,0");
        Assert.Equal(["EU", "NA"], On(file).Rows("arms").Select(row => (string?)row["group"]));
        Assert.Contains("where-missing", On(file, "analyze --where age<1").Errors);
        On(file, "analyze --missing NA").IsRefusalNaming("line 1", "first treatment");
    }

    [Fact]
    public void A_transport_file_that_is_cut_or_has_bare_dates_is_refused()
    {
        var file = Xpt("time,event" + string.Concat(Enumerable.Repeat("|5,1", 25)));
        On(file[..^80]).IsRefusalNaming("declares 25 rows", "holds 20");
        On(file[..^7]).IsRefusalNaming("declares 25 rows");
        On(Xpt("in,time:DATE,event|43831,21925,1"), "analyze --origin in").IsRefusalNaming("column in", "date format");
        On([.. new byte[12], 0xC2, 0xEA, 0x81, 0x60]).IsRefusalNaming("sas7bdat", "cut short");
    }

    [Theory]
    [InlineData(Dated + "~t='d' s='1'><v>2020-01-01T00:00:00</v>,2020-01-11,1|43831,~s='1'><v>43861</v>,0", "", "")]
    [InlineData(Dated + "42369,2020-01-11,1|42369,~s='1'><v>42399</v>,0", "<workbookPr date1904='1'/>", "")]
    [InlineData(Dated + "43831,10,1|,30,0", "", "A2:A3")]
    [InlineData("in,time,event,other|43831,~><f>5+5</f><v>10</v>,1,~><f>1</f>|43831,30,0,~t='e'><v>#REF!</v>", "", "")]
    public void A_workbook_is_read(string table, string settings, string merged) =>
        HasMeanOf20(On(Xlsx(table, settings, merged, hidden: Dated + "43831,99,1"), "analyze --origin in"));

    [Theory]
    [InlineData("time,event,stage2|10,1,~><f>D2</f><v></v>", "", "", "analyze", "line 2|stage2|formula")]
    [InlineData(
        "time,event|10,~><f>1</f><v>0</v>",
        "<calcPr fullCalcOnLoad='1'/>",
        "",
        "analyze",
        "line 2|recalculation"
    )]
    [InlineData("time,event|10,1|~><f>X1</f>,~><f>Y1</f>", "", "", "analyze", "line 3|formula")]
    [InlineData("arm,time,event|~t='e'><v>#DIV/0!</v>,10,1", "", "", "analyze", "arm|#DIV/0!")]
    [InlineData("time,event,stage2|10,1,", "", "B2:C2", "analyze", "stage2|merged")]
    [InlineData("time,event,cost|10,1,500|20,1,", "", "C2:C3", "cost", "line 3|merged")]
    [InlineData("time,event,cost|10,1,~s='2'><v>5</v>|20,1,~s='3'><v>5</v>", "", "", "cost", "$ and €")]
    [InlineData(
        Dated + "~s='1'><v>43832</v>,2021-06-20,1|25/01/2020,2021-06-20,0",
        "",
        "",
        "analyze --origin in",
        "line 3|day and month"
    )]
    public void A_workbook_is_refused(string table, string settings, string merged, string command, string words) =>
        On(Xlsx(table, settings, merged), command).IsRefusalNaming(words.Split('|'));

    [Fact]
    public void A_hidden_sheet_is_read_if_it_is_named_or_alone()
    {
        const string Trial = "time,event|10,1|30,0";
        HasMeanOf20(On(Xlsx("time,event|1,1", hidden: Trial), "analyze --sheet old"));
        HasMeanOf20(On(Xlsx("", hidden: Trial)));
    }

    [Fact]
    public void Gzip_holds_any_format_and_must_be_whole()
    {
        var text = Gzip("time,event\n10,1\n"u8.ToArray()).Concat(Gzip("30,0\n"u8.ToArray())).ToArray();
        Assert.All([text, Gzip(Xpt("time,event|10,1|30,0")), Gzip(Xlsx("time,event|10,1|30,0"))], file =>
            HasMeanOf20(On(file))
        );
        var whole = Gzip(File.ReadAllBytes(ExampleTrial));
        Assert.All([1, 4, 8, 9, 100, whole.Length / 2], lost => On(whole[..^lost]).IsRefusalNaming("cut short"));
    }

    [Theory]
    [InlineData("USUBJID,TRT01P|q,b|p,a|r,a", null)]
    [InlineData("USUBJID,TRT01P|p,a", "line 3|'q' is not in")]
    [InlineData("USUBJID,TRT01P|p,a|q,b|P,b", "adsl.csv, line 4|line 2")]
    [InlineData("USUBJID,TRT01P|q,b||p,", "adsl.csv, line 4|TRT01P")]
    [InlineData("USUBJID,TRT01P,AVAL|p,a,10|q,b,31", "line 3|'31'")]
    [InlineData("subject,TRT01P|p,a", "--id")]
    public void A_second_table_is_matched_patient_by_patient(string second, string? words)
    {
        using var folder = new Folder();
        File.WriteAllText(folder["adsl.csv"], second.Replace('|', '\n'));
        var run = Pipe(
            Encoding.UTF8.GetBytes("USUBJID,AVAL,CNSR\np,10,0\nq,30,1"),
            "analyze",
            "-",
            "--format",
            "json",
            "--join",
            folder["adsl.csv"]
        );
        if (words is not null)
        {
            run.IsRefusalNaming(words.Split('|'));
            return;
        }

        Assert.Equal(
            [("a", 1), ("b", 0)],
            run.Rows("arms").Select(row => ((string)row["group"]!, (int)row["deaths"]!))
        );
        Assert.Contains("left out: r.", run.Errors);
        Call("analyze", ExampleTrial, "--join", folder["adsl.csv"], "--out", folder["adsl.csv"])
            .IsRefusalNaming("never overwritten");
    }

    private static void HasMeanOf20(Run run) => Assert.Equal(20, run.Estimate("restricted-mean"), 9);
}
