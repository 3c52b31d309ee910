using System.Buffers.Binary;
using System.Globalization;

namespace TwoStage.IO;

/// <summary>The rows of a data set in a SAS transport file, which take up so many of the stream's next bytes.</summary>
internal sealed class TransportRows(Stream stream, SasVariable[] variables, long remaining, TransportFile file)
    : RowSource
{
    private readonly byte[] row = new byte[variables[^1].Position + variables[^1].Length];

    public override int Width => variables.Length;

    /// <summary>Blanks pad the last card. Anything else that is short of a row means that the file was cut.</summary>
    public override bool Next()
    {
        var length = (int)Math.Clamp(remaining, 0, row.Length);
        stream.ReadExactly(row, 0, length);
        var padding =
            remaining < TransportFile.Card
            && !row.AsSpan(0, length).ContainsAnyExcept((byte)' ', (byte)0)
            && (length < row.Length || row[0] == ' ');
        (remaining, Line) = (remaining - length, Line + 1);
        return !padding && (length == row.Length ? true : throw TransportFile.Damaged($": it ends within row {Line}"));
    }

    public override double? Number(int column) =>
        variables[column] is { Numeric: true, DaysPerUnit: 0 } variable ? Value(variable) : null;

    public override ReadOnlySpan<char> Text(int column)
    {
        var variable = variables[column];
        return !variable.Numeric
            ? file.Decode(row.AsSpan(variable.Position, variable.Length))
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
        // The caller owns the stream.
    }

    /// <summary>IBM's floating point: a sign, a power of 16 and a 56-bit fraction. A missing value is a letter, dot or underscore with no fraction.</summary>
    private double? Value(SasVariable variable)
    {
        Span<byte> bytes = stackalloc byte[8];
        row.AsSpan(variable.Position, variable.Length).CopyTo(bytes);
        var fraction = BinaryPrimitives.ReadInt64BigEndian(bytes) & 0xFF_FFFF_FFFF_FFFF;
        return fraction == 0 && (char)bytes[0] is '.' or '_' or (>= 'A' and <= 'Z')
            ? null
            : (bytes[0] < 0x80 ? 1 : -1) * Math.ScaleB(fraction, (4 * ((bytes[0] & 0x7F) - 64)) - 56);
    }
}
