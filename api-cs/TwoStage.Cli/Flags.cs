namespace TwoStage.Cli;

/// <summary>A flag. One with no name for a value is a switch.</summary>
internal sealed record Flag(string Name, string? Value, string Help, bool Repeats = false, bool Hidden = false);

/// <summary>Flags that a command's help shows under one heading.</summary>
internal sealed record FlagGroup(string Title, Flag[] Flags);

/// <summary>Every flag, in the groups that commands share. The names are a promise to users.</summary>
internal static class Flags
{
    public static readonly Flag[] Patients =
    [
        Column("id", "The patient"),
        Column("arm", "The first treatment"),
        Column("time", "Follow-up"),
        new("last-seen", "column", "The end of follow-up where --time is blank"),
        Column("event", "Whether follow-up ended in death"),
        new("event-value", "a,b", "The values of the event column that mean a death"),
        new("origin", "column", "Starting dates; the other times are then dates too"),
        Column("start", "The start of an interval"),
        Column("stop", "The stop of an interval"),
    ];

    public static readonly Flag[] SecondStage =
    [
        Column("stage2", "The second treatment, blank if none"),
        Column("stage2-time", "When the second treatment was assigned"),
        Column("response", "Whether the patient responded"),
        new("response-value", "a,b", "The values of the response column that mean a response", Repeats: true),
        Column("response-time", "When the patient responded; read with --consent-model"),
        Column("consent", "Whether the patient consented; read with --consent-model"),
        new("covariates", "a,b", "Columns known at entry", Repeats: true),
        new("stage2-covariates", "c,d", "Columns known by the second randomization", Repeats: true),
        new("tailoring", "column", "The class that decides the second-stage options, in place of a response"),
        new("probability-by", "a,b", "Strata with their own later probabilities", Repeats: true),
        new("probability-column", "column", "Each patient's probability of their second treatment"),
        new("ignore", "a,b", "Columns that the checks of the design leave alone", Repeats: true),
        .. Enumerable.Range(3, 3).SelectMany(LaterStage),
    ];

    public static readonly Flag[] Protocol =
    [
        new("compare", "regimes|arms|stage2", "Whole sequences, or one randomization's own effect [default: regimes]"),
        new("reference", "label", "The group that the others are set against [default: all pairs]"),
        new(
            "margin",
            "MEASURE=M",
            "Test non-inferiority to the reference: mean, survival, ratio, odds-ratio or hazard-ratio"
        ),
        new("subgroup", "column", "Repeat the analysis within its levels, and test for interaction"),
    ];

    public static readonly Flag MissingOutcome = new(
        "missing-outcome",
        "path|covariates|refuse",
        "Who stands in for a patient without an outcome [default: path]"
    );

    public static readonly Flag Propensity = new(
        "propensity",
        null,
        "Adjust for confounding of the first treatment by the covariates"
    );

    public static readonly Flag[] Survival =
    [
        Propensity,
        MissingOutcome,
        new("outcome", "column", "A continuous or binary outcome, in place of survival"),
        new("competing-value", "c,d", "The values of the event column that compete with the event", Repeats: true),
        new("strata", "a,b", "Columns that stratify the log-rank test and hazard ratios", Repeats: true),
        new("ties", "breslow|efron", "How hazard ratios take tied deaths [default: breslow]"),
        new("adjust-hazard-ratios", null, "Adjust the hazard ratios for the entry covariates"),
    ];

    public static readonly Flag[] Histories =
    [
        Column("state", "The state in an interval"),
        new("discount", "rate", "The yearly discount rate, as in 0.03"),
    ];

    public static readonly Flag[] Quality =
    [
        Column("toxicity-time", "When toxicity ended"),
        Column("progression-time", "When the disease progressed"),
        Column("progression", "Whether it progressed"),
        new("utility", "STATE=U,...", "The weight of each state [default: TOX=0.5,TWiST=1,REL=0.5]", Repeats: true),
    ];

    public static readonly Flag[] Cost = [Column("cost", "An interval's cost, or the patient's total")];

    public static readonly Flag Willingness = new(
        "willingness",
        "k,...",
        "What one unit of effect is worth: a year, with --time-unit [default: a few round amounts]",
        Repeats: true
    );

    public static readonly Flag[] Bias =
    [
        new("censoring-model", "km|cox", "Whether censoring depends on the state and covariates [default: km]"),
        Propensity,
    ];

    public static readonly Flag Level = new("level", "level", "The confidence level [default: 0.95]");

    public static readonly Flag Seed = new("seed", "number", "The seed of everything random [default: 1]");

    public static readonly Flag[] Marks =
    [
        Column("mark", "The lifetime total of a patient who died"),
        new("weight", "log-rank|gehan", "The weight of each death [default: log-rank]"),
        new(
            "shift",
            "s,...",
            "A known log time shift for each group after the first, which selects phi",
            Repeats: true
        ),
        Level,
    ];

