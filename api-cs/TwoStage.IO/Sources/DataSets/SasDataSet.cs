namespace TwoStage.IO;

/// <summary>A SAS data set (sas7bdat), of 32 or 64 bits, in either byte order, and plain or compressed in either way.</summary>
internal sealed class SasDataSet
{
    private readonly SasPages pages;
    private readonly SasColumns columns;
    private long page,
        live;
    private int item,
        row;
    private long firstRow;

    private SasDataSet(SasPages pages) => (this.pages, columns) = (pages, new(pages));

    public static bool Starts(ReadOnlySpan<byte> start) =>
        start is [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..];

    public static Source Open(Stream stream, ReadOptions options)
    {
        var file = new SasDataSet(new(new(stream, "SAS data set (sas7bdat)")));
        var text = new StoredText(options);
        if (SasFormats.EncodingOf(file.pages.EncodingCode) is { } encoding)
        {
            text.Declare(encoding);
        }

        file.Describe();
        var (variables, columns) = (file.columns.Variables(text), file.columns);
        var deleted = columns.Deleted > 0 ? $", without its {Format.Count((int)columns.Deleted, "deleted row")}" : "";
        return PackedRows.Open("a SAS data set" + deleted, variables, columns.RowLength, file.Fill, text);
    }

    /// <summary>Reads the description of the columns, and stops at the first row. Names that were changed later lie beyond the rows.</summary>
    private void Describe()
    {
        for (; page < pages.Count; page++)
        {
            pages.Load(page);
            for (item = 0; item < pages.Items && !columns.IsRow(pages.Item(item)); item++)
            {
                columns.Read(pages.Item(item));
            }

            if (item < pages.Items || pages.PlainRows > 0)
            {
                break;
            }
        }

        for (var later = page; later < pages.Count && columns.LacksText; later++)
        {
            pages.Load(later);
            for (var k = later == page ? item : 0; k < pages.Items; k++)
            {
                columns.Read(columns.IsRow(pages.Item(k)) ? default : pages.Item(k));
            }
        }

        Turn(page, item);
    }

    private void Turn(long number, int firstItem)
    {
        (page, item, row) = (number, firstItem, 0);
        if (page < pages.Count)
        {
            pages.Load(page);
            firstRow = pages.FirstRow(columns.RowLength);
        }
    }

    private bool Fill(Span<byte> bytes)
    {
        for (; page < pages.Count; Turn(page + 1, 0))
        {
            if (FillFromItem(bytes) || FillFromPlainRow(bytes))
            {
                live++;
                return true;
            }
        }

        return live == columns.Rows - columns.Deleted
            ? false
            : throw pages.File.Damaged($": it declares {columns.Rows - columns.Deleted} rows, and holds {live}");
    }

    private bool FillFromItem(Span<byte> bytes)
    {
        while (item < pages.Items)
        {
            if (pages.Item(item++) is var found && columns.IsRow(found))
            {
                var stored = pages.Bytes(found.Start, found.Length);
                var unpacker = new SasCompression(stored, bytes);
                var isWhole =
                    stored.Length == bytes.Length ? stored.TryCopyTo(bytes)
                    : columns.UsesRoss ? unpacker.Ross()
                    : unpacker.RunLengths();
                return isWhole ? true : throw pages.File.Damaged($": row {live + 1} cannot be unpacked");
            }
        }

        return false;
    }

    private bool FillFromPlainRow(Span<byte> bytes)
    {
        while (row < pages.PlainRows && pages.IsDeleted(row, bytes.Length))
        {
            row++;
        }

        return row < pages.PlainRows
            && pages.Bytes(firstRow + ((long)bytes.Length * row++), bytes.Length).TryCopyTo(bytes);
    }
}
