namespace TwoStage.IO;

/// <summary>Presents a simulation study.</summary>
internal sealed class StudyPresenter(Study study, Wording words) : Presenter(study, words)
{
    public override IReadOnlyList<RunInput> Inputs =>
        study.Scenario.PlanSource is { } plan ? [new("Plan", plan.File, plan.Sha256)] : [];

    public override IEnumerable<string> Findings() => new StudyFindings(study, Words).All();

    public override Section Understood() => StudySections.Understood(study);

    public override IEnumerable<Section> Tables() => StudySections.Of(study, Words);

    public override IEnumerable<string> Methods(Citations citations) =>
        [
            $"From the {study.Scenario.Name} scenario{citations[study.Scenario.Source]}, {Format.Count(study.Asked.Replicates, "trial")} of {Format.Count(study.Asked.Patients, "patient")}{(study.Cells.Count == 0 ? " a group" : "")} were simulated, each from its own random stream.",
            study.Cells.Count == 0
                ? "Each was tested by phi, with the true shift, and by psi, under both weights."
                : $"Each was analyzed by {string.Join("; and by ", study.Estimators.Select(estimator => $"{citations.Of(estimator)} (shown as {estimator.Name})"))}. True values came from the scenario's own laws.",
        ];

    public override IEnumerable<(string, string?)> Settings() =>
        RunRecord.Settings(
            Commands.Study,
            Words,
            new()
            {
                Study = study.Asked,
                Settings = [.. study.Scenario.Settings.Select(setting => $"{setting.Key}={setting.Value}")],
                Trial = study.Asked.Trial,
                Analysis = study.Asked.Analysis with { Horizon = study.Horizon },
            }
        );

    protected override IEnumerable<Figure> Draw() => StudyFigures.Of(study, Words);
}
