namespace TwoStage.IO;

/// <summary>Turns columns into numbers, settling the decimal mark from the column itself, then from the rest of the file.</summary>
internal sealed class NumberReader(Table table, IReadOnlyList<Column> columns, DecimalMark? given)
{
    /// <summary>A cell that is text is refused, unless the caller reads texts itself. A missing one is NaN. The result may be the column's own array.</summary>
    public double[] Read(Column column, bool allowTexts = false)
    {
        var (codes, delimiter) = (column.Codes, column.Conventions.Delimiter);
        var open = codes.AsSpan().ContainsAny((int)Written.PointOrThousands, (int)Written.CommaOrThousands);
        var mark = given ?? Evidence(column) ?? (open ? Elsewhere() : null);
        var values =
            open
            && codes.Contains((int)(mark == DecimalMark.Comma ? Written.PointOrThousands : Written.CommaOrThousands))
                ? [.. column.Values]
                : column.Values;

        // 1.234 is a decimal unless something speaks for thousands: semicolons, money, or whole numbers beside it.
        var doubtful =
            delimiter == ';'
            || column.Currencies.Count > 0
            || (delimiter != ',' && (column.Field == "cost" || column.Codes.Contains((int)Written.Plain)));
        if (column.Currencies.Count > 1)
        {
            table.Faults.Add(
                new Fault(
                    column.Field,
                    "",
                    $"the column mixes the currencies {string.Join(" and ", column.Currencies)}. Convert them to one."
                )
                {
                    Column = column.Header,
                }
            );
        }

        var labels = column.Conventions.Labels;
        foreach (
            var (code, label) in labels.ByCode.Where(pair =>
                labels.MeansUnknown(pair.Key) && Numbers.Fraction(pair.Key) is { } number && values.Contains(number)
            )
        )
        {
            table.Warn(
                "missing-word",
                $"In column {column.Header}, {code} is labelled '{label}', but was read as a number. If it means a missing value, add the option `missing: \"{label}\"`."
            );
        }

        // Most columns hold only blanks and numbers with a decimal point, and need no look at each row.
        var settled =
            mark != DecimalMark.Comma
            && !codes.AsSpan().ContainsAnyExceptInRange((int)Written.Point, (int)Written.Missing);
        for (var row = 0; !settled && row < values.Length; row++)
        {
            switch ((Written)codes[row])
            {
                case >= 0 when !allowTexts:
                    var dated = Dates.Parse(column.Text(row)) is not (null, null);
                    table.Refuse(
                        column,
                        row,
                        dated
                            ? "a number was expected, and this is a date. Name the column of starting dates with the option `origin`."
                            : "a number was expected. Correct it, or leave the cell blank if it is missing."
                    );
                    break;
                case Written.Point when mark == DecimalMark.Comma:
                case Written.Comma when mark == DecimalMark.Point:
                    table.Refuse(
                        column,
                        row,
                        $"the decimal mark here is a {(mark == DecimalMark.Comma ? "comma" : "point")}, and this number has the other. Write them all one way."
                    );
                    break;
                case Written.PointOrThousands when mark == DecimalMark.Comma:
                case Written.CommaOrThousands when mark == DecimalMark.Point:
                    values[row] = Math.Round(values[row] * 1000);
                    break;
                case Written.CommaOrThousands when mark is null:
                case Written.PointOrThousands when mark is null && doubtful:
                    table.Refuse(
                        column,
                        row,
                        "this could be a decimal or a number in thousands. Say which mark is the decimal one with the option `decimal: point` or the option `decimal: comma`."
                    );
                    break;
                default:
                    break;
            }
        }

        return values;
    }

    private static DecimalMark? Evidence(Column column) =>
        (column.Codes.AsSpan().Count((int)Written.Point), column.Codes.AsSpan().Count((int)Written.Comma)) switch
        {
            (0, 0) => null,
            var (points, commas) => points >= commas ? DecimalMark.Point : DecimalMark.Comma,
        };

    private DecimalMark? Elsewhere() =>
        columns.Select(Evidence).Where(mark => mark is not null).Distinct().ToList() is [var only] ? only : null;
}
