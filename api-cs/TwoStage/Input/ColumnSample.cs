namespace TwoStage;

/// <summary>Some patients' values in a column that only the checks of the design read. Numbers are written with a point.</summary>
internal sealed record ColumnSample(string Name, IReadOnlyList<int> Rows, IReadOnlyList<string?> Values)
{
    /// <summary>More patients than this would make the checks no sharper where it matters.</summary>
    public const int MostRows = 20_000;

    /// <summary>A row's place in the order in which rows are sampled, from 0 to 1. Any share of the rows is spread evenly.</summary>
    public static double Rank(int row)
    {
        var turns = (row + 1) * Math.Sqrt(3);
        return turns - Math.Floor(turns);
    }

    public static ColumnSample Of(CovariateColumn column)
    {
        var count = column.Numbers?.Count ?? column.Categories!.Count;
        var rows = Enumerable.Range(0, count).Where(row => Rank(row) * count < MostRows).ToArray();
        return new(
            column.Name,
            rows,
            Array.ConvertAll(rows, row =>
                column.Numbers is { } numbers ? Bridge.Exact(numbers[row]) : column.Categories![row]
            )
        );
    }
}
