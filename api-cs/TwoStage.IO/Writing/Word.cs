using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using WordTable = DocumentFormat.OpenXml.Wordprocessing.Table;

namespace TwoStage.IO;

/// <summary>Writes a report as a Word document on A4, with named styles, so that a journal's template can restyle it.</summary>
internal static class Word
{
    /// <summary>In twentieths of a point.</summary>
    private const int PageWidth = 11906,
        PageHeight = 16838,
        PageMargin = 1247,
        TextWidth = PageWidth - (2 * PageMargin);

    public static void Write(Manuscript manuscript, Stream output)
    {
        // A package needs a stream that can seek.
        using var bytes = new MemoryStream();
        using (var package = WordprocessingDocument.Create(bytes, WordprocessingDocumentType.Document))
        {
            var (main, drawings) = (
                package.AddMainDocumentPart(),
                new WordDrawings(TextWidth, PageHeight - (4 * PageMargin))
            );
            main.AddNewPart<StyleDefinitionsPart>().Styles = Styles();
            main.AddNewPart<DocumentSettingsPart>().Settings = new(
                new Compatibility(
                    new CompatibilitySetting
                    {
                        Name = CompatSettingNameValues.CompatibilityMode,
                        Uri = "http://schemas.microsoft.com/office/word",
                        Val = "15",
                    }
                )
            );
            main.Document = new(
                new Body([
                    Text("Title", manuscript.Title),
                    .. manuscript.Blocks.SelectMany(block => Elements(block, drawings)),
                    new SectionProperties(
                        new PageSize { Width = PageWidth, Height = PageHeight },
                        new PageMargin
                        {
                            Top = PageMargin,
                            Bottom = PageMargin,
                            Left = PageMargin,
                            Right = PageMargin,
                            Header = 600,
                            Footer = 600,
                            Gutter = 0,
                        }
                    ),
                ])
            );
        }

        bytes.WriteTo(output);
    }

    private static IEnumerable<OpenXmlElement> Elements(Block block, WordDrawings drawings) =>
        block switch
        {
            Block.Heading heading => [Text("Heading1", heading.Text)],
            Block.Prose prose => [Text(prose.IsLead ? "Lead" : "Normal", prose.Text)],
            Block.Items list => list.Texts.Select(
                (text, k) => Text("List", (list.AreNumbered ? $"{Format.Exact(k + 1)}. " : "") + text)
            ),
            Block.Picture picture =>
            [
                new Paragraph(Styled("Figure"), new Run(new Drawing { InnerXml = drawings.Of(picture.Figure) })),
                Text("Caption", picture.Figure.Caption, picture.Number),
            ],
            Block.Table table =>
            [
                .. table.Title.Length > 0 ? [Text("TableTitle", table.Title, table.Number)] : Array.Empty<Paragraph>(),
                Table(table.Grid),
                Text("Note", string.Join(' ', table.Notes)),
            ],
            _ => throw new ArgumentException("This kind of block has no form in Word.", nameof(block)),
        };

    private static ParagraphProperties Styled(string style) => new(new ParagraphStyleId { Val = style });

    private static Text Kept(string text) => new(Format.Printable(text)) { Space = SpaceProcessingModeValues.Preserve };

    private static Paragraph Text(string style, string text, string? number = null) =>
        new([
            Styled(style),
            .. number is null ? Array.Empty<Run>() : [new Run(new RunProperties(new Bold()), Kept(number + " "))],
            new Run(Kept(text)),
        ]);

