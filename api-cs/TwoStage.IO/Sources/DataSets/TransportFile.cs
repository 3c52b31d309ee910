using System.Buffers.Binary;
using System.Globalization;

namespace TwoStage.IO;

/// <summary>
/// A SAS transport file, version 5 or 8. It is made of cards of 80 bytes. Each data set has four cards of its
/// own, a card that counts its variables, an entry for each, perhaps some long labels, and a card before the rows.
/// </summary>
internal sealed class TransportFile(Stream source, ReadOptions options)
{
    private const int Card = 80;
    private readonly BufferedStream stream = new(source, 1 << 16);
    private readonly StoredText text = new(options);

    public Source Open()
    {
        var (member, start, end) = Choose(Members(), options.Sheet);
        stream.Position = start;
        var size = Digits(Read(Card).AsSpan(74, 4));
        stream.Position = start + (4 * Card);
        var card = Read(Card);
        var (count, longNames) = (Digits(card.AsSpan(53, 5)), IsHeader(card, "NAMSTV8"u8));
        if (size is not (136 or 140) || count is < 1 or > SizeLimits.Columns)
        {
            throw Damaged();
        }

        // The variables follow one another. Their stated positions are wrong from some writers, and are not needed.
        var (variables, length) = (new Variable[count], 0);
        for (var k = 0; k < count; length += variables[k++].Length)
        {
            variables[k] = Describe(Read(size), longNames, length);
        }

        stream.Position = (stream.Position + Card - 1) / Card * Card;
        while (!IsHeader(card, "OBS"u8))
        {
            card = Read(Card);
        }

        var (bytes, declared) = (end - stream.Position, IsHeader(card, "OBSV8"u8) ? Digits(card.AsSpan(48, 15)) : 0);
        if (length > SizeLimits.RecordChars || bytes < 0)
        {
            throw Damaged();
        }

        if (declared > bytes / length || stream.Length % Card != 0)
        {
            throw Damaged(
                declared > 0 ? $": it declares {declared} rows, and holds {Math.Min(declared, bytes / length)}" : ""
            );
        }

        // Blanks pad the last card. Anything else that is short of a row means that the file was cut.
        var rows = 0;
        bool Fill(Span<byte> row)
        {
            var read = row[..(int)Math.Clamp(bytes, 0, row.Length)];
            stream.ReadExactly(read);
            var isPadding =
                bytes < Card
                && !read.ContainsAnyExcept((byte)' ', (byte)0)
                && (read.Length < row.Length || row[0] == ' ');
            (bytes, rows) = (bytes - read.Length, rows + 1);
            return !isPadding && (read.Length == row.Length ? true : throw Damaged($": it ends within row {rows}"));
        }

        return PackedRows.Open($"SAS transport data set {member}", variables, length, Fill, text);
    }

    private static TwoStageException Damaged(string evidence = "") => Refusal.Damaged("SAS transport file", evidence);

    /// <summary>IBM's floating point: a sign, a power of 16 and a 56-bit fraction. A missing value is a letter, dot or underscore with no fraction.</summary>
    private static double Ibm(ReadOnlySpan<byte> cell)
    {
        Span<byte> bytes = stackalloc byte[8];
        cell.CopyTo(bytes);
        var fraction = BinaryPrimitives.ReadInt64BigEndian(bytes) & 0xFF_FFFF_FFFF_FFFF;
        return fraction == 0 && (char)bytes[0] is '.' or '_' or (>= 'A' and <= 'Z')
            ? double.NaN
            : (bytes[0] < 0x80 ? 1 : -1) * Math.ScaleB(fraction, (4 * ((bytes[0] & 0x7F) - 64)) - 56);
    }

    private string Decode(ReadOnlySpan<byte> bytes) => text.Decode(bytes.TrimEnd(" \0"u8));

    private static bool IsHeader(ReadOnlySpan<byte> card, ReadOnlySpan<byte> kind) =>
        card.StartsWith("HEADER RECORD*******"u8) && card[20..].StartsWith(kind);

    private static int Digits(ReadOnlySpan<byte> text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : -1;

    private static (string Name, long Start, long End) Choose(
        List<(string Name, long Start, long End)> members,
        string? wanted
    )
    {
        var names = string.Join(", ", members.Select(member => member.Name));
        return members.FindAll(member => wanted is null || Spelling.Label(member.Name) == Spelling.Label(wanted)) switch
        {
            [var only] => only,
            [] when wanted is not null => throw TwoStageException.ForSetting(
                "sheet",
                wanted,
                $"the file has no such data set. It has {names}."
            ),
            [] => throw Damaged(),
            _ => throw Refusal.Of($"the file holds several data sets. Name one with the option `sheet`: {names}."),
        };
    }

    private List<(string Name, long Start, long End)> Members()
    {
        var (found, card) = (new List<(string Name, long Start)>(), new byte[Card]);
        while (stream.ReadAtLeast(card, Card, throwOnEndOfStream: false) == Card)
        {
            if (IsHeader(card, "MEMB"u8))
            {
                found.Add(
                    (
                        Decode(Read(2 * Card).AsSpan(Card + 8, IsHeader(card, "MEMBV8"u8) ? 32 : 8)),
                        stream.Position - (3 * Card)
                    )
                );
            }
        }

        return
        [
            .. found.Select(
                (member, k) => (member.Name, member.Start, k + 1 < found.Count ? found[k + 1].Start : stream.Length)
            ),
        ];
    }

    private byte[] Read(int length)
    {
        var bytes = new byte[length];
        return stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false) == length ? bytes : throw Damaged();
    }

    private Variable Describe(byte[] entry, bool longNames, int position)
    {
        var (kind, length) = (
            BinaryPrimitives.ReadInt16BigEndian(entry),
            BinaryPrimitives.ReadInt16BigEndian(entry.AsSpan(4))
        );
        var name =
            longNames && Decode(entry.AsSpan(88, 32)) is { Length: > 0 } full ? full : Decode(entry.AsSpan(8, 8));
        return (kind == 1 && length is >= 2 and <= 8) || (kind == 2 && length > 0)
            ? new(name, position, length)
            {
                Number = kind == 1 ? Ibm : null,
                Date = SasFormats.DatesOf(Decode(entry.AsSpan(56, 8))),
            }
            : throw Damaged();
    }
}
