using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace TwoStage.IO;

/// <summary>A data set in a SAS transport file, version 5 or 8: cards of 80 bytes, with IBM floating point.</summary>
internal sealed class TransportRows : RowSource
{
    private const int Card = 80;
    private static readonly string[] DateFormats =
    [
        "DATE",
        "YYMMDD",
        "DDMMYY",
        "MMDDYY",
        "E8601DA",
        "IS8601DA",
        "B8601DA",
        "WORDDAT",
        "WEEKDAT",
    ];
    private static readonly string[] DateTimeFormats = ["DATETIME", "DATEAMPM", "E8601DT", "IS8601DT", "B8601DT"];
    private readonly BufferedStream stream;
    private readonly Encoding? encoding;
    private readonly Variable[] variables;
    private readonly byte[] row;
    private long remaining;

    public TransportRows(Stream source, ReadOptions options)
    {
        stream = new BufferedStream(source, 1 << 16);
        encoding = options.Encoding is { } name ? Encodings.Named(name) : null;
        var (member, start, end) = Choose(source.Length % Card == 0 ? Members() : throw Damaged(), options.Sheet);
        stream.Position = start;
        var size = Digits(Read(Card).AsSpan(74, 4));
        stream.Position = start + (4 * Card);
        var card = Read(Card);
        var (count, longNames) = (Digits(card.AsSpan(53, 5)), IsHeader(card, "NAMSTV8"u8));
        if (size is not (136 or 140) || count is < 1 or > SizeLimits.Columns)
        {
            throw Damaged();
        }

        variables = [.. Enumerable.Range(0, count).Select(_ => Describe(Read(size), longNames))];
        stream.Position = (stream.Position + Card - 1) / Card * Card;
        while (!IsHeader(card, "OBS"u8))
        {
            card = Read(Card);
        }

        var length = variables.Sum(variable => (long)variable.Length);
        row =
            length <= SizeLimits.RecordChars && variables.All(v => v.Position >= 0 && v.Position <= length - v.Length)
                ? new byte[length]
                : throw Damaged();
        (remaining, Headers, Description) = (
            end - stream.Position,
            Array.ConvertAll(variables, variable => variable.Name),
            $"SAS transport data set {member}"
        );
    }

    public override int Width => variables.Length;

    /// <summary>Blanks pad the last card. Anything else that is short of a row means that the file was cut.</summary>
    public override bool Next()
    {
        var length = (int)Math.Clamp(remaining, 0, row.Length);
        stream.ReadExactly(row, 0, length);
        var padding =
            remaining < Card
            && !row.AsSpan(0, length).ContainsAnyExcept((byte)' ', (byte)0)
            && (length < row.Length || row[0] == ' ');
        (remaining, Line) = (remaining - length, Line + 1);
        return !padding && (length == row.Length ? true : throw Damaged());
    }

    public override double? Number(int column) =>
        variables[column] is { Numeric: true, DaysPerUnit: 0 } variable ? Value(variable) : null;

    public override ReadOnlySpan<char> Text(int column)
    {
        var variable = variables[column];
        return !variable.Numeric
            ? Decode(row.AsSpan(variable.Position, variable.Length))
            : Value(variable) switch
            {
                null => "",
                { } value when variable.DaysPerUnit > 0 && Math.Abs(value * variable.DaysPerUnit) < 500_000 =>
                    Dates.Iso(new DateTime(1960, 1, 1).AddSeconds(Math.Round(value * variable.DaysPerUnit * 86400))),
                { } value => value.ToString(CultureInfo.InvariantCulture),
            };
    }

    public override void Dispose()
    {
        // The caller owns the stream, and the buffer over it holds nothing else.
    }

    private static TwoStageException Damaged() =>
        Refusal.Of("the SAS transport file is damaged or cut short. Export it again, and copy it in binary mode.");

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
            _ => throw Refusal.Of($"the file holds several data sets. Name one with --sheet: {names}."),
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

    private string Decode(ReadOnlySpan<byte> text) =>
        (encoding ?? (Utf8.IsValid(text) ? Encoding.UTF8 : Encodings.Western)).GetString(text).TrimEnd(' ', '\0');

    private Variable Describe(byte[] entry, bool longNames)
    {
        var (kind, length) = (
            BinaryPrimitives.ReadInt16BigEndian(entry),
            BinaryPrimitives.ReadInt16BigEndian(entry.AsSpan(4))
        );
        var name =
            longNames && Decode(entry.AsSpan(88, 32)) is { Length: > 0 } full ? full : Decode(entry.AsSpan(8, 8));
        var format = Decode(entry.AsSpan(56, 8)).ToUpperInvariant();
        var unit =
            DateTimeFormats.Any(format.StartsWith) ? 1.0 / 86400
            : DateFormats.Any(format.StartsWith) ? 1
            : 0;
        return (kind == 1 && length is >= 2 and <= 8) || (kind == 2 && length > 0)
            ? new Variable(name, kind == 1, BinaryPrimitives.ReadInt32BigEndian(entry.AsSpan(84)), length, unit)
            : throw Damaged();
    }

    /// <summary>A sign, a power of 16 and a 56-bit fraction. A missing value is a letter, dot or underscore with no fraction.</summary>
    private double? Value(Variable variable)
    {
        Span<byte> bytes = stackalloc byte[8];
        row.AsSpan(variable.Position, variable.Length).CopyTo(bytes);
        var fraction = BinaryPrimitives.ReadInt64BigEndian(bytes) & 0xFF_FFFF_FFFF_FFFF;
        return fraction == 0 && (bytes[0] & 0x7F) != 0
            ? null
            : (bytes[0] < 0x80 ? 1 : -1) * Math.ScaleB(fraction, (4 * ((bytes[0] & 0x7F) - 64)) - 56);
    }

    /// <summary>A column. <c>DaysPerUnit</c> is 0 unless it holds dates.</summary>
    private sealed record Variable(string Name, bool Numeric, int Position, int Length, double DaysPerUnit);
}
