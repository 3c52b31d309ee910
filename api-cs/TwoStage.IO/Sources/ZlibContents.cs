using System.IO.Compression;

namespace TwoStage.IO;

/// <summary>What a dsjc file holds. One that is cut short ends early, which its count of rows shows.</summary>
internal sealed class ZlibContents(Stream packed) : ForwardStream
{
    private readonly ZLibStream unpacked = new(packed, CompressionMode.Decompress, leaveOpen: true);

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return unpacked.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw Refusal.Damaged(JsonCursor.Kind, "");
        }
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }
}
