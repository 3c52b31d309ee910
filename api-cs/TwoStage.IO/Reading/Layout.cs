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

    public Layout(string[] headers, ReadOptions read, TrialOptions trial)
    {
        Header = new Header(headers);
        var plain = Header.Has("time") && Header.Has("event");
        IsDtr = !plain && Header.Has("R") && Header.Has("Z") && Header.Has("U") && Header.Has("delta");
        usual =
            IsDtr ? DtrNames
            : !plain && Header.Has("AVAL") && Header.Has("CNSR") ? AdtteNames
            : [];
        var measured =
            read.Outcome is { Length: > 0 }
            || (read.Time is null && usual.Count == 0 && !Header.Has("time") && Header.Has("outcome"));
        Endpoint = trial.Endpoint ?? (measured && read.Mark is null ? Endpoint.Outcome : Endpoint.Survival);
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
        }
        else
        {
            Take("mark", read.Mark, Money, required: true);
        }

        if (accrued)
        {
            TakeAccrual(read);
        }

        Covariates =
        [
            .. read
                .Covariates.Distinct()
                .Select(name => Header.Find("covariates", name, name, Number))
                .OfType<Column>(),
        ];
        Stage2Covariates =
        [
            .. read
                .Stage2Covariates.Distinct()
                .Select(name => Header.Find("stage2-covariates", name, name, Number))
                .OfType<Column>(),
        ];
        RefuseFromTheFuture(Covariates, ["stage2-time", "response", "response-time", "consent"]);
        RefuseFromTheFuture(Stage2Covariates, []);
        Take("parameter", Header.Has("PARAMCD") ? "PARAMCD" : "", Label);
    }

    public Header Header { get; }

    public Endpoint Endpoint { get; }

    /// <summary>The layout of R's DTR package, in which Z and TR are filler where R is 0.</summary>
    public bool IsDtr { get; }

    /// <summary>Whether there is a row for each interval rather than for each patient.</summary>
    public bool HasHistories { get; }

    public Column[] Covariates { get; }

    public Column[] Stage2Covariates { get; }

    public string Name =>
        IsDtr ? ", in the layout of R's DTR"
        : usual.Count > 0 ? ", in the CDISC ADTTE layout"
        : "";

    public Column? this[string field] => byField.GetValueOrDefault(field);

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
    private void RefuseFromTheFuture(Column[] covariates, string[] alsoLater)
    {
        string[] later =
        [
            "time",
            "event",
            "outcome",
            "stage2",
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
        Take("stage2", read.Stage2, Label);
        var randomized = this["stage2"] is not null;
        if (Endpoint != Endpoint.Outcome && (randomized || read.Stage2 is not ""))
        {
            Take("stage2-time", read.Stage2Time, Number);
        }

        if (randomized || consent)
        {
            Take("response", read.Response, Label, required: consent);
        }

        if (consent)
        {
            Take("response-time", Endpoint == Endpoint.Outcome ? "" : read.ResponseTime, Number);
            Take("consent", read.Consent, Label, required: true);
        }
    }

    private void TakeAccrual(ReadOptions read)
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
        else if (!HasHistories)
        {
            Take("toxicity-time", read.ToxicityTime, Number);
            Take("progression", read.Progression, Label);
            Take(
                "progression-time",
                read.ProgressionTime,
                Number,
                required: this["toxicity-time"] is null || this["progression"] is not null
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
