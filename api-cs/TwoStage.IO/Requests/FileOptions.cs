using static TwoStage.IO.Commands;
using static TwoStage.IO.ValueKinds;

namespace TwoStage.IO;

/// <summary>The declarations of the columns, and of the options that say how to read a file.</summary>
internal static class FileOptions
{
    public static readonly Part<ReadOptions> Read = new(all => all.Read, (all, own) => all with { Read = own });

    private static readonly ValueKind<string> Header = Text("column");

    public static Option[] Patients { get; } =
    [
        Column("id", Files, "The patient", ColumnKind.Identifier)
            .Sets(Read, Header, o => o.Id, (o, v) => o with { Id = v }),
        Column("arm", Files, "The first treatment", ColumnKind.Label)
            .Sets(Read, Header, o => o.Arm, (o, v) => o with { Arm = v }),
        Column("time", Files, "Follow-up", ColumnKind.Number)
            .Sets(Read, Header, o => o.Time, (o, v) => o with { Time = v }),
        Column("last-seen", Files, "The end of follow-up where --time is blank", ColumnKind.Number, usual: false)
            .Sets(Read, Header, o => o.LastSeen, (o, v) => o with { LastSeen = v }),
        Column("event", Files, "Whether follow-up ended in death", ColumnKind.Label)
            .Sets(Read, Header, o => o.Event, (o, v) => o with { Event = v }),
        new Option("event-value", Files, "The values of the event column that mean a death")
            .Sets(Read, Text("a,b"), o => o.EventValue, (o, v) => o with { EventValue = v })
            .OfColumn("event"),
        new Option("competing-value", Analyze, "The values of the event column that compete with the event")
            .Sets(Read, Names("c,d"), o => o.CompetingValues, (o, v) => o with { CompetingValues = v })
            .OfColumn("event"),
        Column("outcome", Analyze, "A continuous or binary outcome, in place of survival", ColumnKind.Number)
            .Sets(Read, Header, o => o.Outcome, (o, v) => o with { Outcome = v }),
        Column("origin", Files, "Starting dates; the other times are then dates too", ColumnKind.Number, usual: false)
            .Sets(Read, Header, o => o.Origin, (o, v) => o with { Origin = v }),
        Column("start", Files, "The start of an interval", ColumnKind.Number)
            .Sets(Read, Header, o => o.Start, (o, v) => o with { Start = v }),
        Column("stop", Files, "The stop of an interval", ColumnKind.Number)
            .Sets(Read, Header, o => o.Stop, (o, v) => o with { Stop = v }),
        Column("state", Accrued, "The state in an interval", ColumnKind.Label)
            .Sets(Read, Header, o => o.State, (o, v) => o with { State = v }),
        Column("cost", Cost | Worth, "An interval's cost, or the patient's total", ColumnKind.Money)
            .Sets(Read, Header, o => o.Cost, (o, v) => o with { Cost = v }),
        Column("toxicity-time", Quality | Worth, "When toxicity ended", ColumnKind.Number)
            .Sets(Read, Header, o => o.ToxicityTime, (o, v) => o with { ToxicityTime = v }),
        Column("progression-time", Quality | Worth, "When the disease progressed", ColumnKind.Number)
            .Sets(Read, Header, o => o.ProgressionTime, (o, v) => o with { ProgressionTime = v }),
        Column("progression", Quality | Worth, "Whether it progressed", ColumnKind.Label)
            .Sets(Read, Header, o => o.Progression, (o, v) => o with { Progression = v }),
        Column("mark", Commands.MarkTest, "The lifetime total of a patient who died", ColumnKind.Money)
            .Sets(Read, Header, o => o.Mark, (o, v) => o with { Mark = v }),
        Column(
                "strata",
                Analyze,
                "Columns that stratify the log-rank test and hazard ratios",
                ColumnKind.Label,
                usual: false
            )
            .Sets(Read, Names("a,b"), o => o.Strata, (o, v) => o with { Strata = v }),
        Column(
                "subgroup",
                Analyses,
                "Repeat the analysis within its levels, and test for interaction",
                ColumnKind.Label,
                usual: false
            )
            .Sets(Read, Header, o => o.Subgroup, (o, v) => o with { Subgroup = v }),
    ];

