using TwoStage.Planning;

namespace TwoStage.IO;

/// <summary>Presents the sizing of one plan, or of several.</summary>
internal sealed class SizingPresenter(Result result, IReadOnlyList<Sizing> sizings, Wording words)
    : Presenter(result, words)
{
    private readonly SizingSections sections = new(sizings, words);
    private readonly SizingWording terms = new(sizings[0], words);

    public override string MethodsTitle => "For the protocol";

    public override IEnumerable<string> Findings() => sizings.Count > 1 ? [sections.Range()] : terms.Findings();

    public override Section Understood() => sections.Understood();

    public override IEnumerable<Section> Tables() => sections.All();

    public override IEnumerable<string> Methods(Citations citations) =>
        terms.Protocol(citations).Concat(sizings.Count > 1 ? [sections.Range()] : []);

    public override IEnumerable<(string, string?)> Settings() =>
        [
            ("Plan", sizings[0].Plan.Source?.File),
            ("SHA-256", sizings[0].Plan.Source?.Sha256),
            .. RunRecord.Settings(
                Commands.Power,
                Words,
                new()
                {
                    Power = sizings[0].Asked,
                    Settings = [.. sizings.Select(sizing => sizing.Setting).OfType<string>()],
                    Trial = sizings[0].Asked.Trial,
                    Analysis = sizings[0].Asked.Analysis,
                }
            ),
        ];

    protected override IEnumerable<Figure> Draw() => SizingFigures.Of(sizings, Words);
}