    public static readonly Flag[] Estimation =
    [
        new(
            "times",
            "t,...",
            "Survival times, or thresholds of an accrued amount [default: a few round ones]",
            Repeats: true
        ),
        new("horizon", "L", "The time at which means are cut [default: the end of common follow-up]"),
        new("quantiles", "p,...", "The probabilities of quantiles [default: 0.5, or none in a study]", Repeats: true),
        new(
            "probability",
            "estimated|equal|LABEL=P,...",
            "The later randomizations' probabilities [default: estimated]",
            Repeats: true
        ),
        new("options", "a,b", "The later treatments that were on offer [default: those seen]", Repeats: true),
        new("consent-model", "constant|logistic", "Estimate the outcome had everyone consented"),
        Level,
        new(
            "inference",
            "calibrated|sandwich",
            "Allow for the trial's size, or use large-sample theory [default: calibrated]"
        ),
        new("interval", "plain|log|log-log", "The scale of intervals for probabilities [default: log-log]"),
        new("span", "share", "The span of loess [default: 0.75]"),
        new("bands", null, "Give simultaneous bands"),
        new("best", "highest|lowest", "Which end is best [default: lowest for cost, else highest]"),
        Seed,
    ];

    public static readonly Flag[] Extras =
    [
        new("bootstrap", "B", "Take intervals from this many resamples"),
        new("randomization-test", "B", "Add exact p-values, from drawing the assignments again this many times"),
        new("curves", null, "Add every step of every curve to JSON or CSV"),
    ];

    public static readonly Flag[] Reading =
    [
        new(
            "where",
            "COLUMN=VALUE",
            "Keep the matching rows; also !=, <, <=, > and >=; may be repeated",
            Repeats: true
        ),
        new("sheet", "name", "The sheet of a workbook, or the data set of a transport file"),
        new("join", "file", "A second table with a row for each patient, matched on --id, id or USUBJID"),
        new("join-sheet", "name", "The sheet or data set of that table"),
        new(
            "missing",
            "a,b",
            "The only spellings of a missing value, besides a blank [default: NA and its like]",
            Repeats: true
        ),
        new("delimiter", "character|tab", "What separates the cells [default: detected]"),
        new("encoding", "name", "The encoding of the text [default: detected]"),
        new("decimal", "point|comma", "The decimal mark, where the file leaves it open"),
        new("date-order", "day-first|month-first", "The order in dates, where the file leaves it open"),
    ];

    public static readonly Flag[] Sample =
    [
        new("n", "patients", "The size of a trial, or of each group in huang-lovato [default: 400]"),
        new("set", "NAME=VALUE", "A setting of the scenario, or a value of the plan; may be repeated", Repeats: true),
    ];

    public static readonly Flag[] Aims =
    [
        new("aim", "aim", "all-equal, arms, stage2, best, or two groups as in A/x,B/y [default: all-equal]"),
        new(
            "test",
            "log-rank|survival|restricted-mean|mean",
            "What the groups are compared by [default: log-rank, or mean]"
        ),
        new("margin", "M", "With --aim best: how much worse a regime must be for the trial to rule it out"),
        new("power", "power", "Find the size for this power [default: 0.8]"),
        new("n", "patients", "Find the power at this size"),
        new("replicates", "count", "Simulated trials of each size; 0 for the formula alone [default: 2000]"),
        new(
            "set",
            "NAME=VALUE,...",
            "Change a value of the plan; several give a table; may be repeated",
            Repeats: true
        ),
    ];

    public static readonly Flag Replicates = new(
        "replicates",
        "count",
        "The number of simulated trials [default: 1000]"
    );

    public static readonly Flag Threads = new(
        "threads",
        "count",
        "The most threads to use; it changes no result [default: all cores]"
    );

    public static readonly Flag Out = new("out", "file", "Write there instead of to standard output");

    public static readonly Flag[] Naming =
    [
        new(
            "label",
            "CODE=NAME",
            "The name to show for a treatment or regime, as in \"1=High dose\" or \"stage2:1=maintenance\"; may be repeated",
            Repeats: true
        ),
        new("time-unit", "days|weeks|months|years", "The unit of the times; dates are turned into it"),
    ];

    public static readonly Flag Baseline = new(
        "baseline",
        "a,b",
        "Columns for the table of baseline characteristics [default: age, sex and their like]",
        Repeats: true
    );

    public static readonly Flag[] Output =
    [
        new("format", "table|json|csv", "The form of the results [default: table, or as the name of --out ends]"),
        Out,
        new("report", "file", "Also write a report: a page if the name ends in .html, or a Word document if in .docx"),
        new("figures", "folder", "Also save each figure as an SVG file"),
        Threads,
    ];

    /// <summary>The flag of a command's own estimators.</summary>
    public static Flag Estimators(IEnumerable<Estimator> offered, string usual) =>
        new("estimator", "a,b", $"From {string.Join(", ", offered)} [default: {usual}]", Repeats: true);

    /// <summary>Those of some flags that have the given names.</summary>
    public static IEnumerable<Flag> Only(IEnumerable<Flag> flags, params string[] names) =>
        flags.Where(flag => names.Contains(flag.Name));

    /// <summary>The help shows the third stage's flags, which stand for those of the fourth and fifth.</summary>
    private static IEnumerable<Flag> LaterStage(int stage) =>
        new Flag[]
        {
            new(
                $"stage{stage}",
                "column",
                "The third treatment, blank if none; likewise --stage4 and --stage5, with their flags"
            ),
            new($"stage{stage}-time", "column", "When it was assigned"),
            new($"stage{stage}-tailoring", "column", "The class that decides its options"),
            new($"stage{stage}-probability-column", "column", "Each patient's probability of it"),
            new($"stage{stage}-covariates", "e,f", "Columns known by then", Repeats: true),
        }.Select(flag => flag with { Hidden = stage > 3 });

    private static Flag Column(string name, string holds) =>
        new(name, "column", $"{holds} [default: {name.Replace('-', '_')}]");
}
