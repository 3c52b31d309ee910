using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;
using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>Copies a caller's columns into the engine's records.</summary>
internal sealed class Intake(TrialColumns columns, TrialOptions options)
{
    private readonly int size = columns.Time?.Count ?? columns.Outcome?.Count ?? 0;

    public Endpoint Endpoint { get; } =
        options.Endpoint ?? (columns is { Time: null, Outcome: not null } ? Endpoint.Outcome : Endpoint.Survival);

    public static Engine.Design Design(
        Probabilities probabilities,
        ConsentModel consent,
        CensoringModel censoring,
        bool propensity
    ) =>
        new(
            probabilities.Allocation,
            consent switch
            {
                ConsentModel.Constant => Engine.ConsentModel.Constant,
                ConsentModel.Logistic => Engine.ConsentModel.Logistic,
                _ => Engine.ConsentModel.Ignored,
            },
            censoring == CensoringModel.Cox,
            propensity
        );

    public static IEnumerable<Fault> RepeatedIds(IReadOnlyList<string?>? ids)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        return Enumerable
            .Range(0, ids?.Count ?? 0)
            .Where(row => ids![row] is { } id && !seen.Add(id))
            .Select(row => new Fault("id", ids![row]!, "this patient appears twice. Give each patient once.")
            {
                Patient = row,
            });
    }

    public double[]? Marks() => Numbers("mark", columns.Mark, size);

    public FSharpResult<Engine.Trial, FSharpList<Engine.Fault>> Build()
    {
        var design = Design(options.Probabilities, options.ConsentModel, options.CensoringModel, options.Propensity);
        var threads = Threads(options.Threads);
        if (Endpoint is Endpoint.Quality or Endpoint.Cost)
        {
            return Engine.AccrualIntake.trial(
                threads,
                design,
                Valuation(),
                Records(),
                Endpoint == Endpoint.Quality ? Quality() : Cost()
            );
        }

        return options.DiscountRate == 0 && options.Utilities is null
            ? Engine.Intake.trial(threads, design, Records())
            : throw TwoStageException.ForSetting(
                "endpoint",
                "",
                "utilities and discounting apply to quality and cost only. Choose one of those endpoints."
            );
    }

    private static IReadOnlyList<T>? Sized<T>(string field, IReadOnlyList<T>? column, int rows) =>
        column is null || column.Count == rows
            ? column
            : throw TwoStageException.ForSetting(
                field,
                "",
                $"the column has {column.Count} values for {rows} rows. Give every column the same length."
            );

    private static double[]? Numbers(string field, IReadOnlyList<double>? column, int rows) =>
        Sized(field, column, rows)?.ToArray();

    private static Engine.Labels? Labels(string field, IReadOnlyList<string?>? column, int rows) =>
        Sized(field, column, rows) is { } sized && LabelColumn.Of(sized) is var labels
            ? new Engine.Labels(labels.Names, labels.Codes)
            : null;

    private static Engine.Covariate[] Covariates(IReadOnlyList<CovariateColumn> covariates, int rows) =>
        [
            .. covariates.Select(c =>
                c.Numbers is null
                    ? Engine.Covariate.NewCategory(c.Name, Labels(c.Name, c.Categories, rows))
                    : Engine.Covariate.NewNumeric(c.Name, Numbers(c.Name, c.Numbers, rows))
            ),
        ];

    private double[]? Flags(string field, IReadOnlyList<bool?>? column) =>
        Sized(field, column, size)
            ?.Select(flag =>
                flag switch
                {
                    true => 1,
                    false => 0,
                    null => double.NaN,
                }
            )
            .ToArray();

    private Engine.Records Records()
    {
        var timed = Endpoint != Endpoint.Outcome;
        string[]? ids = Sized("id", columns.Id, size)?.ToArray()!;
        return new Engine.Records(
            size,
            new Lazy<FSharpOption<string[]>?>(Some(ids is null || ids.Contains(null) ? null : ids)),
            Some(Labels("arm", columns.Arm, size)),
            Some(timed ? Numbers("time", columns.Time, size) : null),
            Some(timed ? Sized("event", columns.Died, size)?.ToArray() : null),
            Some(timed ? null : Numbers("outcome", columns.Outcome, size)),
            Some(Labels("stage2", columns.Stage2, size)),
            Some(Numbers("stage2-time", columns.Stage2Time, size)),
            Some(Flags("response", columns.Responded)),
            Some(Numbers("response-time", columns.ResponseTime, size)),
            Some(Flags("consent", columns.Consented)),
            Covariates(columns.Covariates, size),
            Covariates(columns.Stage2Covariates, size)
        );
    }

    private Engine.Valuation Valuation()
    {
        var rate = options.DiscountRate;
        var perYear = options.TimeUnit switch
        {
            _ when rate is not (>= 0 and < 1) => throw TwoStageException.ForSetting(
                "discount",
                Engine.Text.exact(rate),
                "the yearly rate must be at least 0 and below 1, as in 0.03 for 3%."
            ),
            TimeUnit.Days => 365.25,
            TimeUnit.Weeks => 365.25 / 7,
            TimeUnit.Months => 12,
            null when rate > 0 => throw TwoStageException.ForSetting(
                "time-unit",
                "",
                "discounting needs the unit of the times. Say whether they are days, weeks, months or years."
            ),
            _ => 1,
        };
        var utilities = options.Utilities ?? new Dictionary<string, double>();
        return new Engine.Valuation([.. utilities.Keys], [.. utilities.Values], double.LogP1(rate) / perYear);
    }

    private Engine.Accrual Histories(HistoryColumns history, IReadOnlyList<double>? cost)
    {
        var rows = history.Patient.Count;
        return history.Patient.All(patient => patient >= 0 && patient < size)
            ? Engine.Accrual.NewHistories(
                new Engine.HistoryRecords(
                    [.. history.Patient],
                    Numbers("start", history.Start, rows),
                    Numbers("stop", history.Stop, rows),
                    Some(Labels("state", history.State, rows)),
                    Some(Numbers("cost", cost, rows)),
                    Covariates(history.Covariates, rows)
                )
            )
            : throw TwoStageException.ForSetting(
                "history",
                "",
                "an episode belongs to no patient. Give each patient's position, from zero."
            );
    }

    private Engine.Accrual Quality()
    {
        double[] Times(string field, IReadOnlyList<double>? column) =>
            Numbers(field, column, size) ?? [.. Enumerable.Repeat(double.NaN, size)];

        return columns.History is { State: not null } history
            ? Histories(history, null)
            : Engine.Accrual.NewMilestones(
                Times("toxicity-time", columns.ToxicityTime),
                Times("progression-time", columns.ProgressionTime)
            );
    }

    private Engine.Accrual Cost() =>
        columns switch
        {
            { History: { Cost: { } cost } history } => Histories(history, cost),
            { Cost: { } totals } => Engine.Accrual.NewTotals(Numbers("cost", totals, size)),
            _ => throw TwoStageException.ForSetting(
                "cost",
                "",
                "there are no costs. Give each patient a total, or a history of costs."
            ),
        };
}
