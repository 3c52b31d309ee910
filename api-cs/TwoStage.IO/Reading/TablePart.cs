namespace TwoStage.IO;

/// <summary>The wanted cells of some rows. Parts are read at the same time, and then joined in order.</summary>
internal sealed class TablePart
{
    private readonly string[] headers;
    private readonly Column[] columns;

    public TablePart(
        RowSource rows,
        string[] headers,
        Column[] columns,
        IRowFilter[] filters,
        Sampler sampler,
        CancellationToken cancellation
    )
    {
        (this.headers, this.columns, Lines) = (headers, columns, new(rows.ExpectedRows));
        Cells = Array.ConvertAll(columns, column => new ColumnPart(column, rows.ExpectedRows));
        var (needed, filtered) = (
            columns.Max(column => column.Index) + 1,
            Array.ConvertAll(filters, filter => filter.Column)
        );
        var (probe, mayHaveFlaws) = (
            Array.Find(columns, column => column.Kind == ColumnKind.Number)?.Index ?? 0,
            rows.MayHaveFlaws
        );
        while (rows.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            var first = rows.Number(probe) is null ? rows.Text(probe).TrimStart() : "0";
            if (
                first is not [>= '0' and <= '9', ..]
                && (
                    rows.IsBlankFrom(0) ? !(mayHaveFlaws && HasFlaw(rows, columns)) : first.Length > 0 && IsHeader(rows)
                )
            )
            {
                continue;
            }

            if (rows.Width > headers.Length && !rows.IsBlankFrom(headers.Length))
            {
                Refuse(
                    new(
                        "",
                        "",
                        $"the row has {rows.Width} cells and the header {headers.Length}. Put quotes around any cell that holds the separator, as a decimal comma does."
                    ),
                    rows
                );
            }

            if (
                (mayHaveFlaws && RefusesFlaws(rows, filtered))
                || !Keeps(filters, rows)
                || (mayHaveFlaws && RefusesFlaws(rows, columns))
            )
            {
                LeftOut++;
                continue;
            }

            if (rows.Width < needed)
            {
                ShortLines.Add(rows.Line);
            }

            sampler.Offer(Lines.Count, rows, Sampled);
            Lines.Add(Lines.Count < SizeLimits.Rows ? rows.Line : throw Refusal.TooManyRows());
            foreach (var cells in Cells)
            {
                cells.Add(rows);
            }
        }
    }

    public List<int> Lines { get; }

    public ColumnPart[] Cells { get; }

    public List<SampledRow> Sampled { get; } = [];

    public List<Fault> Faults { get; } = [];

    /// <summary>The rows that a filter left out.</summary>
    public int LeftOut { get; }

    public List<int> ShortLines { get; } = [];

    public List<int> RepeatedHeaders { get; } = [];

    /// <summary>The columns in which a merged cell was taken to stand for each of its rows.</summary>
    public HashSet<string> Filled { get; } = [];

    private static bool HasFlaw(RowSource rows, Column[] among) =>
        Array.Exists(among, column => rows.Flaw(column.Index) is not null);

    /// <summary>Every filter sees every row, so that each knows the values that it did not match.</summary>
    private static bool Keeps(IRowFilter[] filters, RowSource rows)
    {
        var kept = true;
        foreach (var filter in filters)
        {
            kept &= filter.Keeps(rows);
        }

        return kept;
    }

    private void Refuse(Fault fault, RowSource rows)
    {
        if (Faults.Count < SizeLimits.Faults)
        {
            Faults.Add(fault with { Line = rows.Line });
        }
    }

    private bool RefusesFlaws(RowSource rows, Column[] among)
    {
        var refused = false;
        foreach (var column in among)
        {
            var merged = rows.IsMergedDown(column.Index);
            if (
                (
                    rows.Flaw(column.Index)
                    ?? (
                        merged && column.Kind == ColumnKind.Money
                            ? "the amount is merged over several rows, and would count on each. Unmerge it, and give each row its own."
                            : null
                    )
                ) is
                { } flaw
            )
            {
                Refuse(new(column.Field, rows.Text(column.Index).ToString(), flaw) { Column = column.Header }, rows);
                refused = true;
            }

            _ = merged && Filled.Add(column.Header);
        }

        return refused;
    }

    /// <summary>The same header again is passed over. Another would put cells in the wrong columns, and is refused.</summary>
    private bool IsHeader(RowSource rows)
    {
        var (known, changed) = (0, 0);
        for (var cell = 0; cell < rows.Width; cell++)
        {
            var text = rows.Text(cell).Trim();
            foreach (var column in columns)
            {
                known += text.Length > 0 && text.Equals(column.Header, StringComparison.OrdinalIgnoreCase) ? 1 : 0;
            }

            changed +=
                text.IsEmpty
                || (
                    cell < headers.Length
                    && text.Equals(headers[cell].AsSpan().Trim(), StringComparison.OrdinalIgnoreCase)
                )
                    ? 0
                    : 1;
        }

        if (known < Math.Min(2, columns.Length))
        {
            return false;
        }

        if (changed == 0 && Array.TrueForAll(columns, column => !rows.Text(column.Index).IsWhiteSpace()))
        {
            RepeatedHeaders.AddRange(
                Array.TrueForAll(columns, column => rows.IsMergedDown(column.Index)) ? [] : [rows.Line]
            );
            return true;
        }

        throw Refusal.Of(
            "this is a second header, with other columns than the first, as if two tables were stacked. Put all the patients under one header.",
            rows.Line
        );
    }
}
