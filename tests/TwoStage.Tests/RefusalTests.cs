namespace TwoStage.Tests;

/// <summary>A refusal exits with 2, writes no result, and names the place and the remedy.</summary>
public class RefusalTests
{
    private const string Consent =
        "time,event,response,response_time,consent,stage2,stage2_time|9,1,1,1,1,a,2|9,1,1,1,1,b,2|";
    private const string States = "id,time,event,start,stop,state|";

    [Theory]
    [InlineData("time,event|1,1||-7,0", "analyze", "line 4|time|-7")]
    [InlineData("time,event,cost|5,1,2|1e-320,1,2", "cost", "line 3|too small")]
    [InlineData("time,event|1,1|NA,0", "analyze", "line 3|missing")]
    [InlineData("time,event|1,1|2,", "analyze", "line 3|event is missing")]
    [InlineData("time,event|1,1|2,2", "analyze", "line 3|--event-value")]
    [InlineData("time,censored|1,1|2,0", "analyze --event censored", "--event-value")]
    [InlineData("time,event|1,1|2,2", "analyze --event-value 3", "--event-value|1, 2")]
    [InlineData("id,time,event|7,1,1|7.0,2,0", "analyze", "line 3|line 2")]
    [InlineData("arm,time,event|a,1,1|,2,0", "analyze", "line 3|first treatment")]
    [InlineData("tme,event|1,1", "analyze", "'tme'|--time")]
    [InlineData("time,Time,event|1,1,1", "analyze", "same name")]
    [InlineData("time,event|1,5,1|2,5,0", "analyze", "line 2|3 cells")]
    [InlineData("time;event|1,234;1|7;0", "analyze", "1,234|--decimal")]
    [InlineData("time;event|1.5;1|2,5;0|3.5;1", "analyze", "line 3|decimal mark")]
    [InlineData("time,event,note|1,1,\"a|2,1,b|3,1,c\"|4,1,d", "analyze", "line 2|quotation")]
    [InlineData("time,event,note|1,1,a|2,1,\"b|3,1,c", "analyze", "line 3|quotation")]
    [InlineData("time,event|2020-01-05,1", "analyze", "--origin")]
    [InlineData("from,time,event|01/02/2020,03/04/2020,1", "analyze --origin from", "--date-order")]
    [InlineData("AVAL,CNSR,PARAMCD|1,0,OS|2,0,PFS", "analyze --where PARAMCD=DFS", "--where|OS, PFS")]
    [InlineData("time,event|1,1|57,0", "analyze --horizon 80", "--horizon|57")]
    [InlineData("time,event,stage2|1,1,a|2,1,b", "analyze --probability a=0.5,c=0.5", "--probability|'c'")]
    [InlineData("time,event,stage2|1,1,a|2,1,b", "analyze --probability a=0.7,b=0.7", "more than 1")]
    [InlineData("time,event,stage2,stage2_time|7,1,a,90", "analyze", "stage2_time|90|death")]
    [InlineData("time,event|1,1", "analyze --estimator ipcw", "--estimator|wkm")]
    [InlineData("time,event|1,1", "analyze --level 95", "--level|0.95")]
    [InlineData("time,event|1,1", "analyze --horizn 3", "--horizon")]
    [InlineData("arm,time,event|a,1,1|b,2,1", "analyze --where arm==a", "--where|not understood")]
    [InlineData("time,event|1,1|2,1", "analyze --covariates time", "--covariates|not yet known")]
    [InlineData("time\tevent\tcost|1\t1\t1.200 €|2\t1\t500 €", "cost", "line 2|--decimal")]
    [InlineData("time,event", "analyze", "no rows")]
    [InlineData("", "analyze", "empty")]
    [InlineData(Consent + "9,1,,,1,a,2", "analyze --consent-model constant", "line 4|needs the response")]
    [InlineData(Consent + "9,1,1,1,0,a,2", "analyze --consent-model constant", "line 4|without consent")]
    [InlineData(Consent + "9,1,1,3,1,a,2", "analyze --consent-model constant", "line 4|before the response")]
    [InlineData(Consent + "9,1,1,5,0,,", "analyze --consent-model logistic", "line 4|fitted at zero")]
    [InlineData(Consent + "9,1,1,1,0,,", "analyze --consent-model constant --estimator rale", "aipw")]
    [InlineData(States + "p,9,1,0,5,a|p,9,1,4,9,b", "quality --utility a=1,b=1", "line 3|patient p|overlaps")]
    [InlineData(States + "p,9,1,0,3,a|p,9,1,4,9,b", "quality --utility a=1,b=1", "line 3|gap")]
    [InlineData(States + "p,9,1,0,4,a|p,9,1,4,9,b", "quality --utility a=1", "line 3|'b'|--utility")]
    [InlineData(States + "p,9,1,0,4,a|p,8,1,4,8,b", "quality --utility a=1,b=1", "line 3|same patient")]
    [InlineData("time,event,progression_time|5,1,8", "quality", "line 2|after the death")]
    [InlineData("time,event,cost|5,1,$8|6,1,€9", "cost", "currencies")]
    [InlineData("time,event,cost|5,1,8", "cost --discount 0.03", "--time-unit")]
    [InlineData("arm,time,event,cost,x|a,5,1,8,|b,5,1,8,2", "cost --propensity --covariates x", "line 2|propensity")]
    [InlineData("arm,time,event,mark|a,0,1,1|b,2,1,", "mark-test", "line 2|zero|line 3|needs a mark")]
    [InlineData("arm,time,event,mark|a,1,1,1|a,2,1,3", "mark-test", "one group")]
    public void Bad_input_is_refused(string table, string command, string words) =>
        On(table, command).IsRefusalNaming(words.Split('|'));

    [Fact]
    public void Twenty_faults_are_listed_at_once()
    {
        var run = On("time,event" + string.Concat(Enumerable.Repeat("|-1,1", 30)));
        run.IsRefusalNaming("line 21", "10 more");
        Assert.DoesNotContain("line 22", run.Errors);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(5000)]
    public void An_identifier_is_not_taken_for_a_treatment(int rows) =>
        On("arm,time,event" + string.Concat(Enumerable.Range(0, rows).Select(row => $"|p{row},1,1")))
            .IsRefusalNaming("arm", "limit");

    [Fact]
    public void A_small_workbook_that_unpacks_to_a_huge_one_is_refused()
    {
        using var bytes = new MemoryStream();
        using (var archive = new System.IO.Compression.ZipArchive(bytes, System.IO.Compression.ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("xl/worksheets/sheet1.xml").Open())
        {
            entry.Write(new byte[40_000_000]);
        }

        On(bytes.ToArray()).IsRefusalNaming("unpacks");
    }
}
