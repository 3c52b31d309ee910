using static TwoStage.IO.ColumnKind;

namespace TwoStage.IO;

/// <summary>The columns that an analysis reads, by the flag that names each.</summary>
internal sealed class Layout
{
    private readonly Dictionary<string, Column> byField = [];
    private readonly Dictionary<string, string> usual;
    private readonly HashSet<string> setAside = [];
    private readonly bool mergesResponses,
        spellsAreOptional;

    public Layout(Source source, ReadOptions read, TrialOptions trial)
    {
        (Header, mergesResponses) = (new Header(source), read.ResponseValues.Count > 0);
        var plain = Header.Has("time") && Header.Has("event");
        IsDtr = !plain && Header.Has("R") && Header.Has("Z") && Header.Has("U") && Header.Has("delta");
        usual =
            IsDtr ? KnownHeaders.Dtr
            : !plain && Header.Has("AVAL") && Header.Has("CNSR") ? KnownHeaders.Adtte(Header)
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

        if (
            Endpoint == Endpoint.Survival
            && (read.Start ?? read.Stop ?? read.Time) is null
            && Header.Has("tstart")
            && (Header.Has("tstop") || Header.Has("time"))
        )
        {
            // These are the names that R's tmerge and survSplit give.
            read = read with { Start = "tstart", Stop = Header.Has("tstop") ? "tstop" : "time" };
        }

        read =
            Spelling.Key(read.Stop ?? "") == Spelling.Key(read.Time ?? "time") && read.Stop is not ""
                ? read with
                {
                    Time = "",
                }
                : read;
        var timed =
            read.Time is not "" && (read.Time is not null || Header.Has(usual.GetValueOrDefault("time", "time")));
        var spells =
            Endpoint == Endpoint.Survival
            && read.Start is not ""
            && read.Stop is not ""
            && ((read.Start ?? read.Stop) is not null || (Header.Has("start") && Header.Has("stop")));
        Take("id", read.Id, Identifier, required: HasHistories);
        spellsAreOptional = spells && timed && (read.Start ?? read.Stop) is null;
        if (spells && !(spellsAreOptional && this["id"] is null))
        {
            Take("start", read.Start, Number, required: true);
            Take("stop", read.Stop, Number, required: true);
        }

        Take("arm", read.Arm, Label, required: read.Mark is not null);
        if (Endpoint == Endpoint.Outcome)
        {
            Take("outcome", read.Outcome, Number, required: true);
        }
        else
        {
            Take("time", read.Time, Number, required: !(HasHistories || spells) || read.LastSeen is { Length: > 0 });
            Take("last-seen", read.LastSeen ?? "", Number);
            Take("event", read.Event, Label, required: this["last-seen"] is null);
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
        Baseline = TakeEach("baseline", read.Baseline ?? [], Number);
        StageCovariates =
        [
            .. read
                .LaterStages.Select(stage => stage.Covariates)
                .Prepend(read.Stage2Covariates)
                .Select((names, index) => TakeEach($"stage{index + 2}-covariates", names, Number)),
        ];
        Hindsight.Refuse(this, trial.Compare);
        Take("parameter", Header.Has("PARAMCD") ? "PARAMCD" : "", Label);
        var analysisValue = Header.Columns.Exists(column =>
            column.Field is "time" or "outcome" && Spelling.Key(column.Header) == "aval"
        );
        Take("unit", analysisValue ? Array.Find(["AVALU", "PARAM"], Header.Has) ?? "" : "", Label);
        Take(
            "first-period",
            this["arm"]?.Header.Equals("TRTP", StringComparison.OrdinalIgnoreCase) == true
            && read.Arm is null
            && Header.Has("TRT01P")
                ? "TRT01P"
                : "",
            Label
        );
        Populations = TakeEach(
            "population",
            Adam.Populations.Where(flag => Header.Has(flag) && !setAside.Contains(Spelling.Key(flag))),
            Label
        );
    }

    public Header Header { get; }

    public Endpoint Endpoint { get; }

    /// <summary>The layout of R's DTR package, in which Z and TR are filler where R is 0.</summary>
    public bool IsDtr { get; }

    /// <summary>Whether states or costs accrue over intervals, with a row for each.</summary>
    public bool HasHistories { get; }

    /// <summary>ADaM's flags of who is in the analysis.</summary>
    public Column[] Populations { get; }

    public Column[] Covariates { get; }

    /// <summary>The columns that are only described.</summary>
    public Column[] Baseline { get; }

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
                        .Columns.Where(column =>
                            column.Field is "strata" or "subgroup" or "baseline"
                            && !Array.Exists(Covariates, covariate => covariate.Index == column.Index)
                        )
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

    /// <summary>Whether the user has said, by an empty name or a list to ignore, that a column is not wanted.</summary>
    public bool IsSetAside(string name) => setAside.Contains(Spelling.Key(name));

    /// <summary>Beside a time of follow-up, columns that happen to be named start and stop are intervals only if some patient has several rows.</summary>
    public void SettleIntervals()
    {
        if (spellsAreOptional && this["id"] is { } ids && !PatientRows.Repeats(ids))
        {
            _ = Header.Columns.RemoveAll(column => column.Field is "start" or "stop" && byField.Remove(column.Field));
        }
    }

    /// <summary>The flag of a column whose flag at stage 2 is a bare word.</summary>
    public static string StageFlag(int stage, string word) => stage == 2 ? word : $"stage{stage}-{word}";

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

        if (
            Endpoint == Endpoint.Quality
                ? !HasHistories
                : withEffect
                    && this["state"] is null
                    && (read.State is not "" || (read.ToxicityTime ?? read.ProgressionTime) is not null)
        )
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
