using System.Text.Json;

namespace TwoStage.IO;

/// <summary>Steps through a stream of JSON, holding one value or one block of rows at a time.</summary>
internal sealed class JsonCursor(Stream stream)
{
    private const int BlockBytes = 1 << 21;
    private readonly FieldReader bytes = new(stream, Kind);

    public const string Kind = "Dataset-JSON file";

    public bool IsAtEnd => Next() is null;

    /// <summary>Passes a mark, if it is the next thing but for spaces.</summary>
    public bool TryTake(char mark) => Next() == mark && bytes.TryTake([(byte)mark]);

    public void Expect(char mark) => _ = TryTake(mark) ? 0 : throw bytes.Damaged();

    public void SkipByteOrderMark() => bytes.TryTake("\uFEFF"u8);

    /// <summary>The next whole value, be it a key or the list of the columns.</summary>
    public JsonElement Value()
    {
        for (var room = 1 << 12; room <= 4 * SizeLimits.RecordChars; room *= 4)
        {
            var ahead = bytes.Peek(room);
            var reader = new Utf8JsonReader(ahead, isFinalBlock: false, default);
            try
            {
                if (JsonElement.TryParseValue(ref reader, out var value))
                {
                    bytes.Skip(reader.BytesConsumed);
                    return value.Value;
                }
            }
            catch (JsonException)
            {
                break;
            }
        }

        throw bytes.Damaged();
    }

    /// <summary>The next whole rows, up to the bracket that closes their list or the end of the file; none once that is reached.</summary>
    public (byte[] Bytes, int Rows) Rows(int before)
    {
        for (var room = BlockBytes; ; room *= 2)
        {
            var ahead = bytes.Peek(room);
            var (length, rows, isClosed) = WholeRows(ahead);
            if (rows > 0 || isClosed || ahead.Length < room)
            {
                return (bytes.Take(length).ToArray(), rows);
            }

            if (room > SizeLimits.RecordChars)
            {
                throw Refusal.RowTooLong(before + 1);
            }
        }
    }

    /// <summary>A row is a flat list, so only brackets outside strings matter here. Its cells are checked when it is read.</summary>
    private static (int Length, int Rows, bool IsClosed) WholeRows(ReadOnlySpan<byte> ahead)
    {
        var (end, rows, inRow, inString) = (0, 0, false, false);
        for (var at = 0; at < ahead.Length; at++)
        {
            var mark = ahead[at];
            if (mark == '"')
            {
                inString = !inString;
            }
            else if (inString)
            {
                at += mark == '\\' ? 1 : 0;
            }
            else if (mark == '[')
            {
                inRow = true;
            }
            else if (mark == ']')
            {
                if (!inRow)
                {
                    return (end, rows, true);
                }

                (end, rows, inRow) = (at + 1, rows + 1, false);
            }
        }

        return (end, rows, false);
    }

    private char? Next()
    {
        while (bytes.Peek(1) is [(byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n'])
        {
            bytes.Skip(1);
        }

        return bytes.Peek(1) is [var next] ? (char)next : null;
    }
}
