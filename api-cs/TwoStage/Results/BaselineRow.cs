namespace TwoStage;

/// <summary>One baseline characteristic, or one of its levels, in one arm.</summary>
public sealed class BaselineRow : ResultRow
{
    internal BaselineRow(Engine.Results.BaselineRow row)
        : base(row) { }

    /// <summary>The characteristic's name.</summary>
    public string Characteristic => Cell<string>("characteristic");

    /// <summary>The level of a category; null for a number.</summary>
    public string? Level => Cell<string?>("level");

    /// <summary>The arm.</summary>
    public string Group => Cell<string>("group");

    /// <summary>The patients at the level or, for a number, those who have a value.</summary>
    public int Patients => Cell<int>("patients");

    /// <summary>The patients of the arm who have no value.</summary>
    public int Missing => Cell<int>("missing");

    /// <summary>The mean of a number.</summary>
    public double? Mean => Cell<double?>("mean");

    /// <summary>Its standard deviation.</summary>
    public double? StandardDeviation => Cell<double?>("sd");

    /// <summary>Its lower quartile, as R's <c>quantile</c> gives it.</summary>
    public double? LowerQuartile => Cell<double?>("lower_quartile");

    /// <summary>Its median.</summary>
    public double? Median => Cell<double?>("median");

    /// <summary>Its upper quartile.</summary>
    public double? UpperQuartile => Cell<double?>("upper_quartile");
}
