namespace TwoStage.IO;

/// <summary>Turns a table's cells into a trial's columns.</summary>
internal sealed class Assembler
{
    private static readonly string[] TimeFields =
    [
        "time",
        "stage2-time",
        "stage3-time",
        "stage4-time",
        "stage5-time",
        "response-time",
        "toxicity-time",
        "progression-time",
        "start",
        "stop",
    ];
    private readonly Table table;
    private readonly Layout layout;
    private readonly ReadOptions options;
    private readonly NumberReader numbers;
    private readonly TimeReader times;
    private readonly LabelReader labels;
    private readonly EventReader eventCodes;

    public Assembler(Table table, Layout layout, ReadOptions options, char? delimiter)
    {
        (this.table, this.layout, this.options) = (table, layout, options);
        if (
            layout["parameter"] is { } parameter
            && parameter.Texts.DistinctBy(Spelling.Label).ToList() is [var first, _, ..] several
        )
        {
            throw Refusal.Of(
                $"the file holds several endpoints ({string.Join(", ", several.Take(12))}). Choose one, as with --where PARAMCD={first}.",
                column: parameter.Header
            );
        }

        numbers = new NumberReader(table, layout.Header.Columns, options.DecimalMark, delimiter);
        times = new TimeReader(
            table,
            numbers,
            layout["origin"],
            TimeFields.Select(field => layout[field]).OfType<Column>(),
            options.DateOrder
        );
        labels = new LabelReader(table);
        eventCodes = new EventReader(table, labels, options);
        Patients = new PatientRows(table, layout["id"], layout.HasHistories);
    }

    public PatientRows Patients { get; }

    public TrialColumns Columns()
    {
        var response = layout["response"] is { } responses
            ? labels.YesNo(
                responses,
                options.ResponseValues,
                "List the values that mean a response with --response-value, or ignore the column with --response \"\"."
            )
            : null;
        Predicate<int>? filler = layout.IsDtr && response is not null ? row => response[row] == false : null;
        var (entry, varying) = (new List<CovariateColumn>(), new List<CovariateColumn>());
        foreach (var byRow in layout.Covariates.Select(Covariate))
        {
            var fixedValues = ByPatient(byRow);
            (fixedValues is null ? varying : entry).Add(fixedValues ?? byRow);
        }

        var history = Patients.Owner is null
            ? null
            : new HistoryColumns
            {
                Patient = Patients.Owner,
                Start = times.Read(layout["start"]!),
                Stop = times.Read(layout["stop"]!),
                State = layout["state"] is { } state ? labels.Read(state) : null,
                Cost = layout["cost"] is { } cost ? numbers.Read(cost) : null,
                Covariates = varying,
            };
        var lastRows = history is null ? null : Patients.LastRows((double[])history.Start, (double[])history.Stop);

        var second = Stage(2, filler);
        return new TrialColumns
        {
            Arm = Treatments("arm", null),
            Time = Times("time") ?? lastRows?.Select(row => history!.Stop[row]).ToArray(),
            Died = layout["event"] is { } events ? Deaths(events, lastRows) : null,
            Cause = layout["event"] is { } codes && history is null ? eventCodes.Causes(codes) : null,
            Outcome = layout["outcome"] is { } outcome ? Outcomes(outcome) : null,
            Stage2 = second.Treatment,
            Stage2Time = second.Time,
            Tailoring = second.Tailoring,
            Stage2Probability = second.Probability,
            ProbabilityStratum = Strata(layout.ProbabilityStrata),
            Stratum = Strata(layout.Strata),
            Subgroup = layout["subgroup"] is { } levels ? PatientLabels(levels, null) : null,
            LaterStages =
            [
                .. Enumerable.Range(3, layout.StageCovariates.Length - 1).Select(number => Stage(number, null)),
            ],
            Responded = response is null ? null : Patients.Single(layout["response"]!, response, null),
            ResponseTime = Times("response-time"),
            Consented = layout["consent"] is { } consent
                ? Patients.Single(consent, labels.YesNo(consent, [], "Recode the column."), null)
                : null,
            ToxicityTime = Times("toxicity-time"),
            ProgressionTime = Progressions(),
            Cost = history is null && layout["cost"] is { } totals ? numbers.Read(totals) : null,
            Mark = layout["mark"] is { } marks ? numbers.Read(marks) : null,
            Covariates = entry,
            Stage2Covariates = second.Covariates,
            History = history,
        };
    }

    private StageColumns Stage(int number, Predicate<int>? filler) =>
        new()
        {
            Treatment = Treatments($"stage{number}", filler),
            Time = Times($"stage{number}-time", filler),
            Tailoring = Treatments(Layout.StageFlag(number, "tailoring"), null),
            Probability = layout[Layout.StageFlag(number, "probability-column")] is { } chances
                ? Patients.Single(chances, numbers.Read(chances), double.NaN)
                : null,
            Covariates =
            [
                .. layout
                    .StageCovariates[number - 2]
                    .Select(column =>
                        ByPatient(Covariate(column))
                        ?? throw Refusal.Of(
                            "a later stage's covariate must be the same on all of a patient's rows.",
                            column: column.Header
                        )
                    ),
            ],
        };

