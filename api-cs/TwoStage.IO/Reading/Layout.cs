using static TwoStage.IO.ColumnKind;

namespace TwoStage.IO;

/// <summary>The columns that an analysis reads, by the flag that names each.</summary>
internal sealed class Layout
{
    private static readonly string[] UsualHeaders =
    [
        "id",
        "arm",
        "time",
        "event",
        "stage2",
        "stage2time",
        "response",
        "outcome",
        "start",
        "stop",
        "state",
        "cost",
        "mark",
        "usubjid",
        "aval",
        "cnsr",
        "x",
        "r",
        "z",
        "u",
        "delta",
    ];

    private static readonly Dictionary<string, string> DtrNames = new()
    {
        ["arm"] = "X",
        ["time"] = "U",
        ["event"] = "delta",
        ["stage2"] = "Z",
        ["stage2-time"] = "TR",
        ["response"] = "R",
    };
    private static readonly Dictionary<string, string> AdtteNames = new()
    {
        ["id"] = "USUBJID",
        ["arm"] = "TRTP",
        ["time"] = "AVAL",
        ["event"] = "CNSR",
    };
    private readonly Dictionary<string, Column> byField = [];
    private readonly Dictionary<string, string> usual;
    private readonly HashSet<string> setAside = [];
    private readonly bool mergesResponses;

    public Layout(string[] headers, ReadOptions read, TrialOptions trial)
    {
        (Header, mergesResponses) = (new Header(headers), read.ResponseValues.Count > 0);
        var plain = Header.Has("time") && Header.Has("event");
        IsDtr = !plain && Header.Has("R") && Header.Has("Z") && Header.Has("U") && Header.Has("delta");
        usual =
            IsDtr ? DtrNames
            : !plain && Header.Has("AVAL") && Header.Has("CNSR") ? AdtteNames
            : [];
        var measured =
            read.Outcome is { Length: > 0 }
            || (read.Time is null && usual.Count == 0 && !Header.Has("time") && Header.Has("outcome"));
        Endpoint = trial.Endpoint
            ?? (
                trial.CostEffectiveness ? Endpoint.Cost
                : measured && read.Mark is null ? Endpoint.Outcome
                : Endpoint.Survival
            );
        var accrued = Endpoint is Endpoint.Quality or Endpoint.Cost;
        var milestones = Endpoint == Endpoint.Quality && (read.ToxicityTime ?? read.ProgressionTime) is not null;
        HasHistories =
            accrued
            && !milestones
            && read.Start is not ""
            && ((read.Start ?? read.Stop ?? read.State) is not null || Header.Has("start") || Header.Has("stop"));

        Take("id", read.Id, Identifier, required: HasHistories);
        Take("arm", read.Arm, Label, required: read.Mark is not null);
        if (Endpoint == Endpoint.Outcome)
        {
            Take("outcome", read.Outcome, Number, required: true);
        }
        else
        {
            Take("time", read.Time, Number, required: !HasHistories);
            Take("event", read.Event, Label, required: true);
            Take("origin", read.Origin ?? "", Number);
        }

        if (read.Mark is null)
        {
            TakeSecondStage(read, trial.ConsentModel != ConsentModel.None);
            TakeLaterStages(read.LaterStages);
        }
        else
        {
            Take("mark", read.Mark, Money, required: true);
        }

        if (accrued)
        {
            TakeAccrual(read, trial.CostEffectiveness);
        }

        Covariates = TakeEach("covariates", read.Covariates, Number);
        setAside.UnionWith(read.Ignore.Select(Spelling.Key));
        Header.Faults.AddRange(
            read.Ignore.Where(name => !Header.Has(name))
                .Select(name => new Fault("ignore", name, "there is no such column. Check its name."))
        );
        ProbabilityStrata = TakeEach("probability-by", read.ProbabilityBy, Label);
        Strata = TakeEach("strata", read.Strata, Label);
        Take("subgroup", read.Subgroup ?? "", Label);
        StageCovariates =
        [
            .. read
                .LaterStages.Select(stage => stage.Covariates)
                .Prepend(read.Stage2Covariates)
                .Select((names, index) => TakeEach($"stage{index + 2}-covariates", names, Number)),
        ];
        string[] afterEntry =
            trial.Compare == Comparison.Stage2 ? [] : ["stage2-time", "response", "response-time", "consent"];
        RefuseFromTheFuture([.. Covariates, .. Strata, .. new[] { this["subgroup"] }.OfType<Column>()], 2, afterEntry);
        RefuseFromTheFuture(ProbabilityStrata, 2, []);
        foreach (var (index, covariates) in StageCovariates.Index())
        {
            RefuseFromTheFuture(covariates, index + 2, []);
            RefuseFromTheFuture(this[StageFlag(index + 2, "tailoring")] is { } classes ? [classes] : [], index + 2, []);
        }

        Take("parameter", Header.Has("PARAMCD") ? "PARAMCD" : "", Label);
    }

    public Header Header { get; }

    public Endpoint Endpoint { get; }

    /// <summary>The layout of R's DTR package, in which Z and TR are filler where R is 0.</summary>
    public bool IsDtr { get; }

    /// <summary>Whether there is a row for each interval rather than for each patient.</summary>
    public bool HasHistories { get; }

    public Column[] Covariates { get; }

    /// <summary>The covariates of each stage from the second.</summary>
    public Column[][] StageCovariates { get; }

    /// <summary>The columns whose combinations have their own later probabilities.</summary>
    public Column[] ProbabilityStrata { get; }

    /// <summary>The columns whose combinations have their own risk sets.</summary>
    public Column[] Strata { get; }

