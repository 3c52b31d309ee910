using System.Security.Cryptography;

namespace TwoStage.IO;

/// <summary>Lets the start of a stream be seen before it is read, stops it at the limit of size, and takes its checksum on the way.</summary>
internal sealed class MeteredStream : ForwardStream
{
    private readonly Stream inner;
    private readonly IncrementalHash? hash;
    private readonly byte[] start = new byte[4096];
    private readonly string subject;
    private long passed;

    /// <param name="inner">The stream, which is left open.</param>
    /// <param name="subject">What to call it in a refusal.</param>
    /// <param name="fingerprint">Whether to take the checksum.</param>
    public MeteredStream(Stream inner, string subject, bool fingerprint)
    {
        (this.inner, this.subject) = (inner, subject);
        CheckSize(inner.CanSeek ? inner.Length - inner.Position : 0);
        Array.Resize(ref start, inner.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        hash = fingerprint ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    }

    public ReadOnlySpan<byte> Start => start;

    /// <summary>The SHA-256 of the whole stream, of which any rest is read now.</summary>
    public string? Fingerprint()
    {
        if (hash is not null)
        {
            CopyTo(Null);
        }

        return hash is null ? null : Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public override int Read(Span<byte> buffer)
    {
        var count = (int)Math.Min(buffer.Length, start.Length - Math.Min(passed, start.Length));
        start.AsSpan((int)Math.Min(passed, start.Length), count).CopyTo(buffer);
        count = count > 0 ? count : inner.Read(buffer);
        CheckSize(passed += count);
        hash?.AppendData(buffer[..count]);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        hash?.Dispose();
        base.Dispose(disposing);
    }

    private void CheckSize(long bytes)
    {
        if (bytes > SizeLimits.FileBytes)
        {
            throw Refusal.Of(
                $"{subject} is past the limit of {SizeLimits.FileBytes >> 30} GB. Keep only the columns that are needed."
            );
        }
    }
}
