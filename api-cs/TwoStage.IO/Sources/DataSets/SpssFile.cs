using System.Buffers.Binary;
using System.IO.Compression;

namespace TwoStage.IO;

/// <summary>
/// An SPSS data file (sav or zsav). A row is a run of slots of eight bytes. They are stored as they are, or behind codes
/// that stand for small whole numbers, blanks and missing values; a zsav file packs that again with zlib.
/// </summary>
internal sealed class SpssFile(FieldReader cases, double bias, double missing, bool isCoded)
{
    private const byte Padding = 0,
        End = 252,
        Verbatim = 253,
        Blanks = 254,
        Missing = 255;
    private readonly byte[] codes = new byte[8];
    private int used = 8;

    public static bool Starts(ReadOnlySpan<byte> start) => start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8);

    public static Source Open(Stream stream, ReadOptions options)
    {
        var file = new FieldReader(stream, "SPSS data file");
        file.Skip(64);
        file.IsBigEndian = file.Take(8)[0] == 0;
        var (compression, weight, declared, bias) = (file.Int32(), file.Int32(), file.Int32(), file.Double());
        file.Skip(84);
        var text = new StoredText(options);
        var dictionary = compression is >= 0 and <= 2 ? new SpssDictionary(file, text) : throw file.Damaged();
        if (weight != 0)
        {
            throw Refusal.Of(
                "the SPSS file weights its cases, and such weights are not read. If each row is one patient, run WEIGHT OFF and save it again."
            );
        }

        var (variables, read) = (dictionary.Variables(), 0);
        var rows = new SpssFile(
            compression == 2 ? file.Over(new Unpacked(file)) : file,
            bias,
            dictionary.SystemMissing,
            compression > 0
        );

        // A file that does not know its number of rows declares -1.
        bool Fill(Span<byte> row) =>
            read != declared
            && (
                rows.Fill(row) ? ++read > 0
                : declared < 0 ? false
                : throw file.Damaged($": it declares {declared} rows, and holds {read}")
            );
        return PackedRows.Open("an SPSS data file", variables, dictionary.RowLength, Fill, text);
    }

    private bool Fill(Span<byte> row)
    {
        if (!isCoded)
        {
            return !cases.Peek(1).IsEmpty && cases.Take(row.Length).TryCopyTo(row);
        }

        for (var at = 0; at < row.Length; at += 8)
        {
            switch (NextCode())
            {
                case End:
                    return at == 0 ? false : throw cases.Damaged(": it ends within a row");
                case Verbatim:
                    cases.Take(8).CopyTo(row[at..]);
                    break;
                case Blanks:
                    row.Slice(at, 8).Fill((byte)' ');
                    break;
                case var code:
                    var bits = BitConverter.DoubleToInt64Bits(code == Missing ? missing : code - bias);
                    BinaryPrimitives.WriteInt64LittleEndian(
                        row[at..],
                        cases.IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits
                    );
                    break;
            }
        }

        return true;
    }

    private byte NextCode()
    {
        while (true)
        {
            if (used == codes.Length)
            {
                if (cases.Peek(1).IsEmpty)
                {
                    return End;
                }

                cases.Take(codes.Length).CopyTo(codes);
                used = 0;
            }

            if (codes[used++] is not Padding and var code)
            {
                return code;
            }
        }
    }

    /// <summary>The contents of a zsav file's blocks, which a table at its end lists.</summary>
    private sealed class Unpacked : ForwardStream
    {
        private readonly FieldReader file;
        private long entry,
            blocksLeft,
            total;
        private MemoryStream block = new();

        public Unpacked(FieldReader file)
        {
            file.Skip(8);
            file.Position = file.Unsigned(8);
            file.Skip(20);
            (this.file, blocksLeft, entry) = (file, file.Unsigned(4), file.Position);
        }

        public override int Read(Span<byte> buffer)
        {
            for (; block.Position == block.Length && blocksLeft > 0; (blocksLeft, entry) = (blocksLeft - 1, entry + 24))
            {
                file.Position = entry + 8;
                var (start, size, packedSize) = (file.Unsigned(8), file.Unsigned(4), file.Unsigned(4));
                file.Position = start;
                block =
                    size <= 64 << 20 && (total += size) <= SizeLimits.FileBytes
                        ? Inflated(file.Take(packedSize).ToArray(), (int)size)
                        : throw Refusal.Of(
                            $"once unpacked, the file is past the limit of {SizeLimits.FileBytes >> 30} GB, or is damaged. Keep only the columns that are needed."
                        );
            }

            return block.Read(buffer);
        }

        /// <summary>Asking for a byte too many makes zlib reach its checksum.</summary>
        private MemoryStream Inflated(byte[] packed, int size)
        {
            using var unpacker = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
            var bytes = new byte[size + 1];
            try
            {
                return unpacker.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == size
                    ? new(bytes, 0, size)
                    : throw file.Damaged();
            }
            catch (Exception failure) when (failure is InvalidDataException or IOException)
            {
                throw file.Damaged();
            }
        }
    }
}
