using System.Globalization;

namespace TwoStage.IO;

/// <summary>Keeps the rows in which a number or a date lies on one side of a bound.</summary>
internal sealed class RangeFilter : IRowFilter
{
    private readonly RowCondition condition;
    private readonly ReadOptions options;
    private readonly double bound;
    private readonly bool isDate;
    private int missing;

    public RangeFilter(Column column, RowCondition condition, ReadOptions options)
    {
        (Column, this.condition, this.options) = (column, condition, options);
        isDate = !(
            double.TryParse(condition.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out bound)
            && double.IsFinite(bound)
        );
        if (isDate)
        {
            bound =
                Dates.Parse(condition.Value) is ({ } day, var other) && day == other
                    ? day
                    : throw TwoStageException.ForSetting(
                        "where",
                        condition.ToString(),
                        "a number, or a date such as 2020-12-21, was expected after the sign."
                    );
        }
    }

    public Column Column { get; }

    public bool Keeps(RowSource source)
    {
        var text = source.Text(Column.Index).Trim();
        if (Column.Conventions.Missing.Has(text))
        {
            _ = Interlocked.Increment(ref missing);
            return false;
        }

        var value = (
            isDate ? Date(text.ToString()) : source.Number(Column.Index) ?? Number(text, Column.Conventions.Delimiter)
        )
            ?? throw Refusal.Of(
                $"'{text}' cannot be compared in {condition}. "
                    + (
                        isDate
                            ? "Write dates as 2020-12-21, or give the option `date-order`."
                            : "Correct it or, if its decimal mark is in doubt, give the option `decimal`."
                    ),
                source.Line,
                Column.Header
            );
        return condition.Relation switch
        {
            Relation.Less => value < bound,
            Relation.AtMost => value <= bound,
            Relation.Greater => value > bound,
            _ => value >= bound,
        };
    }

    public IEnumerable<Fault> Unmatched() => [];

    public IEnumerable<Warning> Warnings() =>
        missing == 0
            ? []
            :
            [
                new Warning(
                    "where-missing",
                    $"Column {Column.Header} is missing in {Format.Count(missing, "row")}. They cannot meet {condition}, and were left out."
                ),
            ];

    private double? Date(string text) =>
        (Dates.Parse(text), options.DateOrder) switch
        {
            (var (dayFirst, _), DateOrder.DayFirst) => dayFirst,
            (var (_, monthFirst), DateOrder.MonthFirst) => monthFirst,
            (var (dayFirst, monthFirst), _) => dayFirst == monthFirst ? dayFirst : null,
        };

    private double? Number(ReadOnlySpan<char> text, char? delimiter) =>
        (Numbers.Parse(text, money: true, out var value), options.DecimalMark) switch
        {
            (Written.NotANumber, _) or (Written.CommaOrThousands, null) => null,
            (Written.PointOrThousands, null) when delimiter == ';' => null,
            (Written.PointOrThousands, DecimalMark.Comma) or (Written.CommaOrThousands, DecimalMark.Point) =>
                Math.Round(value * 1000),
            _ => value,
        };
}
