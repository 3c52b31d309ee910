using System.IO.Compression;

namespace TwoStage.IO;

/// <summary>
/// What a gzip file holds. The runtime takes a file that is cut short for a whole one, so a known last member is put after it:
/// that comes out only if all before it was complete. Zeros after the last member, as a tape or a transfer adds, are ignored.
/// </summary>
internal sealed class GzipContents : ForwardStream
{
    private readonly Sealed packed;
    private readonly GZipStream unpacked;
    private readonly byte[] ahead = new byte[1 << 16];
    private int from,
        to;
    private bool ended;

    public GzipContents(Stream file) => unpacked = new(packed = new(file), CompressionMode.Decompress);

    private static ReadOnlySpan<byte> Seal => "\0the end of the file\0"u8;

    /// <summary>The last bytes are always held back, since they may be the seal.</summary>
    public override int Read(Span<byte> buffer)
    {
        if (to - from <= Seal.Length && !ended)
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

            ended = to < ahead.Length;
            if (ended && !packed.IsInPadding)
            {
                to -= ahead.AsSpan(0, to).EndsWith(Seal) ? Seal.Length : throw Damaged();
            }
        }

        var count = Math.Min(buffer.Length, to - from - (ended ? 0 : Seal.Length));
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

    /// <summary>The file and then the seal. Zeros are held back until it is known whether anything follows them.</summary>
    private sealed class Sealed(Stream file) : ForwardStream
    {
        private readonly MemoryStream last = new(Member());
        private readonly byte[] chunk = new byte[1 << 16];
        private ArraySegment<byte> ready = [];
        private long zerosDue,
            zerosHeld;
        private bool ended;

        /// <summary>Whether the unpacker has wanted all but the last zeros, and not the seal. It stops there only after a whole member.</summary>
        public bool IsInPadding => ended && last.Position == 0;

        public override int Read(Span<byte> buffer)
        {
            while (!ended && zerosDue == 0 && ready.Count == 0)
            {
                var read = file.Read(chunk);
                (ready, ended) = (new(chunk, 0, chunk.AsSpan(0, read).LastIndexOfAnyExcept((byte)0) + 1), read == 0);
                (zerosDue, zerosHeld) =
                    ended || ready.Count > 0 ? (zerosHeld, (long)read - ready.Count) : (0L, zerosHeld + read);
            }

            var count = (int)Math.Min(buffer.Length, zerosDue > 0 ? zerosDue : ready.Count);
            if (zerosDue > 0)
            {
                buffer[..count].Clear();
                zerosDue -= count;
                return count;
            }

            ready.AsSpan(0, count).CopyTo(buffer);
            ready = ready[count..];
            return ended ? last.Read(buffer) : count;
        }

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
