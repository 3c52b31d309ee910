using System.Text.RegularExpressions;
using TwoStage.IO;

namespace TwoStage.Cli;

/// <summary>Turns flags into the library's options.</summary>
internal static partial class Settings
{
    public static ReadOptions Reading(Arguments given) =>
        new()
        {
            Id = given.Text("id"),
            Arm = given.Text("arm"),
            Time = given.Text("time"),
            Event = given.Text("event"),
            LastSeen = given.Text("last-seen"),
            EventValue = given.Text("event-value"),
            CompetingValues = given.List("competing-value"),
            Origin = given.Text("origin"),
            Stage2 = given.Text("stage2"),
            Stage2Time = given.Text("stage2-time"),
            Tailoring = given.Text("tailoring"),
            ProbabilityColumn = given.Text("probability-column"),
            Ignore = given.List("ignore"),
            ProbabilityBy = given.List("probability-by"),
            LaterStages = [.. Enumerable.Range(3, 3).Select(stage => LaterStage(given, $"stage{stage}"))],
            Response = given.Text("response"),
            ResponseValues = given.List("response-value"),
            ResponseTime = given.Text("response-time"),
            Consent = given.Text("consent"),
            Covariates = given.List("covariates"),
            Stage2Covariates = given.List("stage2-covariates"),
            Baseline = given.Has("baseline") ? given.List("baseline") : null,
            Outcome = given.Text("outcome"),
            Start = given.Text("start"),
            Stop = given.Text("stop"),
            State = given.Text("state"),
            Cost = given.Text("cost"),
            ToxicityTime = given.Text("toxicity-time"),
            ProgressionTime = given.Text("progression-time"),
            Progression = given.Text("progression"),
            Where =
            [
                .. given
                    .Each("where")
                    .Where(item => Condition(item) is null)
                    .Select(item => Arguments.Pair("where", item)),
            ],
            Conditions = [.. given.Each("where").Select(Condition).OfType<RowCondition>()],
            Strata = given.List("strata"),
            Subgroup = given.Text("subgroup"),
            Sheet = given.Text("sheet"),
            Missing = given.Has("missing") ? [.. given.Each("missing").SelectMany(list => list.Split(','))] : null,
            Join = given.Text("join"),
            JoinSheet = given.Text("join-sheet"),
            Delimiter = given.Text("delimiter") switch
            {
                null => null,
                "tab" or "\\t" => '\t',
                [var single and not ('"' or '\r' or '\n' or '\0')]
                    when char.IsAscii(single) && !char.IsLetterOrDigit(single) => single,
                var other => throw new UsageException(
                    "delimiter",
                    other,
                    "give one punctuation mark, or the word tab."
                ),
            },
            Encoding = given.Text("encoding"),
            DecimalMark = given.Choice<DecimalMark>("decimal", "point", "comma"),
            DateOrder = given.Choice<DateOrder>("date-order", "day-first", "month-first"),
            Fingerprint = given.Has("report"),
        };

    public static TrialOptions Trial(Arguments given, Endpoint? endpoint) =>
        new()
        {
            Endpoint = endpoint,
            Probabilities = given.List("probability") switch
            {
                [] or ["estimated"] => Probabilities.Estimated,
                ["equal"] => Probabilities.Equal,
                _ => Probabilities.Known(
                    given.Weights("probability", "high=0.67,low=0.33; or say estimated or equal")!
                ),
            },
            Compare = given.Choice<Comparison>("compare", "regimes", "arms", "stage2") ?? default,
            DeclaredOptions = given.List("options"),
            MissingOutcomes = given.Choice<MissingOutcomes>("missing-outcome", "path", "covariates", "refuse")
                ?? default,
            ConsentModel = given.Choice<ConsentModel>("consent-model", "none", "constant", "logistic") ?? default,
            CensoringModel = given.Choice<CensoringModel>("censoring-model", "km", "cox") ?? default,
            Inference = given.Choice<Inference>("inference", "calibrated", "sandwich") ?? default,
            Propensity = given.Has("propensity"),
            Utilities = given.Weights("utility", "TOX=0.5,TWiST=1,REL=0.5"),
            DiscountRate = given.Number("discount") ?? 0,
            TimeUnit = Unit(given),
            Threads = given.Whole("threads"),
        };

    public static ReportOptions Report(Arguments given)
    {
        var labels = new Dictionary<string, string>();
        foreach (var item in given.Each("label").SelectMany(list => BeforeLabel().Split(list)))
        {
            if (Arguments.Pair("label", item) is var (code, name) && (name.Length == 0 || !labels.TryAdd(code, name)))
            {
                throw new UsageException(
                    "label",
                    item,
                    "give each code once, with its name, as in --label \"1=High dose\". For the same code in two stages, write arm:1 and stage2:1."
                );
            }
        }

        return new()
        {
            Labels = labels,
            TimeUnit = Unit(given),
            Baseline = given.Has("baseline"),
        };
    }