    public static Option[] Design { get; } =
    [
        Column("stage2", Staged, "The second treatment, blank if none", ColumnKind.Label)
            .Sets(Read, Header, o => o.Stage2, (o, v) => o with { Stage2 = v }),
        Column("stage2-time", Staged, "When the second treatment was assigned", ColumnKind.Number)
            .Sets(Read, Header, o => o.Stage2Time, (o, v) => o with { Stage2Time = v }),
        Column("response", Staged, "Whether the patient responded", ColumnKind.Label)
            .Sets(Read, Header, o => o.Response, (o, v) => o with { Response = v }),
        new Option("response-value", Staged, "The values of the response column that mean a response")
            .Sets(Read, Names("a,b"), o => o.ResponseValues, (o, v) => o with { ResponseValues = v })
            .OfColumn("response"),
        Column("response-time", Staged, "When the patient responded; read with --consent-model", ColumnKind.Number)
            .Sets(Read, Header, o => o.ResponseTime, (o, v) => o with { ResponseTime = v }),
        Column("consent", Staged, "Whether the patient consented; read with --consent-model", ColumnKind.Label)
            .Sets(Read, Header, o => o.Consent, (o, v) => o with { Consent = v }),
        Column("covariates", Staged, "Columns known at entry", ColumnKind.Number, usual: false)
            .Sets(Read, Names("a,b"), o => o.Covariates, (o, v) => o with { Covariates = v }),
        Column(
                "stage2-covariates",
                Staged,
                "Columns known by the second randomization",
                ColumnKind.Number,
                usual: false
            )
            .Sets(Read, Names("c,d"), o => o.Stage2Covariates, (o, v) => o with { Stage2Covariates = v }),
        Column(
                "tailoring",
                Staged,
                "The class that decides the second-stage options, in place of a response",
                ColumnKind.Label,
                usual: false
            )
            .Sets(Read, Header, o => o.Tailoring, (o, v) => o with { Tailoring = v }),
        Column("probability-by", Staged, "Strata with their own later probabilities", ColumnKind.Label, usual: false)
            .Sets(Read, Names("a,b"), o => o.ProbabilityBy, (o, v) => o with { ProbabilityBy = v }),
        Column(
                "probability-column",
                Staged,
                "Each patient's probability of their second treatment",
                ColumnKind.Number,
                usual: false
            )
            .Sets(Read, Header, o => o.ProbabilityColumn, (o, v) => o with { ProbabilityColumn = v }),
        new Option("ignore", Staged, "Columns that the checks of the design leave alone").Sets(
            Read,
            Names("a,b"),
            o => o.Ignore,
            (o, v) => o with { Ignore = v }
        ),
        .. Enumerable.Range(3, 3).SelectMany(LaterStage),
    ];

