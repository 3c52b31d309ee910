namespace TwoStage.IO;

/// <summary>The wanted cells of the wanted rows, and whatever was found wrong with them.</summary>
internal sealed class Table
{
    private readonly int[] lines;

    public Table(Source source, Layout layout, ReadOptions options, int threads, CancellationToken cancellation)
    {
        var filters = RowFilters.Of(layout.Header, options);
        if (layout.Header.Faults.Count > 0)
        {
            throw new TwoStageException(layout.Header.Faults);
        }

        Others = new Sampler(layout.Others, source.ConventionsOf);
        var columns = layout.Header.Columns.Where(column => column.Field != "where").ToArray();
        TablePart Read(Func<RowSource> open)
        {
            using var rows = open();
            return new(rows, source.Headers, columns, filters, Others, cancellation);
        }

        lines = Join(InOrder.Map(source.Parts, threads, Read), columns, threads);
        Warnings.InsertRange(0, source.Warnings());
        Warnings.AddRange(filters.SelectMany(filter => filter.Warnings()));
        if (Faults.Count > 0)
        {
            throw new TwoStageException(Faults);
        }

        if (filters.SelectMany(filter => filter.Unmatched()).ToList() is [_, ..] unmatched)
        {
            throw new TwoStageException(unmatched);
        }

        if (Rows == 0)
        {
            throw Refusal.Of(
                LeftOut > 0
                    ? "no row meets every `where` condition. Drop one."
                    : "there are no rows below the header. Give a row for each patient."
            );
        }
    }

    public int Rows => lines.Length;

    /// <summary>The rows that a filter left out.</summary>
    public int LeftOut { get; private set; }

    public List<Fault> Faults { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public Sampler Others { get; }

    public int Line(int row) => lines[row];

    public void Refuse(Column column, int row, string problem)
    {
        if (Faults.Count < SizeLimits.Faults)
        {
            Faults.Add(
                new Fault(column.Field, column.Text(row), problem) { Line = lines[row], Column = column.Header }
            );
        }
    }

    public void Warn(string code, string message) => Warnings.Add(new Warning(code, message));

    private int[] Join(IEnumerable<TablePart> parts, Column[] columns, int threads)
    {
        var (kept, filled) = (new List<List<int>>(), new SortedSet<string>(StringComparer.Ordinal));
        var (rows, bytes, shortRows, headers) = (0, 0L, (Count: 0, First: 0), (Count: 0, First: 0));
        static (int, int) Tally((int Count, int First) sofar, List<int> more) =>
            (sofar.Count + more.Count, sofar.Count > 0 ? sofar.First : more.FirstOrDefault());
        foreach (var part in parts)
        {
            Others.Keep(part.Sampled, rows);
            Faults.AddRange(part.Faults.Take(SizeLimits.Faults - Faults.Count));
            (rows, LeftOut) = (rows + part.Lines.Count, LeftOut + part.LeftOut);
            (shortRows, headers) = (Tally(shortRows, part.ShortLines), Tally(headers, part.RepeatedHeaders));
            filled.UnionWith(part.Filled);
            part.Lines.TrimExcess();
            kept.Add(part.Lines);
            bytes += (4L * part.Lines.Count) + columns.Zip(part.Cells).Sum(own => own.First.Append(own.Second));
            if (rows > SizeLimits.Rows || (bytes > 1 << 20 && bytes > SizeLimits.CellBytes))
            {
                throw rows > SizeLimits.Rows ? Refusal.TooManyRows() : Refusal.TooLittleMemory();
            }
        }

        if (shortRows.Count > 0)
        {
            Warn(
                "short-rows",
                $"{shortRows.Count} of the rows, first on line {shortRows.First}, have fewer cells than the header. The cells at their ends were taken as missing."
            );
        }

        if (headers.Count > 0)
        {
            Warn(
                "header-repeated",
                $"The header comes again on {Format.Count(headers.Count, "line")}, first on line {headers.First}. Those were skipped, and the rows below them read as part of the one table."
            );
        }

        if (filled.Count > 0)
        {
            Warn(
                "merged-cells",
                $"Some cells of {Format.And([.. filled])} are merged over several rows. Each of those rows was given the value."
            );
        }

        // Fresh memory is the cost here, and each core can take its own.

        _ = InOrder.Map(columns, rows > 100_000 ? threads : 1, column => column.Seal()).ToList();
        return Column.Joined(kept);
    }
}
