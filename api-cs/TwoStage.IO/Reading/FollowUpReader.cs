namespace TwoStage.IO;

/// <summary>Reads how long each patient was followed, and how that ended, from a row for each patient or for each interval.</summary>
internal sealed class FollowUpReader
{
    private readonly Table table;
    private readonly Layout layout;
    private readonly PatientRows patients;
    private readonly int[]? lastRows;

    public FollowUpReader(Table table, Layout layout, PatientRows patients, TimeReader times, EventReader events)
    {
        (this.table, this.layout, this.patients) = (table, layout, patients);
        if (
            layout["id"] is null
            && layout["time"] is { } end
            && Array.Find(["start", "tstart"], table.Others.HasZero) is { } unused
        )
        {
            table.Warn(
                "column-unused",
                $"Column {unused} may hold the starts of intervals, but each row was read as a patient who is followed from 0. If a patient has several rows, name them with the option `id`, and add the option `start: {unused}` the option `stop: {end.Header}`."
            );
        }

        if (layout["start"] is { } starts)
        {
            (Start, Stop) = (times.Read(starts), times.Read(layout["stop"]!));
            lastRows = patients.Owner is null ? [.. Enumerable.Range(0, table.Rows)] : patients.LastRows(Start, Stop);
            if (!layout.HasHistories)
            {
                CheckIntervals(Start, Stop);
            }
        }

        double[]? ByPatient(string field) =>
            layout[field] is { } column ? patients.Single(column, times.Read(column), double.NaN) : null;
        var own = ByPatient("time");
        var seen = ByPatient("last-seen");
        Time = seen is not null
            ? [.. own!.Zip(seen, (time, last) => double.IsNaN(time) ? last : time)]
            : own ?? lastRows?.Select(row => Stop![row]).ToArray();
        if (layout["event"] is not { } codes)
        {
            Died = own?.Select(double.IsFinite).ToArray();
            if (layout["last-seen"] is not null && own!.Count(time => time == 0) > 1)
            {
                table.Refuse(
                    layout["time"]!,
                    patients.FirstRow(Array.IndexOf(own!, 0)),
                    "several patients would have the event at time 0. If 0 stands for none, add the option `missing: 0`; if not, give a column of events."
                );
            }

            CheckLastSeen(own, seen);
            return;
        }

        Died = Deaths(codes, events.Events(codes));
        Cause =
            events.Causes(codes) is { } causes && !layout.HasHistories
                ? new LabelColumn(causes.Names, ByLastRow(causes.Codes))
                : null;
        CheckLastSeen(own, seen);
    }

    /// <summary>By row, in a file of intervals.</summary>
    public double[]? Start { get; }

    public double[]? Stop { get; }

    /// <summary>By patient.</summary>
    public double[]? Time { get; }

    public bool[]? Died { get; }

    public LabelColumn? Cause { get; }

    /// <summary>Each patient's code on their last row that has one.</summary>
    private int[] ByLastRow(int[] codes)
    {
        var byPatient = lastRows?.Select(row => codes[row]).ToArray() ?? codes;
        foreach (var (row, patient) in (patients.Owner ?? []).Index())
        {
            byPatient[patient] = byPatient[patient] < 0 ? codes[row] : byPatient[patient];
        }

        return byPatient;
    }

    /// <summary>A date of death, a date of last contact and an event can contradict one another in three ways.</summary>
    private void CheckLastSeen(double[]? own, double[]? seen)
    {
        if (own is null || seen is null || Died is not { } died)
        {
            return;
        }

        var (time, last) = (layout["time"]!.Header, layout["last-seen"]!.Header);
        void Warn(string code, Func<int, bool> holds, Func<string, string> message)
        {
            if (Enumerable.Range(0, died.Length).Where(holds).ToList() is [var first, ..] found)
            {
                table.Warn(
                    code,
                    message(
                        $"{Format.Count(found.Count, "patient")}, first on line {table.Line(patients.FirstRow(first))}"
                    )
                );
            }
        }

        Warn(
            "death-undated",
            k => died[k] && double.IsNaN(own[k]),
            who =>
                $"Column {time} is blank for {who}, though they had the event. It was dated by {last}, which may be too early."
        );
        Warn(
            "dates-disagree",
            k => !died[k] && double.IsFinite(own[k]),
            who =>
                $"Column {time} is filled in for {who}, though they have no event. They were censored then. If they had it then, correct the event."
        );
        Warn(
            "dates-disagree",
            k => died[k] && seen[k] > own[k],
            who => $"Column {last} is after the event in {time} for {who}. The event's date was used. Check both."
        );
    }

    /// <summary>The estimators know no late entry, and no time away from the risk set.</summary>
    private void CheckIntervals(double[] start, double[] stop)
    {
        var (patient, reached) = (-1, 0.0);
        foreach (
            var row in Enumerable
                .Range(0, table.Rows)
                .OrderBy(row => (patients.Owner?[row] ?? row, start[row], stop[row]))
        )
        {
            var (first, blank) = (
                patient != (patients.Owner?[row] ?? row),
                Array.Find([layout["start"], layout["stop"]], column => column!.Codes[row] == (int)Written.Missing)
            );
            (patient, reached) = (patients.Owner?[row] ?? row, first ? 0 : reached);
            if (blank is not null)
            {
                table.Refuse(blank, row, "the time is missing. Give each interval's start and stop.");
            }
            else if (stop[row] < start[row])
            {
                table.Refuse(layout["stop"]!, row, "the interval stops before it starts. Correct one of the two.");
            }
            else if (layout["time"] is null && Math.Abs(start[row] - reached) > 1e-9 * reached)
            {
                table.Refuse(
                    layout["start"]!,
                    row,
                    first
                        ? "the patient's first interval must start at 0, the first randomization. Add the earlier rows, or name the patients with the option `id`, or the starting dates with the option `origin`."
                        : $"the patient's earlier interval stops at {Format.Brief(reached)}, so this one {(start[row] < reached ? "overlaps it" : "leaves a gap")}. Start each where the last stopped."
                );
            }

            reached = stop[row];
        }
    }

    /// <summary>In a file of intervals, a death is marked on all of the patient's rows or on the last alone.</summary>
    private bool[] Deaths(Column column, bool?[] flags)
    {
        var (lastAlone, earlier) = (false, new List<int>());
        for (var row = 0; patients.Owner is not null && lastRows is not null && row < flags.Length; row++)
        {
            if (lastRows[patients.Owner[row]] is var last && row != last && flags[last] == true)
            {
                lastAlone |= flags[row] == false;
                flags[row] = flags[row] == false ? null : flags[row];
                earlier.AddRange(flags[row] == true && !layout.HasHistories && layout["time"] is null ? [row] : []);
            }
        }

        foreach (var row in lastAlone ? earlier : [])
        {
            table.Refuse(
                column,
                row,
                "the patient has more rows after this event. For the time to a first event, leave those out."
            );
        }

        var byPatient = patients.Single(column, flags, null);
        var died = new bool[byPatient.Length];
        for (var patient = 0; patient < died.Length; patient++)
        {
            died[patient] = byPatient[patient] == true;
            if (byPatient[patient] is null && column.Codes[patients.FirstRow(patient)] < 0)
            {
                table.Refuse(
                    column,
                    patients.FirstRow(patient),
                    "the event is missing. Say whether the patient had it or was censored."
                );
            }
        }

        return died;
    }
}
