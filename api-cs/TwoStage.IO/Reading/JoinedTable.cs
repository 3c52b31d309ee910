using System.Collections.Concurrent;

namespace TwoStage.IO;

/// <summary>A second table, with a row for each patient, whose columns are added to those of the first.</summary>
internal sealed class JoinedTable
{
    private readonly Dictionary<string, Patient> patients = [];
    private readonly ConcurrentDictionary<int, int> lines = [];
    private readonly string name;
    private readonly string[] own,
        added;
    private readonly int key;

    // For each column of the joined table, the position of its namesake in the second; -1 if there is none.
    private readonly int[] sources;

    public JoinedTable(Source first, string path, ReadOptions options)
    {
        (name, own) = (path, first.Headers);
        using var stream = InputFile.Open(path);
        using var file = new Formats(stream);
        try
        {
            var second = file.Open(
                options with
                {
                    Sheet = options.JoinSheet,
                    Delimiter = null,
                },
                KnownHeaders.Scorer(options)
            );
            static int Position(string[] headers, string header) =>
                Spelling.Key(header) is { Length: > 0 } wanted
                    ? Array.FindIndex(headers, other => Spelling.Key(other) == wanted)
                    : -1;
            string[] keys = options.Id is { Length: > 0 } id ? [id] : ["USUBJID", "id"];
            var shared = Array.Find(keys, header => Position(own, header) >= 0 && Position(second.Headers, header) >= 0)
                ?? throw Refusal.Of(
                    $"both tables need a column {string.Join(" or ", keys)}, to match their patients. Name the one that they share with the option `id`."
                );
            int[] extra =
            [
                .. Enumerable
                    .Range(0, second.Headers.Length)
                    .Where(column => Position(own, second.Headers[column]) < 0),
            ];
            (key, added) = (Position(own, shared), Array.ConvertAll(extra, column => second.Headers[column].Trim()));
            sources = [.. own.Select(header => Position(second.Headers, header)), .. extra];
            Load(second, Position(second.Headers, shared));
            Description =
                $"The columns of {Path.GetFileName(path)} ({second.Description}{(file.Fingerprint is { } hash ? $", SHA-256 {hash[..12]}" : "")}) were joined on {own[key].Trim()}.";
            Source = new(
                first.Description,
                [.. own, .. added],
                first.Parts.Select(open => (Func<RowSource>)(() => new Rows(this, open()))),
                column => column < own.Length ? first.ConventionsOf(column) : second.ConventionsOf(sources[column])
            )
            {
                Warnings = () => [.. first.Warnings(), .. second.Warnings(), .. Unmatched()],
            };
        }
        catch (TwoStageException refused)
        {
            throw new TwoStageException(
                refused.Faults.Select(fault =>
                    fault.Field == "sheet"
                        ? new("join-sheet", fault.Value, fault.Problem)
                        : fault with
                        {
                            File = path,
                            Problem = fault.Problem.Replace("`sheet`", "`join-sheet`", StringComparison.Ordinal),
                        }
                )
            );
        }
    }

    public Source Source { get; }

    public string Description { get; }

    /// <summary>Moves a fault in an added column to its own file and line.</summary>
    public Fault Locate(Fault fault) =>
        fault.File != name && added.Contains(fault.Column) && lines.TryGetValue(fault.Line ?? 0, out var line)
            ? fault with
            {
                File = name,
                Line = line,
            }
            : fault;