    /// <summary>Numbers get the width that they need, and texts share the rest.</summary>
    private static WordTable Table(Grid grid)
    {
        var needs = grid
            .Headers.Select(
                (header, column) =>
                    3.0
                    + Math.Min(
                        grid.IsText[column] ? 40 : 30,
                        Math.Max(header.Split(' ').Max(word => word.Length), grid.Rows.Max(row => row[column].Length))
                    )
            )
            .ToList();
        var (numbers, texts) = (
            needs.Where((_, column) => !grid.IsText[column]).Sum(),
            needs.Where((_, column) => grid.IsText[column]).Sum()
        );
        var squeeze = Math.Clamp((102 - numbers) / Math.Max(texts, 1), 0.4, 1);
        var widths = needs
            .Select(
                (need, column) =>
                    Format.Fixed(
                        TextWidth * need * (grid.IsText[column] ? squeeze : 1) / (numbers + (squeeze * texts)),
                        0
                    )
            )
            .ToList();
        TableCell Cell(string text, int column, bool header, bool last)
        {
            var paragraph = Text(header ? "TableHeader" : "TableText", text.Trim());
            var look = paragraph.ParagraphProperties!;
            look.KeepNext = grid.Rows.Count <= 20 && !last ? new() : null;
            look.Indentation =
                grid.IsText[column] && Grid.Depth(text) is > 0 and var depth
                    ? new() { Left = Format.Exact(200 * depth) }
                    : null;
            look.Justification = grid.IsText[column] ? null : new() { Val = JustificationValues.Right };
            var size = new TableCellProperties(
                new TableCellWidth { Width = widths[column], Type = TableWidthUnitValues.Dxa }
            );
            size.TableCellBorders = header ? new(new BottomBorder { Val = BorderValues.Single, Size = 4 }) : null;
            return new(size, paragraph);
        }

        return new([
            new TableProperties(
                new TableWidth { Width = Format.Exact(TextWidth), Type = TableWidthUnitValues.Dxa },
                new TableBorders(
                    new TopBorder { Val = BorderValues.Single, Size = 8 },
                    new BottomBorder { Val = BorderValues.Single, Size = 8 }
                ),
                new TableLayout { Type = TableLayoutValues.Fixed },
                new TableCellMarginDefault(
                    new TableCellLeftMargin { Width = 70, Type = TableWidthValues.Dxa },
                    new TableCellRightMargin { Width = 70, Type = TableWidthValues.Dxa }
                )
            ),
            new TableGrid(widths.Select(width => new GridColumn { Width = width })),
            new TableRow([
                new TableRowProperties(new TableHeader()),
                .. grid.Headers.Select((text, column) => Cell(text, column, header: true, last: false)),
            ]),
            .. grid.Rows.Select(
                (row, k) =>
                    new TableRow([
                        new TableRowProperties(new CantSplit()),
                        .. row.Select((text, column) => Cell(text, column, header: false, k == grid.Rows.Count - 1)),
                    ])
            ),
        ]);
    }

    private static Styles Styles()
    {
        static Style Style(string name, int halfPoints, int before, int after, bool bold = false, bool keep = false) =>
            new()
            {
                Type = StyleValues.Paragraph,
                StyleId = name.Replace(" ", "", StringComparison.Ordinal),
                Default = name == "Normal",
                StyleName = new() { Val = name },
                StyleParagraphProperties = new()
                {
                    KeepNext = keep ? new() : null,
                    SpacingBetweenLines = new() { Before = Format.Exact(before), After = Format.Exact(after) },
                    OutlineLevel = name == "Heading 1" ? new() { Val = 0 } : null,
                },
                StyleRunProperties = new()
                {
                    RunFonts = new() { Ascii = "Arial", HighAnsi = "Arial" },
                    Bold = bold ? new() : null,
                    FontSize = new() { Val = Format.Exact(halfPoints) },
                },
            };
        return new(
            Style("Normal", 20, 0, 120),
            Style("Title", 32, 0, 200, bold: true),
            Style("Heading 1", 24, 320, 100, bold: true, keep: true),
            Style("Lead", 22, 0, 120),
            Style("List", 18, 0, 60),
            Style("Figure", 20, 240, 60, keep: true),
            Style("Caption", 18, 0, 200),
            Style("Table Title", 19, 200, 80, keep: true),
            Style("Table Header", 17, 40, 40, bold: true),
            Style("Table Text", 17, 30, 30),
            Style("Note", 16, 60, 120)
        );
    }
}
