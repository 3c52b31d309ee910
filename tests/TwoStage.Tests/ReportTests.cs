using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Word = DocumentFormat.OpenXml.Wordprocessing;

namespace TwoStage.Tests;

/// <summary>What a report says is true of the analysis that ran, and fit to be printed.</summary>
public partial class ReportTests
{
    private const string Coded = "X,R,Z,U,delta|0,1,0,5,1|0,1,1,7,1|0,0,0,2,1|1,1,0,9,1|1,1,1,8,0|1,0,0,3,1";

    public static TheoryData<string> Commands() =>
        [
            "analyze TRIAL --covariates age --subgroup age_group --consent-model logistic --bands",
            "analyze TRIAL --compare stage2 --reference observe --margin hazard-ratio=1.3",
            "analyze TRIAL --outcome event --covariates age --propensity",
            "quality TRIAL",
            "cost COSTS",
            "cost-effectiveness COSTS --willingness 100",
            "mark-test TRIAL",
            "power PLAN --n 200 --replicates 10",
            "study PLAN --n 200 --replicates 10",
        ];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_shows_names_and_units_within_100_columns(string command)
    {
        var name = string.Join(' ', Enumerable.Repeat("Long name", 12));
        var (run, page) = Reported(
            command,
            "--label",
            $"intensive={name}, in two clauses,standard=Usual care,maintain=Upkeep",
            "--time-unit",
            "days"
        );
        Assert.StartsWith("Findings\n", run.Output);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        var said = page[..page.IndexOf("To repeat this run", StringComparison.Ordinal)];
        Assert.Contains(command.Contains("stage2") ? "Upkeep" : "Usual care", said);
        Assert.DoesNotMatch(@"intensive|standard/|\bgates?\b|NaN", said);
        Assert.Equal(!command.Contains("--outcome"), said.Contains("days"));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_writes_a_valid_word_document_with_the_tables_and_figures_of_its_page(string command)
    {
        using var folder = new Folder();
        Assert.Equal(0, Call([.. Words(command), "--report", folder["r.docx"]]).Status);
        Assert.Equal(0, Call([.. Words(command), "--report", folder["r.html"]]).Status);
        using var document = WordprocessingDocument.Open(folder["r.docx"], isEditable: false);
        var (body, page) = (document.MainDocumentPart!.Document!.Body!, File.ReadAllText(folder["r.html"]));
        Assert.Empty(
            new OpenXmlValidator(FileFormatVersions.Office2016)
                .Validate(document)
                .Select(fault => fault.Description)
                .Distinct()
        );
        Assert.Equal(page.Split("<table>").Length - 1, body.Elements<Word.Table>().Count());
        Assert.Equal(page.Split("<figure>").Length - 1, body.Descendants<Word.Drawing>().Count());
    }

    [Fact]
    public void The_first_sentence_and_table_give_the_numbers_of_the_json()
    {
        string[] command = Words("analyze TRIAL --compare arms --reference standard --horizon 1000 --time-unit days");
        var row = Call([.. command, "--format", "json"])
            .Rows("contrasts")
            .Single(own => (string?)own["estimand"] == "restricted-mean" && (string?)own["measure"] == "difference");
        string Whole(string field) => ((double)row[field]!).ToString("F0", CultureInfo.InvariantCulture);
        var text = Spaces().Replace(Call(command).Output, " ");
        Assert.Contains(
            $"a difference of {Whole("estimate")} days (95% CI {Whole("lower")} to {Whole("upper")};",
            text
        );
        Assert.Contains($"Difference {Whole("estimate")} {Whole("lower")} to {Whole("upper")} ", text);
    }

    [Fact]
    public void A_code_of_two_stages_is_named_in_each_and_stays_in_json()
    {
        var run = On(Coded, "analyze --label arm:0=Standard,arm:1=Intensive,stage2:0=maintenance,0/1=Usual,7=Nothing");
        Assert.Equal(
            [
                ("0/0", "Standard, then maintenance"),
                ("0/1", "Usual"),
                ("1/0", "Intensive, then maintenance"),
                ("1/1", "Intensive, then 1"),
            ],
            run.Rows("labels").Select(row => ((string)row["group"]!, (string)row["name"]!))
        );
        Assert.Contains("code '7'", run.Errors);
        Assert.DoesNotContain("label-ambiguous", run.Errors);
        Assert.Contains("label-ambiguous", On(Coded, "analyze --label 1=Intensive").Errors);
    }

    [Fact]
    public void Baseline_characteristics_are_those_worked_by_hand()
    {
        var rows = On(
                "arm,time,event,age,sex|a,1,1,10,f|a,2,1,20,f|a,3,1,40,m|a,4,1,,|b,1,1,5,m",
                "analyze --baseline age,sex"
            )
            .Rows("baseline")
            .ToList();
        Assert.Equal(
            [3, 1, 15, 20, 30],
            "patients missing lower_quartile median upper_quartile".Split(' ').Select(field => (double)rows[0][field]!)
        );
        Assert.Equal(Math.Sqrt(700.0 / 3), (double)rows[0]["sd"]!, 9);
        Assert.Null(rows[1]["sd"]);
        Assert.Equal([2, 0, 1, 1], rows.Skip(2).Select(row => (int)row["patients"]!));
    }

    [Fact]
    public void The_flow_diagram_tells_responders_who_were_not_randomized_from_non_responders()
    {
        var refusers = File.ReadLines(ExampleTrial)
            .Select(line => line.Split(','))
            .Count(row => row is [_, "intensive", _, _, "1", _, _, "", ..]);
        var flow = XElement.Parse(TrialReader.Read(ExampleTrial).Analyze().Figures()[0].Svg).Value;
        Assert.Contains($"Respondersn = {refusers}", flow);
        Assert.Contains("Non-respondersn = ", flow);
    }

    [Fact]
    public void Numbers_at_risk_stand_under_their_ticks()
    {
        var curves = TrialReader
            .Read(ExampleTrial, options: new() { Compare = Comparison.Arms })
            .Analyze()
            .Figures()
            .Single(figure => figure.Name == "curves");
        var texts = XElement
            .Parse(curves.Svg)
            .Descendants()
            .Where(text => text.Name.LocalName == "text")
            .ToLookup(text => ((string)text.Attribute("transform")!).Split(',')[0], text => text.Value);
        var rows = File.ReadLines(ExampleTrial).Skip(1).Select(line => line.Split(',')).ToList();
        string AtRisk(string arm) =>
            rows.Count(row => row[1] == arm && int.Parse(row[2], CultureInfo.InvariantCulture) >= 500)
                .ToString(CultureInfo.InvariantCulture);
        Assert.Equal(
            new[] { "500", AtRisk("intensive"), AtRisk("standard") }.Order(),
            texts.Single(column => column.Contains("500")).Order()
        );
    }

    [Theory]
    [InlineData(
        "analyze TRIAL --compare arms",
        "the Kaplan-Meier method [1]|Mantel and Haenszel",
        "weighted|Adjusted p-values|Miyahara"
    )]
    [InlineData(
        "analyze TRIAL --consent-model logistic --response-time=",
        "observed share within each arm and class",
        "logistic regression"
    )]
    [InlineData(
        "analyze TRIAL --consent-model logistic --covariates age",
        "regression on the time of response and age|adjusted for age",
        "intention to treat"
    )]
    [InlineData(
        "analyze TRIAL --covariates age --estimator wkm --inference sandwich",
        "Miyahara|no allowance for the size",
        "were adjusted for|Satterthwaite"
    )]
    [InlineData("analyze TRIAL --outcome age", "Lunceford", "Censoring|log-rank|log-log")]
    [InlineData(
        "quality TRIAL --utility TOX=0.3,TWiST=1,REL=0.6 --discount 0.03 --time-unit days",
        "0.3 for TOX|3% a year|Zhao H, Tian L",
        "log-rank"
    )]
    public void The_methods_describe_what_was_fitted_and_nothing_else(string command, string present, string absent)
    {
        var page = Reported(command).Page;
        var methods = page[
            page.IndexOf("Statistical methods", StringComparison.Ordinal)..page.IndexOf(
                "How the data were",
                StringComparison.Ordinal
            )
        ];
        Assert.All(present.Split('|'), words => Assert.Contains(words, methods));
        Assert.All(absent.Split('|'), words => Assert.DoesNotContain(words, methods));
    }

    [Theory]
    [InlineData(
        "analyze TRIAL --covariates age",
        "The hazard ratio, without covariates, was|were not adjusted for covariates"
    )]
    [InlineData(
        "analyze TRIAL --covariates age --horizon 100",
        "efficient stops at the horizon, at time 100, before the 0.5 quantile"
    )]
    [InlineData("analyze TRIAL --estimator naive", "they left out the weights")]
    [InlineData(
        "analyze TRIAL --compare arms --reference standard --margin survival=0.1 --times 100,200",
        "at 100 and the difference in survival at 200."
    )]
    [InlineData("analyze TRIAL --outcome event --compare stage2 --strata age_group", "other tests are not stratified")]
    [InlineData(
        "analyze TRIAL --outcome event --label event=death",
        "chance of death|The outcome was death, and its mean is"
    )]
    [InlineData(
        "analyze TRIAL --outcome mark --compare stage2 --label arm:standard=Usual",
        "First had Usual|patients in the whole trial"
    )]
    [InlineData("analyze TRIAL --outcome mark --compare arms --label stage2:observe=Watching", "Then had Watching")]
    [InlineData(
        "analyze TRIAL --compare arms --subgroup age_group --times 3 --label standard=Usual",
        "Usual in subgroup"
    )]
    public void A_report_says_what_a_reader_could_otherwise_mistake(string command, string phrases) =>
        Assert.All(phrases.Split('|'), phrase =>
            Assert.Contains(phrase, Spaces().Replace(Reported(command).Page, " "))
        );

    [Theory]
    [InlineData("prognostic --n 200 --set effect=0 --estimator wkm", "The tests held their size")]
    [InlineData("prognostic --n 30 --set effect=0 --estimator wkm --inference sandwich", "did not hold")]
    [InlineData("prognostic --n 200 --set effect=1 --estimator wkm", "had a power of")]
    public void A_study_says_whether_the_tests_hold_their_size(string study, string words) =>
        Assert.Contains(words, Spaces().Replace(Call(Words($"study {study} --replicates 400")).Output, " "));

    [Theory]
    [InlineData("analyze TRIAL --out x.docx", "--report")]
    [InlineData("analyze TRIAL --format json --out x.PDF", ".json")]
    [InlineData("analyze TRIAL --report x.pdf", ".docx")]
    [InlineData("simulate prognostic --out x.xlsx", ".csv")]
    public void An_extension_that_cannot_be_honoured_is_refused(string command, string remedy) =>
        Call(Words(command)).IsRefusalNaming("cannot be written", remedy);

    [Theory]
    [InlineData("analyze", "efficient", "zhao-tian")]
    [InlineData("cost", "zhao-tian", "wkm")]
    public void Help_lists_only_its_own_estimators_within_100_columns(string command, string own, string other)
    {
        var help = Call(command, "--help").Output;
        Assert.Contains(own, help);
        Assert.DoesNotContain(other, help);
        Assert.All(help.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    private static string[] Words(string command) =>
        [
            .. command
                .Split(' ')
                .SelectMany(word =>
                    word.EndsWith('=')
                        ? [word[..^1], ""]
                        : new[]
                        {
                            word switch
                            {
                                "TRIAL" => ExampleTrial,
                                "COSTS" => ExampleCosts,
                                "PLAN" => InRepository("examples/plans/responders.yaml"),
                                _ => word,
                            },
                        }
                ),
        ];

    private static (Run Run, string Page) Reported(string command, params string[] more)
    {
        using var folder = new Folder();
        var run = Call([.. Words(command), .. more, "--report", folder["r.html"]]);
        Assert.True(run.Status == 0, run.Errors);
        return (run, WebUtility.HtmlDecode(Tags().Replace(File.ReadAllText(folder["r.html"]), " ")));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();
}
