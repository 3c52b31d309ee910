using System.Text;

namespace TwoStage.Tests;

/// <summary>Writes the kinds of sas7bdat file that no free writer makes: of 32 bits, big-endian, compressed, or with deleted rows.</summary>
internal sealed class MadeSas(int word, bool bigEndian, string compression = "")
{
    private const int HeaderBytes = 1024,
        PageBytes = 2048,
        RowBytes = 24;

    /// <summary>One page, with arm (8 letters), time (a double cut to 4 bytes) and event. A deleted row has an arm of its own.</summary>
    public byte[] Of(params (string Arm, double Time, double Event)[] rows)
    {
        var file = new byte[HeaderBytes + PageBytes];
        byte[] start = [0xC2, 0xEA, 0x81, 0x60];
        start.CopyTo(file, 12);
        (file[32], file[35], file[37], file[70]) = (
            word == 8 ? (byte)'3' : (byte)'"',
            (byte)'"',
            bigEndian ? (byte)0 : (byte)1,
            61
        );
        byte[] sizes = [.. Whole(HeaderBytes, 4), .. Whole(PageBytes, 4), .. Whole(1, word)];
        sizes.CopyTo(file, 196);
        var deleted = Array.ConvertAll(rows, row => row.Arm == "deleted");
        var stored = Array.ConvertAll(rows, Bytes);
        var items = Description(rows.Length, deleted.Count(gone => gone))
            .Select(item => (Bytes: item, Flags: 0))
            .ToList();
        items.AddRange(
            compression == ""
                ? []
                : stored.Select((row, k) => k == 1 && !deleted[k] ? (row, 0) : (Packed(row), deleted[k] ? 5 : 4))
        );
        Page(items, compression == "" ? stored : [], deleted).CopyTo(file, HeaderBytes);
        return file;
    }

    private byte[] Page(List<(byte[] Bytes, int Flags)> items, byte[][] rows, bool[] deleted)
    {
        var (page, end, at) = (new byte[PageBytes], PageBytes, (4 * word) + 8);
        foreach (var (bytes, flags) in items)
        {
            bytes.CopyTo(page, end -= bytes.Length);
            byte[] pointer = [.. Whole(end, word), .. Whole(bytes.Length, word), (byte)flags, 1];
            pointer.CopyTo(page, at);
            at += 3 * word;
        }

        at += at % 8;
        foreach (var (k, row) in rows.Index())
        {
            row.CopyTo(page, at + (k * RowBytes));
            page[end - 4 + (k / 8)] |= (byte)(deleted[k] ? 0x80 >> (k % 8) : 0);
        }

        var type = (rows.Length > 0 ? 0x200 : 0) | (deleted.Contains(true) ? 0x80 : 0);
        byte[] counts =
        [
            .. Whole(end - 4 - at - (rows.Length * RowBytes), word),
            .. Whole(type, 2),
            .. Whole(items.Count + rows.Length, 2),
            .. Whole(items.Count, 2),
        ];
        counts.CopyTo(page, 3 * word);
        return page;
    }

    private byte[][] Description(int rows, int deleted)
    {
        byte[] Item(int signature, params byte[][] parts) =>
            [.. Whole(signature, word), .. parts.SelectMany(part => part), .. new byte[word + 4]];
        byte[] Name(int start, int length) => [.. Whole(0, 2), .. Whole(start, 2), .. Whole(length, 2), 0, 0];
        byte[] Place(int start, int length, byte type) => [.. Whole(start, word), .. Whole(length, 4), 0, 0, type, 0];
        return
        [
            Item(
                unchecked((int)0xF7F7F7F7),
                new byte[4 * word],
                Whole(RowBytes, word),
                Whole(rows, word),
                Whole(deleted, word)
            ),
            Item(unchecked((int)0xF6F6F6F6), Whole(3, word), new byte[16]),
            Item(-3, new byte[12], Encoding.ASCII.GetBytes(compression.PadRight(8) + "armtimeevent")),
            Item(-1, new byte[8], Name(20, 3), Name(23, 4), Name(27, 5)),
            Item(-4, new byte[8], Place(16, 8, 2), Place(8, 4, 1), Place(0, 8, 1)),
            .. Enumerable.Repeat(Item(-1026, new byte[64]), 3),
        ];
    }

    private byte[] Bytes((string Arm, double Time, double Event) row) =>
        [
            .. Whole(BitConverter.DoubleToInt64Bits(row.Event), 8),
            .. Whole(BitConverter.DoubleToInt64Bits(row.Time) >> 32, 4),
            .. new byte[4],
            .. CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(row.Arm.PadRight(8)),
        ];

    /// <summary>The four zeros after the time become a run.</summary>
    private byte[] Packed(byte[] row) =>
        compression == "SASYZCRL"
            ? [0x8B, .. row[..12], 0xF2, 0x87, .. row[16..]]
            : [0x00, 0x08, .. row[..12], 0x01, 0x00, .. row[16..19], 0x00, 0x00, .. row[19..]];

    private byte[] Whole(long value, int size)
    {
        var bytes = Enumerable.Range(0, size).Select(k => (byte)(value >> (8 * k)));
        return [.. bigEndian ? bytes.Reverse() : bytes];
    }
}
