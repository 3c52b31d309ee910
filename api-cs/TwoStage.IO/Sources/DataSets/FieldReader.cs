using System.Buffers.Binary;

namespace TwoStage.IO;

/// <summary>Reads the fields of a binary file in either byte order. Whatever is missing or out of bounds is refused as damage.</summary>
/// <param name="stream">The bytes, which are left open.</param>
/// <param name="kind">What to call the file, as in "Stata data set".</param>
internal sealed class FieldReader(Stream stream, string kind)
{
    private const int LongestField = 64 << 20;
    private byte[] buffer = new byte[1 << 16];
    private int from,
        to;

    public bool IsBigEndian { get; set; }

    public long Position
    {
        get => stream.Position - (to - from);
        set => (stream.Position, from, to) = (value >= 0 && value <= stream.Length ? value : throw Damaged(), 0, 0);
    }

    public TwoStageException Damaged(string evidence = "") => Refusal.Damaged(kind, evidence);

    /// <summary>The next bytes without passing them, or as many as are left.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (to - from < count)
        {
            var room = count <= buffer.Length ? buffer : new byte[count];
            buffer.AsSpan(from..to).CopyTo(room);
            (buffer, from, to) = (room, 0, to - from);
            to += stream.ReadAtLeast(buffer.AsSpan(to), count - to, throwOnEndOfStream: false);
        }

        return buffer.AsSpan(from, Math.Min(count, to - from));
    }

    /// <summary>The next bytes, which hold until more are read.</summary>
    public ReadOnlySpan<byte> Take(long count)
    {
        var bytes = Peek(count is >= 0 and <= LongestField ? (int)count : throw Damaged());
        from += bytes.Length == count ? bytes.Length : throw Damaged();
        return bytes;
    }

    public void Skip(long count)
    {
        if (count <= to - from)
        {
            _ = Take(count);
        }
        else
        {
            Position += count;
        }
    }

    public bool TryTake(ReadOnlySpan<byte> mark)
    {
        var isThere = Peek(mark.Length).SequenceEqual(mark);
        from += isThere ? mark.Length : 0;
        return isThere;
    }

    public void Expect(ReadOnlySpan<byte> mark) => _ = TryTake(mark) ? 0 : throw Damaged();

    public long Unsigned(int size) => Unsigned(Take(size));

    public int Int32() => (int)Unsigned(4);

    public double Double() => Double(Take(8));

    /// <summary>A whole number of up to eight bytes.</summary>
    public long Unsigned(ReadOnlySpan<byte> bytes)
    {
        var value = 0L;
        for (var k = 0; k < bytes.Length; k++)
        {
            value = (value << 8) | bytes[IsBigEndian ? k : bytes.Length - 1 - k];
        }

        return value;
    }

    /// <summary>A double, of which SAS may keep only the leading bytes.</summary>
    public double Double(ReadOnlySpan<byte> bytes) =>
        bytes.Length < 8 ? BitConverter.Int64BitsToDouble(Unsigned(bytes) << (8 * (8 - bytes.Length)))
        : IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes)
        : BinaryPrimitives.ReadDoubleLittleEndian(bytes);

    public ReadOnlySpan<byte> Slice(ReadOnlySpan<byte> bytes, long start, long length) =>
        start >= 0 && length >= 0 && start <= bytes.Length && length <= bytes.Length - start
            ? bytes.Slice((int)start, (int)length)
            : throw Damaged();

    /// <summary>The same order of bytes, over some others.</summary>
    public FieldReader Over(Stream other) => new(other, kind) { IsBigEndian = IsBigEndian };
}
