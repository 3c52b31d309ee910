using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace TwoStage.IO;

/// <summary>A sheet of an Excel workbook.</summary>
internal sealed class WorkbookRows : RowSource
{
    private readonly IExcelDataReader reader;

    public WorkbookRows(Stream stream, bool zipped, string? sheet, Func<string[], int> score)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guarded(() =>
        {
            if (zipped)
            {
                CheckUnpackedSize(stream);
            }

            return ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        });
        var (index, name, titleRows) = Choose(Guarded(() => Survey(score)), sheet);
        Guarded(() =>
        {
            reader.Reset();
            return Enumerable.Range(0, index).All(_ => reader.NextResult());
        });
        if (
            reader.FieldCount > SizeLimits.Columns
            || (long)reader.FieldCount * reader.RowCount > SizeLimits.WorkbookCells
        )
        {
            throw Refusal.Of(
                $"the sheet is past the limit of {SizeLimits.Columns} columns or {SizeLimits.WorkbookCells} cells. Delete any stray cell far from the data."
            );
        }

        while (Line <= titleRows && Next())
        {
            Headers = Cells();
        }

        Description = $"Excel sheet '{name}'";
    }

    public override int Width => reader.FieldCount;

    public override bool Next()
    {
        Line++;
        return Guarded(reader.Read);
    }

    public override double? Number(int column) =>
        column < Width
            ? reader.GetValue(column) switch
            {
                double number => number,
                int whole => whole,
                _ => null,
            }
            : null;

    public override ReadOnlySpan<char> Text(int column) =>
        column >= Width
            ? ""
            : reader.GetValue(column) switch
            {
                null => reader.GetCellError(column) is { } error and not CellError.NA ? $"#{error}!" : "",
                DateTime date => Dates.Iso(date),
                TimeSpan span => span.ToString(),
                var value => Convert.ToString(value, CultureInfo.InvariantCulture),
            };

    public override void Dispose() => reader.Dispose();

    /// <summary>The library reports a damaged workbook by many kinds of exception.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (TwoStageException or OutOfMemoryException))
        {
            throw Refusal.Of(
                "the file is not a readable workbook: it is damaged, protected by a password, or another kind of archive. Save it again as xlsx or CSV."
            );
        }
    }

    /// <summary>An entry never unpacks to more than it declares, so the declared sizes are a true bound.</summary>
    private static void CheckUnpackedSize(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var total = archive.Entries.Sum(entry => (double)entry.Length);
        var heldWhole = archive.Entries.Where(entry =>
            !entry.FullName.Contains("sheets/", StringComparison.OrdinalIgnoreCase)
            && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
        );
        if (
            total > SizeLimits.UnpackedBytes
            || heldWhole.Any(entry => entry.Length > SizeLimits.SharedStringBytes)
            || (total > 20e6 && total > (double)SizeLimits.PackingRatio * stream.Length)
        )
        {
            throw Refusal.Of(
                $"the workbook unpacks to {total / (1 << 20):F0} MB, past the limit for its size. Save the sheet as CSV."
            );
        }

        stream.Position = 0;
    }

    private static (int Index, string Name, int TitleRows) Choose(
        List<(string Name, int TitleRows, int Score)> sheets,
        string? wanted
    )
    {
        var best = sheets.Select(sheet => sheet.Score).DefaultIfEmpty().Max();
        var candidates = sheets
            .Index()
            .Where(s =>
                wanted is null
                    ? s.Item.Score >= Math.Clamp(best, 0, 2)
                    : Spelling.Label(s.Item.Name) == Spelling.Label(wanted)
            )
            .Select(s => (s.Index, s.Item.Name, s.Item.TitleRows))
            .ToList();
        var names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        return candidates.Count switch
        {
            1 => candidates[0],
            0 when wanted is null => throw Refusal.Of(
                "the workbook is empty. It needs a header row and a row for each patient."
            ),
            0 => throw TwoStageException.ForSetting(
                "sheet",
                wanted,
                $"the workbook has no such sheet. It has {names}."
            ),
            _ => throw Refusal.Of($"more than one sheet could hold the trial. Name one with --sheet: {names}."),
        };
    }

    /// <summary>Each sheet's likeliest header. An empty sheet scores -1.</summary>
    private List<(string Name, int TitleRows, int Score)> Survey(Func<string[], int> score)
    {
        var sheets = new List<(string, int, int)>();
        do
        {
            var (bestRow, best) = (0, (Score: -1, Filled: 0));
            for (var row = 0; row <= SizeLimits.TitleLines && reader.Read(); row++)
            {
                var cells = Cells();
                var rank = (Score: score(cells), Filled: cells.Count(cell => cell.Length > 0));
                (bestRow, best) = rank.Filled > 0 && rank.CompareTo(best) > 0 ? (row, rank) : (bestRow, best);
            }

            sheets.Add((reader.Name, bestRow, best.Score));
        } while (reader.NextResult());
        return sheets;
    }

    private string[] Cells() => [.. Enumerable.Range(0, Width).Select(column => Text(column).ToString())];
}
