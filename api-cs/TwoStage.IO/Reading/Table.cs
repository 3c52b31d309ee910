namespace TwoStage.IO;

/// <summary>The wanted cells of the wanted rows, and whatever was found wrong with them.</summary>
internal sealed class Table
{
    private readonly List<int> lines = [];

    public Table(
        RowSource source,
        Layout layout,
        ReadOptions options,
        Func<int, int> expectedRows,
        CancellationToken cancellation
    )
    {
        if (
            options.Where.FirstOrDefault(pair =>
                pair.Key is [.., '!' or '<' or '>' or '~' or '^'] || pair.Value is ['=', ..]
            ) is
            { Key: not null } compared
        )
        {
            throw TwoStageException.ForSetting(
                "where",
                $"{compared.Key}={compared.Value}",
                "this comparison is not understood. Use =, !=, <, <=, > or >=."
            );
        }

        Column? Named(string header) => layout.Header.Find("where", header, "", ColumnKind.Label, required: true);
        IRowFilter[] filters =
        [
            .. options
                .Where.GroupBy(pair => Spelling.Key(pair.Key))
                .Select(group => new RowFilter(Named(group.First().Key), [.. group.Select(pair => pair.Value)])),
            .. options.Conditions.Select<RowCondition, IRowFilter>(condition =>
                condition.Relation == Relation.NotEqual
                    ? new RowFilter(Named(condition.Column), [condition.Value], excluded: true)
                    : new RangeFilter(Named(condition.Column), condition, options)
            ),
        ];
        if (layout.Header.Faults.Count > 0)
        {
            throw new TwoStageException(layout.Header.Faults);
        }

        (Warnings, Others) = (source.Warnings, new Sampler(layout.Others));
        Load(
            source,
            [.. layout.Header.Columns.Where(column => column.Field != "where")],
            filters,
            expectedRows,
            cancellation
        );
        Warnings.AddRange(filters.SelectMany(filter => filter.Warnings()));
        var unmatched = filters.SelectMany(filter => filter.Unmatched()).ToList();
        if (unmatched.Count > 0 || Rows + Faults.Count == 0)
        {
            throw unmatched.Count > 0
                ? new TwoStageException(unmatched)
                : Refusal.Of(
                    LeftOut > 0
                        ? "no row meets every --where condition. Drop one."
                        : "there are no rows below the header. Give a row for each patient."
                );
        }
    }

    public int Rows => lines.Count;

    /// <summary>The rows that a filter left out.</summary>
    public int LeftOut { get; private set; }

    public List<Fault> Faults { get; } = [];

    public List<Warning> Warnings { get; }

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

    /// <summary>Whether a row is blank from some cell on. The old end-of-file mark counts as blank.</summary>
    private static bool IsBlank(RowSource source, int from)
    {
        while (from < source.Width && (source.Text(from).IsWhiteSpace() || source.Text(from) is "\u001A"))
        {
            from++;
        }

        return from >= source.Width;
    }

    private void Load(
        RowSource source,
        Column[] columns,
        IRowFilter[] filters,
        Func<int, int> expectedRows,
        CancellationToken cancellation
    )
    {
        var width = source.Headers.Length;
        var (needed, shortRows, firstShort) = (columns.Max(column => column.Index) + 1, 0, 0);
        while (source.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsBlank(source, 0))
            {
                continue;
            }

            if (source.Width > width && !IsBlank(source, width) && Faults.Count < SizeLimits.Faults)
            {
                Faults.Add(
                    new Fault(
                        "",
                        "",
                        $"the row has {source.Width} cells and the header {width}. Put quotes around any cell that holds the separator, as a decimal comma does."
                    )
                    {
                        Line = source.Line,
                    }
                );
            }

            var kept = true;
            foreach (var filter in filters)
            {
                kept &= filter.Keeps(source);
            }

            if (!kept)
            {
                LeftOut++;
                continue;
            }

            (shortRows, firstShort) =
                source.Width < needed
                    ? (shortRows + 1, shortRows == 0 ? source.Line : firstShort)
                    : (shortRows, firstShort);
            lines.Add(lines.Count < SizeLimits.Rows ? source.Line : throw Refusal.TooManyRows());
            foreach (var column in columns)
            {
                column.Add(source);
            }

            Others.Add(lines.Count - 1, source);
            if (lines.Count == 20_000 && expectedRows(lines.Count) is var rows)
            {
                lines.EnsureCapacity(rows);
                Array.ForEach(columns, column => column.Reserve(rows));
            }
        }

        if (shortRows > 0)
        {
            Warn(
                "short-rows",
                $"{shortRows} of the rows, first on line {firstShort}, have fewer cells than the header. The cells at their ends were taken as missing."
            );
        }
    }
}
