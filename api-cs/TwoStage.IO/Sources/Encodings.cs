using System.Text;
using System.Text.Unicode;

namespace TwoStage.IO;

/// <summary>Finds the encoding of a text file.</summary>
internal static class Encodings
{
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Warning WasGuessed { get; } =
        new(
            "encoding-guessed",
            "The file is not Unicode, so it was read as Windows-1252. If labels look wrong, name its code page with the option `encoding`."
        );

    public static Encoding Named(string name) =>
        Find(name)
        ?? throw TwoStageException.ForSetting(
            "encoding",
            name,
            "there is no such encoding. Give a name such as utf-8, windows-1250 or shift_jis."
        );

    /// <summary>The encoding with a name, or with a code page as in cp932; null if there is none.</summary>
    public static Encoding? Find(string name)
    {
        var page =
            name is ['c' or 'C', 'p' or 'P', .. var digits]
            && int.TryParse(digits, out var number)
            && number is > 0 and < 65536
                ? number
                : -1;
        return (
            page > 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
        )
            ?? Encoding
                .GetEncodings()
                .FirstOrDefault(known => known.CodePage == page || Spelling.Key(known.Name) == Spelling.Key(name))
                ?.GetEncoding();
    }

    /// <summary>UTF-16 or UTF-32, by its mark or its many zeros; null for UTF-8 and the legacy code pages.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> start)
    {
        var (even, odd, length) = (0, 0, Math.Min(start.Length, 2000));
        for (var i = 0; i + 1 < length; i += 2)
        {
            even += start[i] == 0 ? 1 : 0;
            odd += start[i + 1] == 0 ? 1 : 0;
        }

        var many = Math.Max(1, length / 8);
        return start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when odd > many && odd > 8 * even => Encoding.Unicode,
            _ when even > many && even > 8 * odd => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    /// <summary>Each line as UTF-8 if it is valid so, and otherwise as Windows-1252. A stream cannot be judged as a whole.</summary>
    public static string Guessed(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var text = new StringBuilder(bytes.Length);
        foreach (var line in bytes.Split((byte)'\n'))
        {
            _ = text.Append((Utf8.IsValid(bytes[line]) ? Encoding.UTF8 : Western).GetString(bytes[line])).Append('\n');
        }

        return text.ToString(0, text.Length - 1);
    }
}
