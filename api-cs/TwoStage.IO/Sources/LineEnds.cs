namespace TwoStage.IO;

/// <summary>Text in which every line end, of whatever kind, is one line feed.</summary>
internal sealed class LineEnds(TextReader text) : TextReader
{
    private bool afterReturn;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && text.Read(buffer[filled..]) is > 0 and var read)
        {
            var block = buffer.Slice(filled, read);
            filled += block.Contains('\0')
                ? throw Refusal.Of("the text is damaged: it holds a NUL character. Export the file again.")
                : Translate(block);
        }

        return filled;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }

    private int Translate(Span<char> block)
    {
        var (from, to) = (0, 0);
        while (from < block.Length)
        {
            from += afterReturn && block[from] == '\n' ? 1 : 0;
            var found = block[from..].IndexOf('\r');
            var length = found < 0 ? block.Length - from : found + 1;
            block.Slice(from, length).CopyTo(block[to..]);
            (from, to, afterReturn) = (from + length, to + length, found >= 0);
            if (afterReturn)
            {
                block[to - 1] = '\n';
            }
        }

        return to;
    }
}