    public static Option[] Reading { get; } =
    [
        new Option("where", Files, "Keep the matching rows; also !=, <, <=, > and >=; may be repeated").Sets(
            Read,
            Conditions,
            o => (o.Where, o.Conditions),
            (o, v) => o with { Where = v.Equal, Conditions = v.Others }
        ),
        new Option("sheet", Files, "The sheet of a workbook, or the data set of a transport file").Sets(
            Read,
            Text("name"),
            o => o.Sheet,
            (o, v) => o with { Sheet = v }
        ),
        new Option("join", Files, "A second table with a row for each patient, matched on --id, id or USUBJID").Sets(
            Read,
            Text("file"),
            o => o.Join,
            (o, v) => o with { Join = v }
        ),
        new Option("join-sheet", Files, "The sheet or data set of that table")
            .Sets(Read, Text("name"), o => o.JoinSheet, (o, v) => o with { JoinSheet = v })
            .IdleIf(all => all.Read.Join is null, "no table is joined"),
        new Option(
            "missing",
            Files,
            "The only spellings of a missing value, besides a blank [default: NA and its like]"
        ).Sets(Read, Spellings, o => o.Missing, (o, v) => o with { Missing = v }),
        new Option("delimiter", Files, "What separates the cells [default: detected]").Sets(
            Read,
            Delimiter,
            o => o.Delimiter,
            (o, v) => o with { Delimiter = v }
        ),
        new Option("encoding", Files, "The encoding of the text [default: detected]").Sets(
            Read,
            Text("name"),
            o => o.Encoding,
            (o, v) => o with { Encoding = v }
        ),
        new Option("decimal", Files, "The decimal mark, where the file leaves it open").Sets(
            Read,
            Choice<DecimalMark>(),
            o => o.DecimalMark,
            (o, v) => o with { DecimalMark = v }
        ),
        new Option("date-order", Files, "The order in dates, where the file leaves it open")
            .Sets(Read, Choice<DateOrder>(), o => o.DateOrder, (o, v) => o with { DateOrder = v })
            .IdleIf(all => all.Read is { Origin: null, Conditions: [] }, "no dates are read"),
        Column(
                "baseline",
                Files,
                "Columns for the table of baseline characteristics [default: age, sex and their like]",
                ColumnKind.Number,
                usual: false
            )
            .Sets(Read, Names("a,b"), o => o.Baseline, (o, v) => o with { Baseline = v }),
    ];

    public static IReadOnlyDictionary<string, Option> ByName { get; } =
        Patients.Concat(Design).Concat(Reading).ToDictionary(option => option.Name);

    /// <summary>The headers that some options name for a column.</summary>
    public static string[] Named(Option column, ReadOptions read) => [.. column.Written(new() { Read = read })];

    private static Option Column(string name, Commands takenBy, string help, ColumnKind holds, bool usual = true) =>
        new(name, takenBy, usual ? $"{help} [default: {name.Replace('-', '_')}]" : help)
        {
            Holds = holds,
            HasUsualName = usual,
        };

    /// <summary>The help shows the third stage's columns, which stand for those of the fourth and fifth.</summary>
    private static IEnumerable<Option> LaterStage(int number)
    {
        StageHeaders Of(Choices all, int stage) => all.Read.LaterStages.ElementAtOrDefault(stage - 3) ?? new();
        Option Later(string suffix, string help, ColumnKind holds) =>
            Column($"stage{number}{suffix}", Staged, help, holds, usual: false) with
            {
                IsHidden = number > 3,
            };
        var own = new Part<StageHeaders>(
            all => Of(all, number),
            (all, changed) =>
                Read.With(
                    all,
                    all.Read with
                    {
                        LaterStages =
                        [
                            .. Enumerable.Range(3, 3).Select(stage => stage == number ? changed : Of(all, stage)),
                        ],
                    }
                )
        );
        return
        [
            Later(
                    "",
                    "The third treatment, blank if none; likewise --stage4 and --stage5, with their flags",
                    ColumnKind.Label
                )
                .Sets(own, Header, o => o.Treatment, (o, v) => o with { Treatment = v }),
            Later("-time", "When it was assigned", ColumnKind.Number)
                .Sets(own, Header, o => o.Time, (o, v) => o with { Time = v }),
            Later("-tailoring", "The class that decides its options", ColumnKind.Label)
                .Sets(own, Header, o => o.Tailoring, (o, v) => o with { Tailoring = v }),
            Later("-probability-column", "Each patient's probability of it", ColumnKind.Number)
                .Sets(own, Header, o => o.ProbabilityColumn, (o, v) => o with { ProbabilityColumn = v }),
            Later("-covariates", "Columns known by then", ColumnKind.Number)
                .Sets(own, Names("e,f"), o => o.Covariates, (o, v) => o with { Covariates = v }),
        ];
    }
}
