using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>What the other variables of a CDISC ADaM data set say about the ones that are read.</summary>
internal static partial class Adam
{
    public static readonly string[] Populations = ["ITTFL", "FASFL", "RANDFL"];

    /// <summary>Refuses several endpoints, and warns of treatments and flags that the analysis passes over.</summary>
    public static void Check(Table table, Layout layout, ReadOptions read)
    {
        if (
            layout["parameter"] is { } parameter
            && parameter.Texts.DistinctBy(Spelling.Label).ToList() is [var first, _, ..] several
        )
        {
            throw Refusal.Of(
                $"the file holds several endpoints ({string.Join(", ", several.Take(12))}). Choose one, as with the option `where: PARAMCD={first}`.",
                column: parameter.Header
            );
        }

        string? Unused(params string[] names) =>
            names
                .Where(name => !layout.IsSetAside(name))
                .Select(name =>
                    layout.Header.Unused.FirstOrDefault(header => Spelling.Key(header) == Spelling.Key(name))
                )
                .FirstOrDefault(found => found is not null);
        if (
            layout["arm"] is null
            && read.Arm is null
            && Unused([.. KnownHeaders.PlannedArms, "ARMCD", "TRT01A", "TRTA", "ACTARM", "ACTARMCD"]) is { } arm
        )
        {
            table.Warn(
                "column-unused",
                $"Column {arm} holds the first treatment, but is not read, so the arms are pooled. Add the option `arm: {arm}`."
            );
        }

        for (var stage = 2; stage <= 5 && read.Mark is null && read.Stage2 is not ""; stage++)
        {
            if (
                layout[$"stage{stage}"] is null
                && Unused($"TRT0{stage}P", $"TRT0{stage}PN", $"TRT0{stage}A") is { } later
            )
            {
                table.Warn(
                    "column-unused",
                    $"Column {later} holds a later treatment, but is not read, so its options are pooled. If it was randomized, add the option `stage{stage}: {later}` with its time; if not, add the option `ignore: {later}`."
                );
            }
        }

        if (
            layout["first-period"] is { } period
            && layout["arm"]!.Codes.Zip(period.Codes).Distinct().ToList() is var pairs
            && pairs.Count
                > Math.Min(pairs.DistinctBy(pair => pair.First).Count(), pairs.DistinctBy(pair => pair.Second).Count())
        )
        {
            table.Warn(
                "column-unused",
                $"The arms were read from TRTP, which does not agree with {period.Header}, and so may hold a later treatment. For the first, add the option `arm: {period.Header}`."
            );
        }

        foreach (
            var flag in layout.Populations.Where(flag =>
                !layout.Header.Columns.Exists(column => column.Field == "where" && column.Index == flag.Index)
            )
        )
        {
            var inside = flag.Texts.ConvertAll(text => LabelReader.Yes.Contains(Spelling.Label(text)));
            if (flag.Codes.Count(code => code < 0 || !inside[code]) is > 0 and var outside)
            {
                table.Warn(
                    "column-unused",
                    $"Column {flag.Header} is not Y in {Format.Count(outside, "row")}, which the analysis includes all the same. To leave them out, add the option `where: {flag.Header}=Y`."
                );
            }
        }
    }

    /// <summary>The unit of AVAL, from AVALU or else the end of PARAM; null if neither gives one.</summary>
    public static TimeUnit? Unit(Layout layout)
    {
        if (layout["unit"] is not { } column || layout["time"] is null)
        {
            return null;
        }

        var own = Spelling.Key(column.Header) == "avalu";
        var stated = column.Texts.Select(text => own ? text : UnitAtEnd().Match(text).Groups[1].Value).ToList();
        return stated.Select(UnitNamed).Distinct().ToList() switch
        {
            [] => null,
            [var only] when only is not null || !own || layout["origin"] is null => only,
            _ when own || stated.Select(UnitNamed).OfType<TimeUnit>().Distinct().Count() > 1 => throw Refusal.Of(
                $"the times are in {Format.And([.. stated.Take(5)])}, and one of days, weeks, months or years was expected. Convert AVAL, and correct {column.Header}.",
                column: column.Header
            ),
            _ => null,
        };
    }

    private static TimeUnit? UnitNamed(string text) =>
        Spelling.Key(text).TrimEnd('s') switch
        {
            "d" or "day" => TimeUnit.Days,
            "w" or "wk" or "week" => TimeUnit.Weeks,
            "mo" or "mon" or "mth" or "month" => TimeUnit.Months,
            "y" or "yr" or "year" => TimeUnit.Years,
            _ => null,
        };

    [GeneratedRegex(@"(?:[(\[]|\bin |, ?)(\w+)[)\]]?\s*$")]
    private static partial Regex UnitAtEnd();
}