    public static AnalysisOptions Analysis(Arguments given)
    {
        var (defaults, loess) = (
            new AnalysisOptions(),
            given.Number("span") is { } span ? Estimator.LoessWithSpan(span) : null
        );
        return new()
        {
            Estimators =
            [
                .. given
                    .List("estimator")
                    .Select(Estimator.Parse)
                    .Distinct()
                    .Select(estimator => estimator.Name == loess?.Name ? loess : estimator),
            ],
            Times = given.Numbers("times"),
            Horizon = given.Number("horizon"),
            Quantiles = given.Numbers("quantiles"),
            Level = given.Number("level") ?? defaults.Level,
            Interval = given.Choice<IntervalScale>("interval", "plain", "log", "log-log") ?? defaults.Interval,
            Bootstrap = given.Whole("bootstrap") ?? 0,
            RandomizationTest = given.Whole("randomization-test") ?? 0,
            Seed = given.Whole("seed") ?? defaults.Seed,
            Reference = given.Text("reference"),
            Ties = given.Choice<Ties>("ties", "breslow", "efron") ?? default,
            Bands = given.Has("bands"),
            AdjustHazardRatios = given.Has("adjust-hazard-ratios"),
            LowerIsBetter = given.Position("best", "highest", "lowest") is { } end ? end == 1 : null,
        };
    }

    /// <summary>A bare number is on the mean, unless the outcome is survival, where it could as well be on two other scales.</summary>
    public static Margin? Margin(Arguments given, Endpoint endpoint) =>
        given.Text("margin") is not { } text ? null
        : !text.Contains('=') && endpoint != Endpoint.Survival ? TwoStage.Margin.OfMean(given.Number("margin")!.Value)
        : (text.Contains('=') ? given.Weights("margin", "hazard-ratio=1.3")!.ToArray() : []) switch
        {
            [("mean" or "restricted-mean", var size)] => TwoStage.Margin.OfMean(size),
            [("survival", var size)] => TwoStage.Margin.OfSurvival(size),
            [("ratio", var size)] => TwoStage.Margin.OfRatio(size),
            [("odds-ratio", var size)] => TwoStage.Margin.OfOddsRatio(size),
            [("hazard-ratio", var size)] => TwoStage.Margin.OfHazardRatio(size),
            _ => throw new UsageException(
                "margin",
                text,
                "say what the one margin is on, as in hazard-ratio=1.3, survival=0.1, mean=30, ratio=0.9 or odds-ratio=0.7."
            ),
        };

    public static CostEffectivenessOptions CostEffectiveness(Arguments given)
    {
        var common = Analysis(given);
        return new()
        {
            Willingness = given.Numbers("willingness") ?? [],
            Estimator =
                common.Estimators!.Count > 1
                    ? throw new UsageException("estimator", "", "cost and effect come from one estimator. Give one.")
                    : common.Estimators.SingleOrDefault(),
            Horizon = common.Horizon,
            Level = common.Level,
            Reference = common.Reference,
        };
    }

    public static MarkTestOptions Marks(Arguments given) =>
        new()
        {
            Weight = given.Choice<RankWeight>("weight", "log-rank", "gehan") ?? default,
            Shifts = given.Numbers("shift"),
            Level = Analysis(given).Level,
        };

    public static Scenario Scenario(Arguments given, Terminal terminal) =>
        !PlanSettings.NamesPlan(given.Subject)
            ? given
                .List("set")
                .Select(item => Arguments.Pair("set", item))
                .Aggregate(TwoStage.Scenario.Parse(given.Subject), (scenario, setting) =>
                    scenario.With(setting.Key, setting.Value)
                )
        : PlanSettings.Plans(given, terminal) is [var plan] ? plan.ToScenario()
        : throw new UsageException("set", "", "a list of values is for the power command. Give one value here.");

    public static StudyOptions Study(Arguments given)
    {
        var defaults = new StudyOptions();
        return new()
        {
            Patients = given.Whole("n") ?? defaults.Patients,
            Replicates = given.Whole("replicates") ?? defaults.Replicates,
            Analysis = Analysis(given),
            Trial = Trial(given, null),
        };
    }

    private static TimeUnit? Unit(Arguments given) =>
        given.Choice<TimeUnit>("time-unit", "days", "weeks", "months", "years");

    /// <summary>A name may hold commas, so only one that another code and its equals sign follow ends it.</summary>
    [GeneratedRegex(@",(?=[^,=(]*[^,=(<>\s]=)")]
    private static partial Regex BeforeLabel();

    /// <summary>A comparison whose sign comes before any equals sign; null for COLUMN=VALUE.</summary>
    private static RowCondition? Condition(string item)
    {
        (string Sign, Relation Relation)[] signs =
        [
            ("!=", Relation.NotEqual),
            ("<=", Relation.AtMost),
            (">=", Relation.AtLeast),
            ("<", Relation.Less),
            (">", Relation.Greater),
        ];
        var head = item.IndexOf('=', StringComparison.Ordinal) is >= 0 and var equals ? item[..(equals + 1)] : item;
        return signs
            .Where(one =>
                head.Contains('=')
                    ? head.EndsWith(one.Sign, StringComparison.Ordinal)
                    : head.Contains(one.Sign, StringComparison.Ordinal)
            )
            .Select(one => (one.Relation, Parts: item.Split(one.Sign, 2, StringSplitOptions.TrimEntries)))
            .Select(one => new RowCondition(one.Parts[0], one.Relation, one.Parts[1]))
            .FirstOrDefault();
    }

    private static StageHeaders LaterStage(Arguments given, string flag) =>
        new()
        {
            Treatment = given.Text(flag),
            Time = given.Text($"{flag}-time"),
            Tailoring = given.Text($"{flag}-tailoring"),
            ProbabilityColumn = given.Text($"{flag}-probability-column"),
            Covariates = given.List($"{flag}-covariates"),
        };
}
