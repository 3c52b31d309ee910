namespace TwoStage.IO;

/// <summary>Presents a cost-effectiveness analysis.</summary>
internal sealed class EconomicPresenter(CostEffectiveness worth, Wording words) : Presenter(worth, words)
{
    public override IReadOnlyList<ArmSummary> Arms => worth.Arms;

    public override ClusterSummary? Clusters => worth.Clusters;

    public override IEnumerable<string> Findings() => new EconomicWording(worth, Words).Findings();

    public override Section Understood() => new EconomicSections(worth, Words).Understood();

    public override IEnumerable<Section> Tables() => new EconomicSections(worth, Words).All();

    public override IEnumerable<string> Methods(Citations citations) =>
        new EconomicWording(worth, Words).Methods(citations);

    public override IEnumerable<(string, string?)> Settings() =>
        RunRecord.Settings(
            Commands.Worth,
            Words,
            new()
            {
                Trial = worth.Trial.Options,
                Analysis = worth.Asked.ToAnalysis() with
                {
                    Estimators = [worth.Estimator],
                    Horizon = worth.Trial.DefaultHorizon is null ? null : worth.Horizon,
                },
                Willingness = worth.Asked.Willingness,
            }
        );

    protected override IEnumerable<Figure> Draw() => new EconomicFigures(worth, Words).All();
}
