using System.Buffers;

namespace TwoStage.IO;

/// <summary>Whole rows of a text file, in a buffer that is borrowed from the shared pool.</summary>
internal sealed record TextBlock(ArraySegment<byte> Bytes, int FirstLine, int Lines);

/// <summary>Cuts a stream of text into blocks of whole rows, in which every line end, of whatever kind, is one line feed.</summary>
internal sealed class TextBlocks
{
    /// <summary>A block's columns are then large objects, which the collector neither copies nor keeps apart from later ones.</summary>
    private const int BlockBytes = 1 << 21;
    private readonly Stream text;
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(BlockBytes);
    private int length,
        line = 1;
    private bool afterReturn,
        ended;

    public TextBlocks(Stream text)
    {
        this.text = text;
        Fill();
        Drop(Ahead.StartsWith("\uFEFF"u8) ? 3 : 0);
    }

    /// <summary>The text that has been read but not yet given out.</summary>
    public ReadOnlySpan<byte> Ahead => buffer.AsSpan(0, length);

    /// <summary>Passes over some of the lines that are <see cref="Ahead"/>, whatever quotes they hold.</summary>
    public void SkipLines(int count)
    {
        for (; count > 0; count--, line++)
        {
            Drop(Ahead.IndexOf((byte)'\n') + 1);
        }
    }

    public TextBlock? Next(char delimiter)
    {
        Fill();
        var cut = 0;
        while ((cut = ended ? length : LastRowEnd(Ahead, (byte)delimiter)) == 0 && !ended)
        {
            var larger =
                length <= SizeLimits.RecordChars
                    ? ArrayPool<byte>.Shared.Rent(2 * length)
                    : throw Refusal.RowTooLong(line);
            Ahead.CopyTo(larger);
            buffer = larger;
            Fill();
        }

        if (cut == 0)
        {
            return null;
        }

        var block = new TextBlock(new(buffer, 0, cut), line, Ahead[..cut].Count((byte)'\n'));
        if (Ahead[..cut].Contains((byte)0))
        {
            throw Refusal.Of("the text is damaged: it holds a NUL character. Export the file again.");
        }

        var rest = Ahead[cut..];
        buffer = ArrayPool<byte>.Shared.Rent(Math.Max(BlockBytes, rest.Length));
        rest.CopyTo(buffer);
        (length, line) = (rest.Length, line + block.Lines);
        return line <= SizeLimits.Rows + SizeLimits.TitleLines + 2 ? block : throw Refusal.TooManyRows();
    }

    /// <summary>Just past the last line feed that is in no quoted cell; 0 if there is none. Only a cell's first character opens a quotation.</summary>
    private static int LastRowEnd(ReadOnlySpan<byte> bytes, byte delimiter)
    {
        var (end, at) = (0, 0);
        while (true)
        {
            var quote = bytes[at..].IndexOf((byte)'"') is >= 0 and var found ? at + found : bytes.Length;
            end = bytes[at..quote].LastIndexOf((byte)'\n') is >= 0 and var feed ? at + feed + 1 : end;
            if (quote == bytes.Length)
            {
                return end;
            }

            at = quote + 1;
            for (
                var open = quote == 0 || bytes[quote - 1] == delimiter || bytes[quote - 1] == '\n';
                open;
                at += open ? 1 : 0
            )
            {
                if (bytes[at..].IndexOf((byte)'"') is not (>= 0 and var closing))
                {
                    return end;
                }

                at += closing + 1;
                open = bytes[at..] is [(byte)'"', ..];
            }
        }
    }

    private void Drop(int count)
    {
        Ahead[count..].CopyTo(buffer);
        length -= count;
    }

    private void Fill()
    {
        while (!ended && length < buffer.Length)
        {
            var read = text.Read(buffer.AsSpan(length));
            (length, ended) = (length + WithFeeds(buffer.AsSpan(length, read)), read == 0);
        }
    }

    /// <summary>Turns CR and CR LF into LF, in place, and gives the new length.</summary>
    private int WithFeeds(Span<byte> bytes)
    {
        var (from, to) = (0, 0);
        while (from < bytes.Length)
        {
            from += afterReturn && bytes[from] == '\n' ? 1 : 0;
            var found = bytes[from..].IndexOf((byte)'\r');
            var count = found < 0 ? bytes.Length - from : found + 1;
            bytes.Slice(from, count).CopyTo(bytes[to..]);
            (from, to, afterReturn) = (from + count, to + count, found >= 0);
            if (afterReturn)
            {
                bytes[to - 1] = (byte)'\n';
            }
        }

        return to;
    }
}
