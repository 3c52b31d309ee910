namespace TwoStage.IO;

/// <summary>Tells a file's format from its first bytes, whatever its name.</summary>
internal static class Formats
{
    /// <param name="stream">A stream that can seek.</param>
    /// <param name="options">The user's word on what the file leaves open.</param>
    /// <param name="score">How much a row looks like the header.</param>
    public static RowSource Open(Stream stream, ReadOptions options, Func<string[], int> score)
    {
        Span<byte> start = stackalloc byte[32];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        var zipped = start.StartsWith("PK\x03\x04"u8);
        if (zipped || start.StartsWith((ReadOnlySpan<byte>)[0xD0, 0xCF, 0x11, 0xE0]))
        {
            return new WorkbookRows(stream, zipped, options.Sheet, score);
        }

        if (start.StartsWith("HEADER RECORD*******LIB"u8))
        {
            return new TransportRows(stream, options);
        }

        return options.Sheet is null
            ? new DelimitedRows(stream, options, score)
            : throw TwoStageException.ForSetting(
                "sheet",
                options.Sheet,
                "the file is plain text, which has no sheets. Leave this out."
            );
    }
}
