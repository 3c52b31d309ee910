using System.Text;
using System.Text.Unicode;

namespace TwoStage.IO;

/// <summary>Finds the encoding of a text file.</summary>
internal static class Encodings
{
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding
            .GetEncodings()
            .FirstOrDefault(known => Spelling.Key(known.Name) == Spelling.Key(name))
            ?.GetEncoding()
        ?? throw TwoStageException.ForSetting(
            "encoding",
            name,
            "there is no such encoding. Give a name such as utf-8, windows-1250 or shift_jis."
        );

    /// <summary>The encoding, or null if the bytes are in some legacy code page. Leaves the stream at its start.</summary>
    public static Encoding? Detect(Stream stream)
    {
        var buffer = new byte[1 << 16];
        ReadOnlySpan<byte> start = buffer.AsSpan(
            0,
            stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)
        );
        stream.Position = 0;
        var (even, odd) = (0, 0);
        for (var i = 0; i + 1 < Math.Min(start.Length, 2000); i += 2)
        {
            even += start[i] == 0 ? 1 : 0;
            odd += start[i + 1] == 0 ? 1 : 0;
        }

        var many = Math.Max(1, Math.Min(start.Length, 2000) / 8);
        return start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when odd > many && odd > 8 * even => Encoding.Unicode,
            _ when even > many && even > 8 * odd => Encoding.BigEndianUnicode,
            _ => IsUtf8(stream, buffer) ? Encoding.UTF8 : null,
        };
    }

    private static bool IsUtf8(Stream stream, byte[] buffer)
    {
        var (kept, valid) = (0, true);
        while (valid && stream.Read(buffer, kept, buffer.Length - kept) is > 0 and var read)
        {
            // The last character may be cut in two, so it waits for the next block.
            var (length, cut) = (kept + read, kept + read - 1);
            while (cut > 0 && cut > length - 4 && (buffer[cut] & 0xC0) == 0x80)
            {
                cut--;
            }

            valid = Utf8.IsValid(buffer.AsSpan(0, cut));
            kept = length - cut;
            Array.Copy(buffer, cut, buffer, 0, kept);
        }

        stream.Position = 0;
        return valid && Utf8.IsValid(buffer.AsSpan(0, kept));
    }
}
