namespace TwoStage.IO;

/// <summary>Unpacks one row of a SAS data set. Each way says whether the bytes made exactly a row.</summary>
internal ref struct SasCompression(ReadOnlySpan<byte> packed, Span<byte> row)
{
    private readonly Span<byte> row = row;
    private ReadOnlySpan<byte> rest = packed;
    private int filled;
    private bool isSound = true;

    /// <summary>COMPRESS=CHAR. Half a byte says whether bytes are copied or one is repeated, and the other half helps to say how many.</summary>
    public bool RunLengths()
    {
        while (isSound && !rest.IsEmpty)
        {
            var (kind, count) = Math.DivRem(Next(), 16);
            count = kind switch
            {
                0 or 1 => 64 + (4096 * kind) + (256 * count) + Next(),
                2 => 96 + count,
                4 => 18 + (256 * count) + Next(),
                >= 5 and <= 7 => 17 + (256 * count) + Next(),
                >= 8 and <= 11 => 1 + (16 * (kind - 8)) + count,
                12 => 3 + count,
                _ => 2 + count,
            };
            isSound &= kind != 3;
            if (kind % 8 < 4)
            {
                Copy(count);
            }
            else
            {
                Repeat(kind % 4 == 0 ? Next() : "@ \0"u8[(kind % 4) - 1], count);
            }
        }

        return isSound && filled == row.Length;
    }

    /// <summary>COMPRESS=BINARY, which is Ross's method. Sixteen flags mark each next item as a plain byte, or else a run or an echo.</summary>
    public bool Ross()
    {
        for (var (item, flags) = (0, 0); isSound && !rest.IsEmpty; item = (item + 1) % 16)
        {
            flags = item == 0 ? (Next() << 8) | Next() : flags << 1;
            if ((flags & 0x8000) == 0)
            {
                Copy(Math.Min(1, rest.Length));
                continue;
            }

            var (kind, low) = Math.DivRem(Next(), 16);
            var size = kind == 0 ? low : low + (16 * Next());
            if (kind < 2)
            {
                Repeat(Next(), size + (kind == 0 ? 3 : 19));
            }
            else
            {
                Echo(size + 3, kind == 2 ? 16 + Next() : kind);
            }
        }

        return isSound && filled == row.Length;
    }

    private int Next()
    {
        isSound &= !rest.IsEmpty;
        var value = isSound ? rest[0] : 0;
        rest = isSound ? rest[1..] : [];
        return value;
    }

    private Span<byte> Room(int count)
    {
        isSound &= count <= row.Length - filled;
        filled += isSound ? count : 0;
        return isSound ? row.Slice(filled - count, count) : [];
    }

    private void Repeat(int value, int count) => Room(count).Fill((byte)value);

    private void Copy(int count)
    {
        isSound &= count <= rest.Length;
        var room = Room(count);
        rest[..room.Length].CopyTo(room);
        rest = rest[room.Length..];
    }

    /// <summary>The earlier bytes may run on into those that are being written.</summary>
    private void Echo(int back, int count)
    {
        var start = filled - back;
        isSound &= start >= 0;
        var room = Room(count);
        for (var k = 0; k < room.Length; k++)
        {
            room[k] = row[start + k];
        }
    }
}