    /// <summary>
    /// The columns for the checks of the design: those that are neither used nor set aside, those that only divide
    /// the patients, and a response whose codes are merged.
    /// </summary>
    public IEnumerable<(string Name, int Index)> Others =>
        this["mark"] is not null
            ? []
            : Header
                .Spare.Concat(
                    Header
                        .Columns.Where(column => column.Field is "strata" or "subgroup")
                        .Select(column => (column.Header, column.Index))
                        .Distinct()
                )
                .Concat(mergesResponses && this["response"] is { } response ? [(response.Header, response.Index)] : [])
                .Where(other => !setAside.Contains(Spelling.Key(other.Item1)));

    public string Name =>
        IsDtr ? ", in the layout of R's DTR"
        : usual.Count > 0 ? ", in the CDISC ADTTE layout"
        : "";

    public Column? this[string field] => byField.GetValueOrDefault(field);

    /// <summary>The flag of a column whose flag at stage 2 is a bare word.</summary>
    public static string StageFlag(int stage, string word) => stage == 2 ? word : $"stage{stage}-{word}";

    /// <summary>Counts the cells of a row that are headers which the analysis might look for.</summary>
    public static Func<string[], int> Scorer(ReadOptions read)
    {
        string?[] named =
        [
            read.Id,
            read.Arm,
            read.Time,
            read.Event,
            read.Origin,
            read.Stage2,
            read.Stage2Time,
            read.Outcome,
            read.Start,
            read.Stop,
            read.Cost,
            read.Mark,
        ];
        var known = named
            .OfType<string>()
            .Concat(read.Covariates)
            .Select(Spelling.Key)
            .Where(key => key.Length > 0)
            .Concat(UsualHeaders)
            .ToHashSet();
        return cells => cells.Where(cell => cell.Length < 200).Select(Spelling.Key).Distinct().Count(known.Contains);
    }

    /// <summary>A covariate that is part of what happens later would bias the estimate and make it look precise.</summary>
    private void RefuseFromTheFuture(Column[] covariates, int stage, string[] alsoLater)
    {
        string[] later =
        [
            "time",
            "event",
            "outcome",
            .. Enumerable.Range(stage, StageCovariates.Length + 2 - stage).Select(later => $"stage{later}"),
            .. Enumerable.Range(stage + 1, StageCovariates.Length + 1 - stage).Select(later => $"stage{later}-time"),
            "cost",
            "stop",
            "toxicity-time",
            "progression",
            "progression-time",
            .. alsoLater,
        ];
        Header.Faults.AddRange(
            from covariate in covariates
            from field in later
            where this[field]?.Index == covariate.Index
            select new Fault(
                covariate.Field,
                covariate.Header,
                $"this column is read as {field}, which is not yet known when the treatment is assigned. Leave it out."
            )
        );
    }

    private void TakeSecondStage(ReadOptions read, bool consent)
    {
        string?[] refused =
        [
            read.Stage2 is "" ? "stage2" : null,
            read.Stage2Time is "" ? "stage2-time" : null,
            read.Response is "" ? "response" : null,
        ];
        setAside.UnionWith(
            refused.OfType<string>().Select(field => Spelling.Key(usual.GetValueOrDefault(field, field)))
        );
        Take("stage2", read.Stage2, Label);
        var randomized = this["stage2"] is not null;
        if (Endpoint != Endpoint.Outcome && (randomized || read.Stage2 is not ""))
        {
            Take("stage2-time", read.Stage2Time, Number);
        }

        Take("tailoring", read.Tailoring ?? "", Label);
        Take("probability-column", read.ProbabilityColumn ?? "", Number);
        if (this["tailoring"] is null ? randomized || consent : read.Response is not null)
        {
            Take("response", read.Response, Label, required: consent && this["tailoring"] is null);
        }

        if (consent)
        {
            Take("response-time", Endpoint == Endpoint.Outcome ? "" : read.ResponseTime, Number);
            Take("consent", read.Consent, Label, required: true);
        }
    }

    private void TakeLaterStages(IReadOnlyList<StageHeaders> stages)
    {
        foreach (var (index, stage) in stages.Index())
        {
            var flag = $"stage{index + 3}";
            Take(flag, stage.Treatment ?? "", Label);
            Take($"{flag}-time", Endpoint == Endpoint.Outcome ? "" : stage.Time ?? "", Number);
            Take($"{flag}-tailoring", stage.Tailoring ?? "", Label);
            Take($"{flag}-probability-column", stage.ProbabilityColumn ?? "", Number);
        }
    }

    private Column[] TakeEach(string field, IEnumerable<string> names, ColumnKind kind) =>
        [.. names.Distinct().Select(name => Header.Find(field, name, name, kind)).OfType<Column>()];

    private void TakeAccrual(ReadOptions read, bool withEffect)
    {
        if (HasHistories)
        {
            Take("start", read.Start, Number, required: true);
            Take("stop", read.Stop, Number, required: true);
            Take("state", read.State, Label, required: Endpoint == Endpoint.Quality);
        }

        if (Endpoint == Endpoint.Cost)
        {
            Take("cost", read.Cost, Money, required: true);
        }

        if (Endpoint == Endpoint.Quality ? !HasHistories : withEffect && this["state"] is null)
        {
            Take("toxicity-time", read.ToxicityTime, Number);
            Take("progression", read.Progression, Label);
            Take(
                "progression-time",
                read.ProgressionTime,
                Number,
                required: (!withEffect && this["toxicity-time"] is null) || this["progression"] is not null
            );
        }
    }

    private void Take(string field, string? named, ColumnKind kind, bool required = false)
    {
        if (
            Header.Find(field, named, usual.GetValueOrDefault(field, field.Replace('-', '_')), kind, required) is
            { } column
        )
        {
            byField[field] = column;
        }
    }
}
