using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace TwoStage.IO;

/// <summary>Opens delimited or aligned text, in any ordinary encoding. It is read once, as a stream, in blocks that are parsed on all cores.</summary>
internal sealed class DelimitedText(TextBlocks blocks, Dialect dialect)
{
    private const int SampleBytes = 1 << 17;
    private bool guessedEncoding;

    public static Source Open(MeteredStream bytes, ReadOptions options, HeaderScore score)
    {
        var named = options.Encoding is { } name ? Encodings.Named(name) : null;
        var encoding = bytes.Start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => null,
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => Encodings.Wide(bytes.Start),
            _ => named ?? Encodings.Wide(bytes.Start),
        };
        var blocks = new TextBlocks(
            encoding is null ? bytes : Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8, leaveOpen: true)
        );
        var dialect = Dialect.Detect(Sample(blocks.Ahead), options.Delimiter, score);
        blocks.SkipLines(dialect.TitleLines);
        return new DelimitedText(blocks, dialect).Open(MissingValues.Of(options, MissingValues.Usual));
    }

    private static string Sample(ReadOnlySpan<byte> start)
    {
        var lastLine = start.Length > SampleBytes ? start[..SampleBytes].LastIndexOf((byte)'\n') : -1;
        var sample = Encodings.Guessed(start[..(lastLine > SampleBytes / 2 ? lastLine : start.Length)]);
        return sample.Contains('\0')
                ? throw Refusal.Of(
                    "the file is not text, a workbook, or a data set of SAS, Stata or SPSS. Save it as one of those."
                )
            : string.IsNullOrWhiteSpace(sample)
                ? throw Refusal.Of("the file is empty. It needs a header row and a row for each patient.")
            : sample;
    }

    private Source Open(MissingValues missing)
    {
        var first = Rows(blocks.Next(dialect.Delimiter)!);
        var conventions = new Conventions(missing) { Delimiter = dialect.Delimiter, SerialOffset = 0 };
        return new(dialect.Description, first.ReadHeader(), Rest().Prepend(() => first), _ => conventions)
        {
            Warnings = () => guessedEncoding ? [Encodings.WasGuessed] : [],
        };
    }

    private IEnumerable<Func<RowSource>> Rest()
    {
        while (blocks.Next(dialect.Delimiter) is { } block)
        {
            yield return () => Rows(block);
        }
    }

    private DelimitedRows Rows(TextBlock block)
    {
        var (bytes, valid) = (block.Bytes, Utf8.IsValid(block.Bytes));
        if (!valid)
        {
            guessedEncoding = true;
        }

        var text = valid && dialect.Aligned is null ? null : Encodings.Guessed(bytes);
        TextReader reader = text is null
            ? new StreamReader(
                new MemoryStream(bytes.Array!, 0, bytes.Count),
                Encoding.UTF8,
                detectEncodingFromByteOrderMarks: false,
                1 << 13
            )
            : new StringReader(dialect.Aligned?.WithTabs(text, block.FirstLine) ?? text);
        return new(reader, dialect, block, () => ArrayPool<byte>.Shared.Return(bytes.Array!));
    }
}
