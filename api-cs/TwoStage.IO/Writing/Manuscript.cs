namespace TwoStage.IO;

/// <summary>A part of a report. The page and the Word document are both written from these.</summary>
internal abstract record Block
{
    public sealed record Heading(string Text) : Block;

    public sealed record Prose(string Text, bool IsLead = false) : Block;

    public sealed record Items(IReadOnlyList<string> Texts, bool AreNumbered) : Block;

    public sealed record Table(string Number, string Title, Grid Grid, IReadOnlyList<string> Notes) : Block;

    public sealed record Picture(string Number, Figure Figure) : Block;
}

/// <summary>A report in the order of a paper: the answer, the patients, the figures and tables, the methods, and how to repeat it.</summary>
internal sealed class Manuscript
{
    private int tables,
        figures;

    public Manuscript(Presenter presenter, string? command)
    {
        var (understood, words, citations) = (presenter.Understood(), presenter.Words, new Citations());
        var (drawn, ofPatients) = (presenter.Figures, presenter.Arms is null ? 0 : 1);
        Title = words.Options.Title ?? understood.Title;
        Blocks.Add(new Block.Heading("Findings"));
        Blocks.AddRange(presenter.Findings().Select((finding, k) => new Block.Prose(finding, IsLead: k == 0)));
        Add(presenter.Headline());
        Add(
            "Warnings",
            [
                .. presenter
                    .WarningsForPeople.Where(warning => warning.Code != "label-unused")
                    .Select(warning => warning.Message),
            ],
            numbered: false
        );
        if (presenter.Arms is { } arms)
        {
            Blocks.Add(new Block.Heading("Patients"));
            var deaths = words.Trial.Endpoint == Endpoint.Outcome ? "" : $", with {words.Lifetime.Counted(arms)}";
            Blocks.Add(
                new Block.Prose(
                    $"The analysis included {Format.Count(words.Trial.Size, "patient")}{deaths}. {words.FollowUp(arms)}".TrimEnd()
                )
            );
            Blocks.AddRange(
                presenter.Clusters is { } clusters
                    ? [new Block.Prose(string.Join(' ', new ClusterWords(clusters, words).Description()))]
                    : []
            );
            Add(drawn.Take(ofPatients));
            Add(BaselineSections.Of(words, arms));
        }
        else
        {
            Add("What was assumed", understood);
        }

        Blocks.Add(new Block.Heading("Results"));
        Add(drawn.Skip(ofPatients));
        Add(presenter.Tables());
        Blocks.Add(new Block.Heading(presenter.MethodsTitle));
        Blocks.Add(
            new Block.Prose(
                string.Join(
                    ' ',
                    presenter
                        .Methods(citations)
                        .Append($"The calculations were made with TwoStage {RunRecord.Version}.")
                )
            )
        );
        Add("References", citations.Cited, numbered: true);
        if (presenter.Arms is not null)
        {
            Add("How the data were understood", understood);
        }

        Blocks.Add(new Block.Heading("To repeat this run"));
        Blocks.Add(new Block.Table("", "", RunRecord.Of(presenter.Inputs, presenter.Settings(), command), []));
    }

    public string Title { get; }

    public List<Block> Blocks { get; } = [];

    private void Add(string heading, IReadOnlyList<string> items, bool numbered) =>
        Blocks.AddRange(items.Count == 0 ? [] : [new Block.Heading(heading), new Block.Items(items, numbered)]);

    private void Add(string heading, Section understood)
    {
        Blocks.AddRange([new Block.Heading(heading), new Block.Prose(string.Join(' ', understood.Paragraphs))]);
        Add(understood.Grid is null ? [] : [new Section("The design", [], understood.Grid)]);
    }

    private void Add(IEnumerable<Figure> drawn) =>
        Blocks.AddRange(drawn.Select(figure => new Block.Picture($"Figure {Format.Exact(++figures)}.", figure)));

    private void Add(IEnumerable<Section> sections) =>
        Blocks.AddRange(
            sections.Select(
                Block (section) =>
                    section.Grid is { } grid
                        ? new Block.Table($"Table {Format.Exact(++tables)}.", section.Title, grid, section.Paragraphs)
                        : new Block.Prose($"{section.Title}: {string.Join(' ', section.Paragraphs)}")
            )
        );
}
