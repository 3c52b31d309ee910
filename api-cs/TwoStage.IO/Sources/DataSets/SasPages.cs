using System.Text;

namespace TwoStage.IO;

/// <summary>Something that a page points to: a part of the description of the columns or, in a compressed file, a row.</summary>
/// <param name="Start">Where it is in the page.</param>
/// <param name="Length">Its length.</param>
/// <param name="Flags">1 if there is nothing to read, 2 if it was moved from another page, and 4 if it is compressed.</param>
/// <param name="MayBeRow">Whether it is of the type that rows have.</param>
internal readonly record struct SasItem(long Start, long Length, int Flags, bool MayBeRow)
{
    public bool IsVoid => Length == 0 || (Flags & 1) != 0;

    public bool IsCompressed => (Flags & 4) != 0;
}

/// <summary>
/// The pages of a sas7bdat file, one at a time. A page has counts, pointers to its items, plain rows, free space, a bit
/// for each row that says whether it was deleted, and then the items.
/// </summary>
internal sealed class SasPages
{
    private readonly long headerSize;
    private readonly byte[] page;
    private readonly bool mayBeUnaligned;
    private int type;

    public SasPages(FieldReader file)
    {
        var header = file.Take(248).ToArray();
        (File, Word, file.IsBigEndian) = (file, header[32] == '3' ? 8 : 4, header[37] == 0);
        var sizes = header.AsSpan(header[35] == '3' ? 200 : 196);
        (headerSize, Count, EncodingCode) = (
            file.Unsigned(sizes[..4]),
            file.Unsigned(sizes.Slice(8, Word)),
            header[70]
        );
        page = file.Unsigned(sizes[4..8]) is >= 512 and <= 1 << 25 and var size ? new byte[size] : throw file.Damaged();

        // Stat/Transfer signs itself as release 9.0000M0.
        mayBeUnaligned = sizes.Slice(17 + Word - 4, 7).SequenceEqual(".0000M0"u8);
        if (Encoding.ASCII.GetString(header, 156, 8).TrimEnd(' ', '\0') is not ("DATA" or "") and var kind)
        {
            throw Refusal.Of($"this is a SAS file of type {kind}, which holds no rows. Save a data set from it.");
        }

        // A file that is cut short is refused before any of it is read.
        file.Position = headerSize + (Count is > 0 and < int.MaxValue ? Count * page.Length : throw file.Damaged());
    }

    public FieldReader File { get; }

    /// <summary>The size of most whole numbers: 4 in a file of 32 bits, and 8 in one of 64.</summary>
    public int Word { get; }

    public long Count { get; }

    public int EncodingCode { get; }

    public int Items { get; private set; }

    public int PlainRows { get; private set; }

    /// <summary>Whether the page holds changes to the columns that were made later.</summary>
    public bool IsAmendment => (type & 0x0F00) == 0x0400;

    private int PointersEnd => (4 * Word) + 8 + (3 * Word * Items);

    public void Load(long number)
    {
        File.Position = headerSize + (number * page.Length);
        File.Take(page.Length).CopyTo(page);
        type = (int)Number(4 * Word, 2);

        // The top bit marks an index of the other pages.
        var (isIndex, kind) = (type >= 0x8000, type & 0x0F00);
        Items = isIndex || kind == 0x0100 ? 0 : (int)Number((4 * Word) + 4, 2);
        PlainRows = !isIndex && kind is 0x0100 or 0x0200 ? (int)Number((4 * Word) + 2, 2) - Items : 0;
    }

    public SasItem Item(int index)
    {
        var pointer = File.Slice(page, (4 * Word) + 8 + (3 * Word * index), 3 * Word);
        return new(
            File.Unsigned(pointer[..Word]),
            File.Unsigned(pointer.Slice(Word, Word)),
            pointer[2 * Word],
            pointer[(2 * Word) + 1] == 1
        );
    }

    public ReadOnlySpan<byte> Bytes(long start, long length) => File.Slice(page, start, length);

    /// <summary>Plain rows start at a multiple of eight. Where Stat/Transfer leaves out the padding, its count of free bytes shows so.</summary>
    public long FirstRow(int rowLength) =>
        PointersEnd % 8 == 0 || (mayBeUnaligned && !IsPadded(rowLength)) ? PointersEnd : PointersEnd + 4;

    public bool IsDeleted(int row, int rowLength) =>
        (type & 0x80) != 0
        && (Bytes(FirstRow(rowLength) + Occupied(rowLength) + (row / 8), 1)[0] & (0x80 >> (row % 8))) != 0;

    private long Occupied(int rowLength) => ((long)PlainRows * rowLength) + Number(3 * Word, Word);

    private bool IsPadded(int rowLength) =>
        Enumerable.Range(0, Items).Select(Item).Where(item => !item.IsVoid).Min(item => (long?)item.Start)
            != PointersEnd + Occupied(rowLength)
        && !Bytes(PointersEnd, 4).ContainsAnyExcept((byte)0, (byte)' ');

    private long Number(int start, int size) => File.Unsigned(Bytes(start, size));
}
