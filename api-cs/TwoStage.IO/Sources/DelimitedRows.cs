using System.Text;
using Sylvan.Data.Csv;

namespace TwoStage.IO;

/// <summary>Delimited text, in any ordinary encoding.</summary>
internal sealed class DelimitedRows : RowSource
{
    private readonly CsvDataReader reader;
    private readonly char delimiter;
    private readonly int skipped;
    private int nextLine;
    private int width;

    public DelimitedRows(Stream stream, ReadOptions options, Func<string[], int> score)
    {
        CheckLineCount(stream);
        var encoding = options.Encoding is { } name ? Encodings.Named(name) : Encodings.Detect(stream);
        if (encoding is null)
        {
            encoding = Encodings.Western;
            Warnings.Add(
                new Warning(
                    "encoding-guessed",
                    "The file is not Unicode, so it was read as Windows-1252. If labels look wrong, name its code page with --encoding."
                )
            );
        }

        var dialect = Dialect.Detect(Sample(stream, encoding), options.Delimiter, score);
        var text = Reader(stream, encoding);
        for (nextLine = 1; nextLine <= dialect.TitleLines; nextLine++)
        {
            _ = text.ReadLine();
        }

        delimiter = dialect.Delimiter;
        var settings = new CsvDataReaderOptions
        {
            HasHeaders = false,
            // The library would drop rows that start with #. A text with NUL in it is refused, so this turns that off.
            Comment = '\0',
            Delimiter = delimiter,
            BufferSize = 1 << 16,
            MaxBufferSize = SizeLimits.RecordChars,
        };
        try
        {
            reader = CsvDataReader.Create(new LineEnds(text), settings);
        }
        catch (Exception failure) when (failure is CsvFormatException or CsvRecordTooLargeException)
        {
            throw Unreadable(failure);
        }

        Headers = Next() ? [.. Enumerable.Range(0, width).Select(column => Text(column).ToString())] : [];
        skipped = dialect.RowNames ? 1 : 0;
        Delimiter = delimiter;
        Description =
            delimiter switch
            {
                ',' => "comma",
                ';' => "semicolon",
                '\t' => "tab",
                ' ' => "space",
                _ => $"'{delimiter}'",
            } + "-separated text";
    }

    public override int Width => width;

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

        var record = reader.GetRawRecordSpan().TrimEnd('\n');
        var breaks = record.Count('\n');
        (Line, nextLine, width) = (nextLine, nextLine + breaks + 1, reader.RowFieldCount - skipped);

        // Two stray quotes make valid CSV that swallows every row between them.
        return breaks > 0 && Headers.Length > 1 && record.Count(delimiter) >= (breaks + 1) * (Headers.Length - 1)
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

    public override void Dispose() => reader.Dispose();

    /// <summary>Counts line feeds first, so that a file past the limit is refused before it fills the memory.</summary>
    private static void CheckLineCount(Stream stream)
    {
        var (buffer, lines) = (new byte[1 << 16], 0L);
        while (stream.Length > 2L * SizeLimits.Rows && stream.Read(buffer) is > 0 and var read)
        {
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
        }

        stream.Position = lines <= SizeLimits.Rows + SizeLimits.TitleLines + 1 ? 0 : throw Refusal.TooManyRows();
    }

    private static StreamReader Reader(Stream stream, Encoding encoding) =>
        new(stream, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16, leaveOpen: true);

    private static string Sample(Stream stream, Encoding encoding)
    {
        using var reader = Reader(stream, encoding);
        var buffer = new char[1 << 17];
        var sample = new string(buffer, 0, reader.ReadBlock(buffer));
        stream.Position = 0;
        return sample.Contains('\0')
                ? throw Refusal.Of(
                    "the file is not text, a workbook or a SAS transport file. Save it as CSV, xlsx or xpt, and unpack it if it is compressed."
                )
            : string.IsNullOrWhiteSpace(sample)
                ? throw Refusal.Of("the file is empty. It needs a header row and a row for each patient.")
            : sample;
    }

    private TwoStageException Unreadable(Exception failure) =>
        Refusal.Of(
            failure is CsvRecordTooLargeException
                ? $"a row is longer than the limit of {SizeLimits.RecordChars} characters. Check for a quotation mark that is never closed."
                : "a quotation mark is misplaced or never closed. Put the whole cell in quotes, and double any quote inside it.",
            nextLine
        );
}
