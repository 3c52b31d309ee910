using System.Data;
using System.Globalization;

namespace TwoStage.IO;

/// <summary>The rows of a database query or a <see cref="DataTable"/>. Each is read whole and in order, as any reader allows.</summary>
internal sealed class DataRows(IDataReader reader) : RowSource
{
    private readonly object[] cells = new object[reader.FieldCount];

    public override int Width => cells.Length;

    public static Source Open(IDataReader reader, ReadOptions options)
    {
        string[] headers = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        return new(
            "a table",
            headers,
            [() => new DataRows(reader)],
            Conventions.OfDataSet(options, headers.Select(_ => ValueLabels.None))
        );
    }

    public override bool Next()
    {
        Line++;
        return reader.Read() && reader.GetValues(cells) > 0;
    }

    public override double? Number(int column) =>
        cells[column] switch
        {
            double number => double.IsNaN(number) ? null : number,
            // By way of its digits, so that 0.1f is 0.1.
            float number => float.IsNaN(number) ? null : double.Parse(Text(column), CultureInfo.InvariantCulture),
            decimal or int or short or byte => Convert.ToDouble(cells[column], CultureInfo.InvariantCulture),
            _ => null,
        };

    public override ReadOnlySpan<char> Text(int column) =>
        column >= Width
            ? ""
            : cells[column] switch
            {
                double.NaN or float.NaN => "",
                DateOnly day => Dates.Iso(day.ToDateTime(TimeOnly.MinValue)),
                var cell => WorkbookRows.AsText(cell),
            };

    public override void Dispose()
    {
        // The caller owns the reader.
    }
}