    /// <summary>Each patient's values in the columns of strata, joined by a plus; missing if any is.</summary>
    private LabelColumn? Strata(Column[] columns)
    {
        LabelColumn Joined(LabelColumn a, LabelColumn b) =>
            LabelColumn.Of([
                .. a.Zip(b, (first, second) => first is null || second is null ? null : $"{first}+{second}"),
            ]);
        return columns.Length == 0 ? null : columns.Select(column => PatientLabels(column, null)).Aggregate(Joined);
    }

    private LabelColumn PatientLabels(Column column, Predicate<int>? filler)
    {
        var byRow = labels.Read(column, filler);
        return new LabelColumn(byRow.Names, Patients.Single(column, byRow.Codes, -1));
    }

    private double[]? Times(string field, Predicate<int>? filler = null)
    {
        if (layout[field] is not { } column)
        {
            return null;
        }

        var values = times.Read(column);
        return Patients.Single(
            column,
            filler is null ? values : [.. values.Select((time, row) => filler(row) ? double.NaN : time)],
            double.NaN
        );
    }

    private LabelColumn? Treatments(string field, Predicate<int>? filler) =>
        layout[field] is { } column ? labels.CheckedForTypos(column, PatientLabels(column, filler)) : null;

    /// <summary>In a file of histories, a death is marked on all of the patient's rows or on the last alone.</summary>
    private bool[] Deaths(Column column, int[]? lastRows)
    {
        var flags = eventCodes.Events(column);
        for (var row = 0; lastRows is not null && row < flags.Length; row++)
        {
            var last = lastRows[Patients.Owner![row]];
            flags[row] = row != last && flags[row] == false && flags[last] == true ? null : flags[row];
        }

        var byPatient = Patients.Single(column, flags, null);
        var died = new bool[byPatient.Length];
        for (var patient = 0; patient < died.Length; patient++)
        {
            died[patient] = byPatient[patient] == true;
            if (byPatient[patient] is null && column.Codes[Patients.FirstRow(patient)] < 0)
            {
                table.Refuse(
                    column,
                    Patients.FirstRow(patient),
                    "the event is missing. Say whether the patient died or was censored."
                );
            }
        }

        return died;
    }

    private double[] Outcomes(Column column) =>
        column.Texts.Count > 0
        && column.Texts.TrueForAll(LabelReader.IsYesOrNo)
        && !column.Codes.ContainsAnyExceptInRange(-1, int.MaxValue)
            ?
            [
                .. labels
                    .YesNo(column, [], "")
                    .Select(yes =>
                        yes is null ? double.NaN
                        : yes.Value ? 1
                        : 0
                    ),
            ]
            : numbers.Read(column);

    /// <summary>Without progression, the progression time is only the end of the search for it.</summary>
    private double[]? Progressions()
    {
        var values = Times("progression-time");
        if (values is null || layout["progression"] is not { } column)
        {
            return values;
        }

        foreach (
            var (patient, progressed) in Patients
                .Single(column, labels.YesNo(column, [], "Recode the column."), null)
                .Index()
        )
        {
            var row = Patients.FirstRow(patient);
            if (progressed is null && column.Codes[row] < 0)
            {
                table.Refuse(column, row, "it is not known whether the disease progressed. Fill it in.");
            }
            else if (
                progressed == true
                && double.IsNaN(values[patient])
                && layout["progression-time"]!.Codes[row] == (int)Written.Missing
            )
            {
                table.Refuse(
                    layout["progression-time"]!,
                    row,
                    "the disease progressed, but the time is missing. Fill it in."
                );
            }

            values[patient] = progressed == true ? values[patient] : double.NaN;
        }

        return values;
    }

    /// <summary>Texts make a category, unless they are a few among many different numbers, and so more likely slips.</summary>
    private CovariateColumn Covariate(Column column) =>
        column.Texts.Count == 0 || column.Values.ToArray().Where(double.IsFinite).Distinct().Skip(10).Any()
            ? CovariateColumn.Numeric(column.Header, numbers.Read(column))
            : CovariateColumn.Categorical(column.Header, labels.Read(column));

    private CovariateColumn? ByPatient(CovariateColumn byRow) =>
        byRow.Categories is LabelColumn categories
            ? Patients.IfSingle(categories.Codes, -1) is { } codes
                ? CovariateColumn.Categorical(byRow.Name, new LabelColumn(categories.Names, codes))
                : null
            : Patients.IfSingle((double[])byRow.Numbers!, double.NaN) is { } values
                ? CovariateColumn.Numeric(byRow.Name, values)
                : null;
}
