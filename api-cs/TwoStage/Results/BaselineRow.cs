using static TwoStage.Bridge;

namespace TwoStage;

/// <summary>One baseline characteristic, or one of its levels, in one arm.</summary>
public sealed class BaselineRow
{
    private readonly Engine.Results.BaselineRow row;

    internal BaselineRow(Engine.Results.BaselineRow row) => this.row = row;

    /// <summary>The characteristic's name.</summary>
    public string Characteristic => row.Characteristic;

    /// <summary>The level of a category; null for a number.</summary>
    public string? Level => row.Level?.Value;

    /// <summary>The arm.</summary>
    public string Group => row.Group;

    /// <summary>The patients at the level or, for a number, those who have a value.</summary>
    public int Patients => row.Patients;

    /// <summary>The patients of the arm who have no value.</summary>
    public int Missing => row.Missing;

    /// <summary>The mean of a number.</summary>
    public double? Mean => Number(row.Mean);

    /// <summary>Its standard deviation.</summary>
    public double? StandardDeviation => Number(row.StandardDeviation);

    /// <summary>Its lower quartile, as R's <c>quantile</c> gives it.</summary>
    public double? LowerQuartile => Number(row.LowerQuartile);

    /// <summary>Its median.</summary>
    public double? Median => Number(row.Median);

    /// <summary>Its upper quartile.</summary>
    public double? UpperQuartile => Number(row.UpperQuartile);
}
