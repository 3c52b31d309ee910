namespace TwoStage.IO;

/// <summary>The description of a SAS data set, gathered from the items on its first pages. Each item opens with a signature.</summary>
internal sealed class SasColumns(SasPages pages)
{
    private const uint RowSize = 0xF7F7F7F7,
        ColumnCount = 0xF6F6F6F6,
        TextBlock = 0xFFFFFFFD,
        Names = 0xFFFFFFFF,
        Places = 0xFFFFFFFC,
        ColumnFormat = 0xFFFFFBFE;

    private readonly FieldReader file = pages.File;
    private readonly int word = pages.Word;
    private readonly List<byte[]> texts = [];
    private readonly List<TextPlace> names = [],
        formats = [];
    private readonly List<(long Position, long Length, bool IsNumeric)> places = [];
    private long count;

    public int RowLength { get; private set; }

    /// <summary>The number of rows, with those that were deleted.</summary>
    public long Rows { get; private set; }

    public long Deleted { get; private set; }

    public bool UsesRoss { get; private set; }

    /// <summary>Whether a name or a format is in a block of text that has not been read.</summary>
    public bool LacksText => names.Concat(formats).Any(place => place.Length > 0 && place.Block >= texts.Count);

    /// <summary>A row that would not shrink is stored as it is, and its first bytes may look like a signature.</summary>
    public bool IsRow(SasItem item) =>
        !item.IsVoid
        && (
            item.Flags != 0
            || (
                item.MayBeRow
                && item.Length == RowLength
                && !pages.IsAmendment
                && (
                    (count > 0 && formats.Count >= count)
                    || item.Length < word
                    || Signature(item) < ColumnFormat && Signature(item) != ColumnCount
                )
            )
        );

    public void Read(SasItem item)
    {
        var signature = item.IsVoid || item.Length < word ? 0 : Signature(item);
        long Number(long start, int size) =>
            file.Unsigned(file.Slice(pages.Bytes(item.Start, item.Length), start, size));
        TextPlace Place(long start) => new(Number(start, 2), Number(start + 2, 2), Number(start + 4, 2));
        IEnumerable<long> Entries(int size) =>
            Enumerable
                .Range(0, Math.Max(0, (pages.Bytes(item.Start, item.Length).Length - (2 * word) - 12) / size))
                .Select(k => word + 8L + (k * size));
        switch (signature)
        {
            case RowSize:
                (RowLength, Rows, Deleted) = (
                    (int)Math.Clamp(Number(5 * word, word), 0, int.MaxValue),
                    Number(6 * word, word),
                    Number(7 * word, word)
                );
                break;
            case ColumnCount:
                count = Number(word, word);
                break;
            case TextBlock:
                texts.Add(pages.Bytes(item.Start + word, item.Length - word).ToArray());
                UsesRoss = texts[0].AsSpan(0, Math.Min(texts[0].Length, 36)).IndexOf("SASYZCR2"u8) >= 0;
                break;
            case Names:
                names.AddRange(Entries(8).Select(Place));
                break;
            case Places:
                places.AddRange(
                    Entries(word + 8)
                        .Select(at => (Number(at, word), Number(at + word, 4), Number(at + word + 6, 1) == 1))
                );
                break;
            case ColumnFormat:
                formats.Add(Place((3 * word) + 22));
                break;
            default:
                break;
        }

        if (Math.Max(Math.Max(names.Count, places.Count), texts.Count) > SizeLimits.Columns)
        {
            throw Refusal.TooManyColumns();
        }
    }

    public Variable[] Variables(StoredText text)
    {
        if (count < 1 || names.Count < count || places.Count < count || RowLength == 0)
        {
            throw Refusal.Of(
                "the SAS data set (sas7bdat) is damaged, or encrypted, which is not read. Save it again without ENCRYPT=, and copy it in binary mode."
            );
        }

        string Text(TextPlace place) =>
            place.Length == 0 ? ""
            : place.Block >= texts.Count ? throw file.Damaged()
            : text.Decode(file.Slice(texts[(int)place.Block], place.Start, place.Length).TrimEnd(" \0"u8));
        return
        [
            .. places
                .Take((int)count)
                .Select(
                    (place, k) =>
                        place.Position < 0
                        || place.Position > RowLength - place.Length
                        || (place.IsNumeric && place.Length is < 2 or > 8)
                            ? throw file.Damaged()
                            : new Variable(Text(names[k]), (int)place.Position, (int)place.Length)
                            {
                                Number = place.IsNumeric ? file.Double : null,
                                Date = SasFormats.DatesOf(Text(formats.ElementAtOrDefault(k))),
                            }
                ),
        ];
    }

    /// <summary>In a big-endian file of 64 bits, all signatures but two lie in the second half of their word.</summary>
    private uint Signature(SasItem item) =>
        (uint)file.Unsigned(pages.Bytes(item.Start, 4)) is var first
        && (first is RowSize or ColumnCount || !file.IsBigEndian)
            ? first
            : (uint)file.Unsigned(pages.Bytes(item.Start + word - 4, 4));

    private readonly record struct TextPlace(long Block, long Start, long Length);
}
