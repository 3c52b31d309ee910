using TwoStage.IO;

namespace TwoStage.Cli;

/// <summary>Turns flags into the library's options.</summary>
internal static class Settings
{
    public static ReadOptions Reading(Arguments given) =>
        new()
        {
            Id = given.Text("id"),
            Arm = given.Text("arm"),
            Time = given.Text("time"),
            Event = given.Text("event"),
            EventValue = given.Text("event-value"),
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
            Outcome = given.Text("outcome"),
            Start = given.Text("start"),
            Stop = given.Text("stop"),
            State = given.Text("state"),
            Cost = given.Text("cost"),
            ToxicityTime = given.Text("toxicity-time"),
            ProgressionTime = given.Text("progression-time"),
            Progression = given.Text("progression"),
            Where = [.. given.Each("where").Select(item => Arguments.Pair("where", item))],
            Sheet = given.Text("sheet"),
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
            DeclaredOptions = given.List("options"),
            MissingOutcomes = given.Choice<MissingOutcomes>("missing-outcome", "path", "covariates", "refuse")
                ?? default,
            ConsentModel = given.Choice<ConsentModel>("consent-model", "none", "constant", "logistic") ?? default,
            CensoringModel = given.Choice<CensoringModel>("censoring-model", "km", "cox") ?? default,
            Inference = given.Choice<Inference>("inference", "calibrated", "sandwich") ?? default,
            Propensity = given.Has("propensity"),
            Utilities = given.Weights("utility", "TOX=0.5,TWiST=1,REL=0.5"),
            DiscountRate = given.Number("discount") ?? 0,
            TimeUnit = given.Choice<TimeUnit>("time-unit", "days", "weeks", "months", "years")
                ?? (given.Has("origin") ? TimeUnit.Days : null),
            Threads = given.Whole("threads"),
        };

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
            Bands = given.Has("bands"),
            AdjustHazardRatios = given.Has("adjust-hazard-ratios"),
            LowerIsBetter = given.Position("best", "highest", "lowest") is { } end ? end == 1 : null,
        };
    }

    public static MarkTestOptions Marks(Arguments given) =>
        new()
        {
            Weight = given.Choice<RankWeight>("weight", "log-rank", "gehan") ?? default,
            Shifts = given.Numbers("shift"),
            Level = Analysis(given).Level,
        };

    public static Scenario Scenario(Arguments given) =>
        given
            .List("set")
            .Select(item => Arguments.Pair("set", item))
            .Aggregate(TwoStage.Scenario.Parse(given.Subject), (scenario, setting) =>
                scenario.With(setting.Key, setting.Value)
            );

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
