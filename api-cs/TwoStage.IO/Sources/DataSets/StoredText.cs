using System.Text;
using System.Text.Unicode;

namespace TwoStage.IO;

/// <summary>Decodes a data set's text by the user's encoding, or else the one that the file declares, or else a guess.</summary>
internal sealed class StoredText(ReadOptions options)
{
    private Encoding? encoding = options.Encoding is { } name ? Encodings.Named(name) : null;
    private string? unknown;
    private bool guessed;

    public ReadOptions Options => options;

    /// <summary>An encoding that is not known matters only if some text in use is not ASCII.</summary>
    public void Declare(string name) => unknown = (encoding ??= Encodings.Find(name)) is null ? name : null;

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        if (encoding is null && unknown is not null && !Ascii.IsValid(bytes))
        {
            throw Refusal.Of(
                $"the file's encoding, {unknown}, is not read. Save it in UTF-8, or name its code page with the option `encoding`."
            );
        }

        if (encoding is null && !Utf8.IsValid(bytes))
        {
            guessed = true;
        }

        return encoding?.GetString(bytes) ?? Encodings.Guessed(bytes);
    }

    public IEnumerable<Warning> Warnings() => guessed ? [Encodings.WasGuessed] : [];
}

/// <summary>The texts of one row's cells. A short one in ASCII, as most are, needs no string.</summary>
internal sealed class CellTexts(StoredText text, int columns)
{
    private readonly char[]?[] rooms = new char[columns][];

    /// <summary>It holds until the same column is read again.</summary>
    public ReadOnlySpan<char> Of(int column, ReadOnlySpan<byte> bytes)
    {
        var room = rooms[column] ??= new char[64];
        return Ascii.ToUtf16(bytes, room, out var length) == System.Buffers.OperationStatus.Done
            ? room.AsSpan(0, length)
            : text.Decode(bytes);
    }
}