    private void Load(Source second, int column)
    {
        var bytes = 0L;
        foreach (var open in second.Parts)
        {
            using var rows = open();
            while (rows.Next())
            {
                if (rows.IsBlankFrom(0))
                {
                    continue;
                }

                var (id, width) = (rows.Text(column).Trim().ToString(), second.Headers.Length);
                var patient = new Patient(
                    id,
                    rows.Line,
                    [
                        .. Enumerable
                            .Range(0, width)
                            .Select(k => new Cell(
                                rows.Text(k).ToString(),
                                rows.Number(k),
                                rows.Flaw(k),
                                rows.Number(k) is null ? "" : rows.Currency(k)
                            )),
                    ]
                );
                var problem =
                    !rows.IsBlankFrom(width)
                        ? $"the row has {rows.Width} cells and the header {width}. Put quotes around any cell that holds the separator."
                    : id.Length == 0 ? "the patient is missing. Give the identifier on every row."
                    : !patients.TryAdd(Spelling.Label(id), patient)
                        ? $"patient {id} is also on line {patients[Spelling.Label(id)].Line}. The joined table needs one row for each patient; give the longer table first."
                    : null;
                bytes += problem is null
                    ? 200 + patient.Cells.Sum(cell => 100L + (2 * cell.Text.Length))
                    : throw Refusal.Of(problem, rows.Line);
                if (patients.Count % 1000 == 0 && bytes > SizeLimits.CellBytes)
                {
                    throw Refusal.TooLittleMemory();
                }
            }
        }
    }

    private IEnumerable<Warning> Unmatched() =>
        patients.Values.Where(patient => !patient.Matched).Select(patient => patient.Id).ToList() is [_, ..] others
            ?
            [
                new(
                    "join-unmatched",
                    $"The first table has no row for {Format.Count(others.Count, "patient")} of {Path.GetFileName(name)}, who are left out: {string.Join(", ", others.Take(10))}{(others.Count > 10 ? ", ..." : "")}."
                ),
            ]
            : [];

    private sealed record Cell(string Text, double? Number, string? Flaw, string Currency);

    private sealed record Patient(string Id, int Line, Cell[] Cells)
    {
        public bool Matched { get; set; }
    }

    private sealed class Rows(JoinedTable table, RowSource first) : RowSource
    {
        private Patient? patient;

        /// <summary>Cells past the first table's header come after the added ones, so that a row with too many is still seen.</summary>
        public override int Width => Math.Max(first.Width, table.own.Length) + table.added.Length;

        public override int ExpectedRows => first.ExpectedRows;

        public override bool MayHaveFlaws => true;

        public override bool Next()
        {
            if (!first.Next())
            {
                return false;
            }

            (Line, patient) = (
                first.Line,
                table.patients.GetValueOrDefault(Spelling.Label(first.Text(table.key).ToString()))
            );
            if (patient is not null)
            {
                (patient.Matched, table.lines[Line]) = (true, patient.Line);
            }

            return true;
        }

        public override ReadOnlySpan<char> Text(int column) =>
            column < table.own.Length ? first.Text(column)
            : column >= table.sources.Length ? first.Text(column - table.added.Length)
            : Joined(column)?.Text;

        public override double? Number(int column) =>
            column < table.own.Length ? first.Number(column) : Joined(column)?.Number;

        public override string Currency(int column) =>
            column < table.own.Length ? first.Currency(column) : Joined(column)?.Currency ?? "";

        public override bool IsMergedDown(int column) => column < table.own.Length && first.IsMergedDown(column);

        public override string? Flaw(int column) =>
            column < table.own.Length ? first.Flaw(column) ?? Disagreement(column)
            : patient is not null ? Joined(column)?.Flaw
            : first.IsBlankFrom(0) ? null
            : $"patient '{first.Text(table.key)}' is not in {table.name}. Add them there, or leave them out with the option `where`.";

        public override void Dispose() => first.Dispose();

        private Cell? Joined(int column) =>
            column < table.sources.Length && table.sources[column] >= 0 ? patient?.Cells[table.sources[column]] : null;

        private string? Disagreement(int column) =>
            Joined(column) is { Text: var other }
            && first.Text(column).ToString() is var text
            && Spelling.Label(text) != Spelling.Label(other)
            && !(MissingValues.Usual.Has(text.Trim()) && MissingValues.Usual.Has(other.Trim()))
                ? $"{table.name} has this column too, with '{other}' on line {patient!.Line}. Correct one, or rename it."
                : null;
    }
}
