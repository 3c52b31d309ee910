namespace TwoStage.IO;

/// <summary>Turns columns into times: numbers as they are, or dates as days since an origin.</summary>
internal sealed class TimeReader
{
    private readonly Table table;
    private readonly NumberReader numbers;
    private readonly Dictionary<Column, (double? DayFirst, double? MonthFirst)[]> parsed = [];
    private readonly DateOrder? order;
    private readonly double[]? origin;
    private readonly bool originIsDate;

    public TimeReader(
        Table table,
        NumberReader numbers,
        Column? originColumn,
        IEnumerable<Column> timeColumns,
        DateOrder? given
    )
    {
        (this.table, this.numbers) = (table, numbers);
        if (originColumn is null)
        {
            return;
        }

        parsed = timeColumns
            .Prepend(originColumn)
            .ToDictionary(column => column, column => column.Texts.Select(Dates.Parse).ToArray());
        var dates = parsed.Values.SelectMany(all => all).ToList();
        var (dayOnly, monthOnly) = (
            dates.Count(date => date is (not null, null)),
            dates.Count(date => date is (null, not null))
        );
        order = given
            ?? (
                dayOnly + monthOnly == 0 ? null
                : dayOnly >= monthOnly ? DateOrder.DayFirst
                : DateOrder.MonthFirst
            );
        (origin, originIsDate) = Days(originColumn);
        for (var row = 0; row < origin.Length; row++)
        {
            if (originColumn.Codes[row] == (int)Written.Missing)
            {
                table.Refuse(originColumn, row, "the starting date is missing. Fill it in.");
            }
        }
    }

    public double[] Read(Column column)
    {
        if (origin is null)
        {
            return numbers.Read(column);
        }

        // Excel's day numbers for any year since 1928 are above 10000, and no follow-up in days comes near that.
        var (days, dated) = Days(column);
        if (
            !dated
            && (originIsDate || origin.Any(day => day >= 10_000))
            && days.Any(day => day < 10_000)
            && !days.Any(day => day >= 10_000)
        )
        {
            table.Warn(
                "times-not-dates",
                $"Column {column.Header} holds numbers rather than dates, so they were taken as days since the origin."
            );
            return days;
        }

        for (var row = 0; row < days.Length; row++)
        {
            days[row] -= origin[row];
            if (days[row] < 0)
            {
                table.Refuse(column, row, "the date is before the starting date. Correct one of the two.");
            }
        }

        return days;
    }

    private (double[] Days, bool Dated) Days(Column column)
    {
        var (days, dated) = (numbers.Read(column, allowTexts: true), column.Texts.Count > 0);
        for (var row = 0; row < days.Length; row++)
        {
            if (column.Codes[row] < 0)
            {
                (days[row], dated) = Dates.Compact(days[row]) is { } compact ? (compact, true) : (days[row], dated);
                continue;
            }

            var (dayFirst, monthFirst) = parsed[column][column.Codes[row]];
            days[row] = (
                order == DateOrder.MonthFirst ? monthFirst
                : order is not null || dayFirst == monthFirst ? dayFirst
                : null
            ) ?? double.NaN;
            if (double.IsNaN(days[row]))
            {
                table.Refuse(
                    column,
                    row,
                    (dayFirst ?? monthFirst) is null ? "a date was expected. Write it as 2020-12-21."
                        : order is null
                            ? "the day could come first or second. Say which with --date-order day-first or --date-order month-first."
                        : "this date has its day and month in another order than the rest, or than --date-order says. Write them all one way."
                );
            }
        }

        return (days, dated);
    }
}
