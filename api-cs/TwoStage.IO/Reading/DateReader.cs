namespace TwoStage.IO;

/// <summary>Turns columns of dates into Excel's count of days. The order of day and month is settled from all of them together.</summary>
internal sealed class DateReader
{
    /// <summary>1 January 1980 and 2101. A smaller number is more likely a year, or a day as R or SAS counts them.</summary>
    private const int FirstSerial = 29_221,
        LastSerial = 73_416;

    private readonly Table table;
    private readonly Dictionary<Column, (double? DayFirst, double? MonthFirst)[]> parsed;
    private readonly DateOrder? order;

    public DateReader(Table table, IEnumerable<Column> columns, DateOrder? given)
    {
        this.table = table;
        parsed = columns.ToDictionary(column => column, column => column.Texts.Select(Dates.Parse).ToArray());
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
        RefuseSwapped();
    }

    /// <summary>Whether any cell of a column is a date, rather than a bare number.</summary>
    public static bool HasDates(Column column) =>
        column.Texts.Count > 0 || column.Values.Any(value => Dates.Compact(value) is not null);

    /// <summary>Each cell's day, in which a bare number must be a serial. A missing or refused one is NaN.</summary>
    public double[] Days(Column column, double[] numbers)
    {
        var days = new double[numbers.Length];
        for (var row = 0; row < days.Length; row++)
        {
            days[row] =
                column.Codes[row] >= 0 ? OfText(column, row)
                : double.IsNaN(numbers[row]) ? double.NaN
                : Dates.Compact(numbers[row]) ?? OfSerial(column, row, numbers[row]);
        }

        if (
            !column.Conventions.IsSpreadsheet
            && Enumerable.Range(0, days.Length).Any(row => column.Codes[row] < 0 && days[row] == numbers[row])
        )
        {
            table.Warn(
                "serial-dates",
                $"Column {column.Header} has bare numbers among dates. They were read as Excel's days from 1900, and are four years out if the workbook counted from 1904."
            );
        }

        return days;
    }

    private double OfSerial(Column column, int row, double number)
    {
        if (number + column.Conventions.SerialOffset is >= FirstSerial and < LastSerial and var day)
        {
            return day;
        }

        table.Refuse(
            column,
            row,
            "a date was expected, and this is a bare number: perhaps a year, or a day as R or SAS counts them. Write it as 2020-12-21, or give the column a date format."
        );
        return double.NaN;
    }

    private double OfText(Column column, int row)
    {
        var (dayFirst, monthFirst) = parsed[column][column.Codes[row]];
        var day =
            order == DateOrder.MonthFirst ? monthFirst
            : order is not null || dayFirst == monthFirst ? dayFirst
            : null;
        if (day is null)
        {
            table.Refuse(
                column,
                row,
                (dayFirst ?? monthFirst) is null ? "a date was expected. Write it as 2020-12-21."
                    : order is null
                        ? "the day could come first or second. Say which with the option `date-order: day-first` or the option `date-order: month-first`."
                    : "this date has its day and month in another order than the rest, or than the option `date-order` says. Write them all one way."
            );
        }

        return day ?? double.NaN;
    }

    /// <summary>Given dates in the other order than its own, Excel swaps those that it can, and leaves the rest as text.</summary>
    private void RefuseSwapped()
    {
        List<(Column Column, int Code, double? DayFirst, double? MonthFirst)> all =
        [
            .. parsed
                .Where(own => own.Key.Conventions.IsSpreadsheet)
                .SelectMany(own => own.Value.Select((date, code) => (own.Key, code, date.DayFirst, date.MonthFirst))),
        ];
        var groups = all.GroupBy(date => date.Column).Select(own => own.ToList()).ToList();

        // Across columns it is only a sign if no text could have been swapped too.
        groups.AddRange(
            all.Exists(date => date is { DayFirst: not null, MonthFirst: not null } && date.DayFirst != date.MonthFirst)
                ? []
                : [all]
        );
        foreach (var group in groups)
        {
            var cells = group.FindAll(date =>
                date.DayFirst == date.MonthFirst
                && date.Column.Texts[date.Code] is [_, _, _, _, '-', ..]
                && date.DayFirst is not null
            );
            if (
                cells.Count > 0
                && cells.TrueForAll(date => Dates.Of(date.DayFirst!.Value).Day <= 12)
                && group.Find(date => date.DayFirst != date.MonthFirst) is { Column: { } column } text
            )
            {
                throw new TwoStageException([
                    new Fault(
                        column.Field,
                        column.Texts[text.Code],
                        "this date is text, among date cells whose days are all 12 or less, so Excel has swapped their day and month. Import the dates again, as text or in their own order."
                    )
                    {
                        Line = table.Line(Array.IndexOf(column.Codes, text.Code)),
                        Column = column.Header,
                    },
                ]);
            }
        }
    }
}
