namespace TwoStage.IO;

/// <summary>Which rows of a table belong to which patient.</summary>
internal sealed class PatientRows
{
    private readonly Table table;
    private readonly List<int>? firstRows;

    public PatientRows(Table table, Column? ids, bool histories)
    {
        this.table = table;
        if (ids is null || (!histories && Increases(ids.Values)))
        {
            return;
        }

        // A text is keyed below zero by its label, and a number by itself, so that 7 and 7.0 are one patient.
        var labels = new Dictionary<string, double>(StringComparer.Ordinal);
        var keys = ids.Texts.ConvertAll(text =>
            text.Contains('.')
            && Numbers.Parse(text, money: false, out var number) == Written.Point
            && number >= 0
            && double.IsInteger(number)
                ? number
            : labels.TryAdd(text.ToUpperInvariant(), -labels.Count - 0.5) ? -labels.Count + 0.5
            : labels[text.ToUpperInvariant()]
        );
        var (patients, first, owner) = (new Dictionary<double, int>(), new List<int>(), new int[table.Rows]);
        for (var row = 0; row < owner.Length; row++)
        {
            var key = ids.Codes[row] >= 0 ? keys[ids.Codes[row]] : ids.Values[row];
            if (double.IsNaN(key) && histories)
            {
                table.Refuse(ids, row, "the patient is missing. Give the identifier on every row.");
            }

            if (double.IsNaN(key) || !patients.TryGetValue(key, out owner[row]))
            {
                patients[key] = owner[row] = first.Count;
                first.Add(row);
            }
            else if (!histories)
            {
                table.Refuse(
                    ids,
                    row,
                    $"this patient is also on line {table.Line(first[owner[row]])}. Keep one row for each patient, or choose rows with the option `where`. If the rows are visits, name the option `visit`; if they are intervals, the option `start` and the option `stop`."
                );
            }
        }

        (Owner, firstRows) = histories ? (owner, first) : (null, null);
    }

    /// <summary>Each row's patient; null if every row is a patient.</summary>
    public int[]? Owner { get; }

    public int Count => firstRows?.Count ?? table.Rows;

    public int FirstRow(int patient) => firstRows?[patient] ?? patient;

    public static bool Repeats(Column ids) =>
        !Increases(ids.Values)
        && Enumerable
            .Range(0, ids.Codes.Length)
            .Select(ids.Text)
            .Where(id => id.Length > 0)
            .CountBy(id => id)
            .Any(id => id.Value > 1);

    /// <summary>Looks up a patient's identifier, which costs nothing until estimates of two trials are combined.</summary>
    public Func<int, string>? Ids(Column? column)
    {
        var rows = firstRows;
        return column is null ? null : patient => column.Text(rows?[patient] ?? patient);
    }

    /// <summary>Each patient's one value, which may be blank on some of their rows.</summary>
    public T[] Single<T>(Column column, T[] byRow, T missing) =>
        Collapse(byRow, missing, (row, patient) =>
            table.Refuse(
                column,
                row,
                $"this differs from an earlier row of the same patient, whose first is on line {table.Line(FirstRow(patient))}. It must be the same on all of them."
            )
        );

    /// <summary>Each patient's one value; null if some patient has two.</summary>
    public T[]? IfSingle<T>(T[] byRow, T missing)
    {
        var varies = false;
        var values = Collapse(byRow, missing, (_, _) => varies = true);
        return varies ? null : values;
    }

    /// <summary>The row on which each patient's history ends.</summary>
    public int[] LastRows(double[] start, double[] stop)
    {
        var last = firstRows!.ToArray();
        foreach (var (row, patient) in Owner!.Index())
        {
            last[patient] =
                (stop[row], start[row]).CompareTo((stop[last[patient]], start[last[patient]])) >= 0
                    ? row
                    : last[patient];
        }

        return last;
    }

    private static bool Increases(ReadOnlySpan<double> ids)
    {
        var row = 1;
        while (row < ids.Length && ids[row] > ids[row - 1])
        {
            row++;
        }

        return row >= ids.Length;
    }

    private T[] Collapse<T>(T[] byRow, T missing, Action<int, int> conflict)
    {
        if (Owner is null)
        {
            return byRow;
        }

        var (values, same) = (new T[Count], EqualityComparer<T>.Default);
        Array.Fill(values, missing);
        for (var row = 0; row < byRow.Length; row++)
        {
            if (same.Equals(values[Owner[row]], missing))
            {
                values[Owner[row]] = byRow[row];
            }
            else if (!same.Equals(byRow[row], missing) && !same.Equals(byRow[row], values[Owner[row]]))
            {
                conflict(row, Owner[row]);
            }
        }

        return values;
    }
}
