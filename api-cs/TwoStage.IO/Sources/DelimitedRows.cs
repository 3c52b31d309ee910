using Sylvan.Data.Csv;

namespace TwoStage.IO;

/// <summary>The rows of one block of delimited text.</summary>
internal sealed class DelimitedRows : RowSource
{
    private readonly CsvDataReader reader;
    private readonly Action release;
    private readonly char delimiter;
    private readonly bool quoted;
    private readonly int rowNames;
    private int nextLine,
        width,
        skipped;

    public DelimitedRows(TextReader text, Dialect dialect, TextBlock block, Action release)
    {
        (this.release, nextLine, ExpectedRows) = (release, block.FirstLine, block.Lines + 1);
        (delimiter, quoted) = (
            dialect.Aligned is null ? dialect.Delimiter : '\t',
            block.Bytes.AsSpan().Contains((byte)'"')
        );
        skipped = rowNames = dialect.RowNames ? 1 : 0;
        var settings = new CsvDataReaderOptions
        {
            HasHeaders = false,
            // The library would drop rows that start with #. A text with NUL in it is refused, so this turns that off.
            Comment = '\0',
            Delimiter = delimiter,
            BufferSize = 1 << 14,
            MaxBufferSize = SizeLimits.RecordChars,
        };
        try
        {
            reader = CsvDataReader.Create(text, settings);
        }
        catch (Exception failure) when (failure is CsvFormatException or CsvRecordTooLargeException)
        {
            throw Unreadable(failure);
        }
    }

    public override int Width => width;

    public override int ExpectedRows { get; }

    /// <summary>The first row, which has no cell above the names of the rows.</summary>
    public string[] ReadHeader()
    {
        skipped = 0;
        var names = Next() ? Cells() : [];
        skipped = rowNames;
        return names;
    }

    public override bool Next()
    {
        try
        {
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (Exception failure) when (failure is CsvFormatException or CsvRecordTooLargeException)
        {
            throw Unreadable(failure);
        }

        var breaks = quoted ? reader.GetRawRecordSpan().TrimEnd('\n').Count('\n') : 0;
        (Line, nextLine, width) = (nextLine, nextLine + breaks + 1, reader.RowFieldCount - skipped);
        return breaks > 0 && SwallowsRows()
            ? throw Refusal.Of(
                "a quotation mark opens a cell that swallows the following rows. Remove the stray mark, or close it.",
                Line
            )
            : true;
    }

    /// <summary>Quotes that follow a delimiter and a space are quotes too.</summary>
    public override ReadOnlySpan<char> Text(int column)
    {
        var cell = column < width ? reader.GetFieldSpan(column + skipped) : default;
        return cell is [' ', ..] && cell.Trim() is ['"', .. var inside, '"'] ? inside : cell;
    }

    public override void Dispose()
    {
        reader.Dispose();
        release();
    }

    /// <summary>
    /// Two stray quotes make valid CSV that swallows every row between them. Such lines differ from those of a note in having
    /// numbers or dates where the row itself has them.
    /// </summary>
    private bool SwallowsRows()
    {
        var figures = Enumerable.Range(0, width).Where(column => Titles.IsFigure(Text(column).ToString())).ToList();
        bool LooksLikeRow(string[] line)
        {
            var cells =
                line.Length < width + skipped
                    ? []
                    : figures.ConvertAll(column => line[column + skipped].Trim('"', ' '));
            return cells.Exists(Titles.IsFigure)
                && cells.TrueForAll(cell => Titles.IsFigure(cell) || MissingValues.Usual.Has(cell));
        }

        return reader.GetRawRecordSpan().ToString().Split('\n').Count(line => LooksLikeRow(line.Split(delimiter))) > 1;
    }

    private TwoStageException Unreadable(Exception failure) =>
        failure is CsvRecordTooLargeException
            ? Refusal.RowTooLong(nextLine)
            : Refusal.Of(
                "a quotation mark is misplaced or never closed. Put the whole cell in quotes, and double any quote inside it.",
                nextLine
            );
}
