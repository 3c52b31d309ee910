using static TwoStage.IO.Format;

namespace TwoStage.IO;

/// <summary>What is said of a trial's clusters. Each member is empty if the patients are independent.</summary>
internal sealed class ClusterWords(ClusterSummary? clusters, Wording words)
{
    private readonly string name = words.Trial.Provenance.ClusterName is { } header
        ? $" ({words.Names.Column(header)})"
        : "";

    public IEnumerable<string> Finding() =>
        clusters is null
            ? []
            :
            [
                $"The intervals and p-values allow for {Count(clusters.Clusters, "cluster")}{name}{(clusters.IntraclassCorrelation is { } icc ? $", whose intraclass correlation was {Fixed(icc, 3)}" : "")}.",
            ];

    public IEnumerable<string> Description()
    {
        if (clusters is null)
        {
            yield break;
        }

        var sizes =
            clusters.Smallest == clusters.Largest
                ? $"{Exact(clusters.Smallest)} each"
                : $"{Exact(clusters.Smallest)} to {Exact(clusters.Largest)} (mean {Fixed(clusters.MeanSize, 1)})";
        yield return $"The patients were in {Count(clusters.Clusters, "cluster")}{name} of {sizes}."
            + clusters.Assigned switch
            {
                _ when words.Trial.Regimes.Count == 1 => "",
                "all" => " Treatments went to whole clusters.",
                "first" => " The first treatment went to whole clusters, and later ones to patients.",
                "later" => " The first treatment went to patients, and later ones to whole clusters.",
                _ => " Treatments went to patients within the clusters.",
            };
        if (clusters.IntraclassCorrelation is { } icc)
        {
            yield return $"The intraclass correlation of {Correlated} within the arms was {Fixed(icc, 3)}, by analysis of variance.";
        }
    }

    public IEnumerable<string> Methods() =>
        clusters is null
            ? []
            :
            [
                $"The influences were summed within each of {Count(clusters.Clusters, "cluster")}{name}, which were the independent units of every interval and test.",
            ];

    private string Correlated =>
        words.Trial switch
        {
            { Options.CostEffectiveness: true, Visits.Count: > 0 } => "the last utility",
            { Options.CostEffectiveness: true } => "the effect",
            { Visits.Count: > 1 } => "the last visit's outcome",
            { Endpoint: Endpoint.Outcome } => "the outcome",
            { Endpoint: Endpoint.Survival } => "the martingale residuals of the events",
            _ => $"the {words.Subject} in excess of a constant rate",
        };
}
