using System.IO.Compression;

namespace TwoStage.IO;

/// <summary>
/// What a gzip file holds. The runtime takes a file that is cut short for a whole one, so a known last member is put after it:
/// that comes out only if all before it was complete.
/// </summary>
internal sealed class GzipContents(Stream packed) : ForwardStream
{
    private readonly GZipStream unpacked = new(new Sealed(packed), CompressionMode.Decompress);
    private readonly byte[] ahead = new byte[1 << 16];
    private int from,
        to;

    private static ReadOnlySpan<byte> Seal => "\0the end of the file\0"u8;

    /// <summary>The last bytes are always held back, since they may be the seal.</summary>
    public override int Read(Span<byte> buffer)
    {
        if (to - from <= Seal.Length)
        {
            ahead.AsSpan(from..to).CopyTo(ahead);
            (from, to) = (0, to - from);
            try
            {
                to += unpacked.ReadAtLeast(ahead.AsSpan(to), ahead.Length - to, throwOnEndOfStream: false);
            }
            catch (InvalidDataException)
            {
                throw Damaged();
            }

            if (to < ahead.Length && !ahead.AsSpan(0, to).EndsWith(Seal))
            {
                throw Damaged();
            }
        }

        var count = Math.Min(buffer.Length, to - from - Seal.Length);
        ahead.AsSpan(from, count).CopyTo(buffer);
        from += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }

    private static TwoStageException Damaged() =>
        Refusal.Of("the gzip file is damaged or cut short. Copy it again, in binary mode.");

    private sealed class Sealed(Stream packed) : ForwardStream
    {
        private readonly MemoryStream last = new(Member());

        public override int Read(Span<byte> buffer) =>
            last.Position == 0 && packed.Read(buffer) is > 0 and var read ? read : last.Read(buffer);

        private static byte[] Member()
        {
            using var member = new MemoryStream();
            using (var packer = new GZipStream(member, CompressionLevel.Fastest))
            {
                packer.Write(Seal);
            }

            return member.ToArray();
        }
    }
}
