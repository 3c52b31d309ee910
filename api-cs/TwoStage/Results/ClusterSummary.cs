namespace TwoStage;

/// <summary>The clusters of a trial.</summary>
public sealed class ClusterSummary : ResultRow
{
    internal ClusterSummary(Engine.Results.ClusterRow row)
        : base(row) { }

    /// <summary>The number of clusters.</summary>
    public int Clusters => Cell<int>("clusters");

    /// <summary>The number of patients in the smallest.</summary>
    public int Smallest => Cell<int>("smallest");

    /// <summary>The mean number of patients.</summary>
    public double MeanSize => Cell<double>("mean_size");

    /// <summary>The number of patients in the largest.</summary>
    public int Largest => Cell<int>("largest");

    /// <summary>Which treatments went to whole clusters: <c>all</c>, <c>first</c>, <c>later</c> or <c>none</c>.</summary>
    public string Assigned => Cell<string>("assigned");

    /// <summary>The intraclass correlation of the outcome within the arms. It may be below zero.</summary>
    public double? IntraclassCorrelation => Cell<double?>("icc");
}
