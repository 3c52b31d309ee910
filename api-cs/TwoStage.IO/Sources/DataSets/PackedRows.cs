using System.Buffers;
using System.Globalization;

namespace TwoStage.IO;

/// <summary>Puts the next row's bytes in place, or says that there are no more.</summary>
internal delegate bool RowFiller(Span<byte> row);

/// <summary>A block of rows that all have one length, as SAS, Stata and SPSS keep them. A row's line is its number among the observations.</summary>
internal sealed class PackedRows : RowSource
{
    private const int BlockBytes = 1 << 21;
    private readonly Variable[] variables;
    private readonly CellTexts texts;
    private readonly byte[] block;
    private readonly int rowLength,
        count;
    private int row = -1;

    private PackedRows(Variable[] variables, StoredText text, byte[] block, int rowLength, int count, int before) =>
        (this.variables, texts, this.block, this.rowLength, this.count, Line) = (
            variables,
            new(text, variables.Length),
            block,
            rowLength,
            count,
            before
        );

    public override int Width => variables.Length;

    public override int ExpectedRows => count;

    /// <summary>The rows are unpacked in order, a block at a time, and the blocks' cells are then read on all cores.</summary>
    public static Source Open(string description, Variable[] variables, int rowLength, RowFiller next, StoredText text)
    {
        IEnumerable<Func<RowSource>> Parts()
        {
            var room = Math.Max(1, BlockBytes / rowLength);
            for (var (read, isFull) = (0, true); isFull; )
            {
                var (block, count, before) = (ArrayPool<byte>.Shared.Rent(room * rowLength), 0, read);
                while (count < room && next(block.AsSpan(count * rowLength, rowLength)))
                {
                    count++;
                }

                (read, isFull) = (
                    read + count <= SizeLimits.Rows ? read + count : throw Refusal.TooManyRows(),
                    count == room
                );
                yield return () => new PackedRows(variables, text, block, rowLength, count, before);
            }
        }

        return rowLength > SizeLimits.RecordChars
            ? throw Refusal.RowOfDataSetTooLong()
            : new(
                description,
                Array.ConvertAll(variables, variable => variable.Name),
                Parts(),
                Conventions.OfDataSet(text.Options, variables.Select(variable => variable.Labels))
            )
            {
                Warnings = text.Warnings,
            };
    }

    public override bool Next()
    {
        Line++;
        return ++row < count;
    }

    public override double? Number(int column) =>
        variables[column] is { Number: { } decode, Date: null } variable
        && decode(Cell(variable)) is var value and not double.NaN
            ? value
            : null;

    public override ReadOnlySpan<char> Text(int column)
    {
        if (column >= variables.Length)
        {
            return "";
        }

        var variable = variables[column];
        return variable.Number?.Invoke(Cell(variable)) switch
        {
            null => texts.Of(column, variable.Text(Cell(variable))),
            double.NaN => "",
            { } value when variable.Date is { } date => date(value),
            { } value when value is >= 0 and < 10 && double.IsInteger(value) => "0123456789".AsSpan((int)value, 1),
            { } value => value.ToString(CultureInfo.InvariantCulture),
        };
    }

    public override void Dispose() => ArrayPool<byte>.Shared.Return(block);

    private ReadOnlySpan<byte> Cell(Variable variable) =>
        block.AsSpan((row * rowLength) + variable.Position, variable.Length);
}
