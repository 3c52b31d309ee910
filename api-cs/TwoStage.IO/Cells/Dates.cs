using System.Globalization;

namespace TwoStage.IO;

/// <summary>Reads one date, as Excel's count of days.</summary>
internal static class Dates
{
    private static readonly DateTime Epoch = new(1899, 12, 30);
    private static readonly string[] Clocks =
    [
        "",
        " H:mm",
        " H:mm:ss.FFFFFFF",
        "'T'H:mm",
        "'T'H:mm:ss.FFFFFFFK",
        ":H:mm:ss",
        " h:mm tt",
        " h:mm:ss tt",
    ];
    private static readonly string[] Certain = WithClocks(
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "dMMMyyyy",
        "dMMMyy",
        "d-MMM-yyyy",
        "d-MMM-yy",
        "d/MMM/yyyy",
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy"
    );
    private static readonly string[] DayFirst = WithClocks("d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "d.M.yy");
    private static readonly string[] MonthFirst = WithClocks("M/d/yyyy", "M.d.yyyy", "M-d-yyyy", "M/d/yy", "M.d.yy");

    public static DateTime Of(double day) => Epoch.AddDays(day);

    public static string Iso(DateTime date) =>
        date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>The date if the day comes first and if the month does. They are equal for a date that says which is which.</summary>
    public static (double? DayFirst, double? MonthFirst) Parse(string text) =>
        Parse(text, Certain) is { } day ? (day, day) : (Parse(text, DayFirst), Parse(text, MonthFirst));

    /// <summary>A number such as 20201221, read as a date.</summary>
    public static double? Compact(double number) =>
        number is >= 19000101 and <= 21001231
            ? Parse(number.ToString(CultureInfo.InvariantCulture), ["yyyyMMdd"])
            : null;

    /// <summary>Whether a number is the digits of a date or a month run together, as 202011 and 21122020 are, in any way but that of <see cref="Compact"/>.</summary>
    public static bool IsRunTogether(double number) =>
        number is >= 10_000 and < 1e8
        && double.IsInteger(number)
        && number.ToString(number < 1e6 ? "000000" : "00000000", CultureInfo.InvariantCulture) is var digits
        && Parse(digits, ["yyyyMM", "MMyyyy", "yyMMdd", "ddMMyy", "MMddyy", "ddMMyyyy", "MMddyyyy"])
            is > 0
                and < 73_416;

    private static string[] WithClocks(params string[] formats) =>
        [.. Clocks.SelectMany(clock => formats.Select(format => format + clock))];

    private static double? Parse(string text, string[] formats) =>
        DateTime.TryParseExact(
            text,
            formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var date
        )
            ? (date - Epoch).TotalDays
            : null;
}
