using System.Text;
using ExcelDataReader;

namespace TwoStage.IO;

/// <summary>An Excel workbook, in which it finds the sheet and the header of the trial.</summary>
internal sealed class Workbook(Stream stream, bool zipped) : IDisposable
{
    private WorkbookPackage? package;
    private IExcelDataReader? reader;

    /// <summary>The library reports a damaged workbook by many kinds of exception.</summary>
    public static T Guarded<T>(Func<T> read)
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

    public Source Open(ReadOptions options, HeaderScore score) =>
        Guarded(() =>
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            package = zipped ? new(stream) : null;
            package?.CheckUnpackedSize();
            stream.Position = 0;
            reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var sheets = Survey(reader, score).ToList();
            var sheet = Choose(sheets, options.Sheet);
            reader.Reset();
            _ = Enumerable.Range(0, sheet.Index).All(_ => reader.NextResult());
            if (
                reader.FieldCount > SizeLimits.Columns
                || (long)reader.FieldCount * reader.RowCount > SizeLimits.WorkbookCells
            )
            {
                throw Refusal.Of(
                    $"the sheet is past the limit of {SizeLimits.Columns} columns or {SizeLimits.WorkbookCells} cells. Delete any stray cell far from the data."
                );
            }

            var rows = new WorkbookRows(reader, package?.StaleFormulas(sheet.Name) ?? []);
            var conventions = new Conventions(MissingValues.Of(options, MissingValues.Usual))
            {
                SerialOffset = package?.SerialOffset,
                IsSpreadsheet = true,
            };
            return new Source($"Excel sheet '{sheet.Name}'", rows.ReadHeader(sheet.TitleRows, score), [() => rows], _ =>
                conventions
            )
            {
                Hint = sheets.Find(other => other.Hidden && other.Score > sheet.Score) is { } hidden
                    ? $" The hidden sheet '{hidden.Name}' was passed over; the option `sheet` reads it."
                    : "",
            };
        });

    public void Dispose()
    {
        reader?.Dispose();
        package?.Dispose();
    }

    /// <summary>A hidden sheet counts only if it is named, or no other has anything in it.</summary>
    private static Sheet Choose(List<Sheet> sheets, string? wanted)
    {
        var open = sheets.FindAll(sheet => !sheet.Hidden && sheet.Score >= 0) is [_, ..] visible ? visible : sheets;
        var best = open.Select(sheet => sheet.Score).DefaultIfEmpty().Max();
        static string Names(List<Sheet> all) => string.Join(", ", all.Select(sheet => sheet.Name));
        return (
            wanted is null
                ? open.FindAll(sheet => sheet.Score >= Math.Clamp(best, 0, 2))
                : sheets.FindAll(sheet => Spelling.Label(sheet.Name) == Spelling.Label(wanted))
        ) switch
        {
            [var only] => only,
            [] when wanted is null => throw Refusal.Of(
                "the workbook is empty. It needs a header row and a row for each patient."
            ),
            [] => throw TwoStageException.ForSetting(
                "sheet",
                wanted,
                $"the workbook has no such sheet. It has {Names(sheets)}."
            ),
            _ => throw Refusal.Of(
                $"more than one sheet could hold the trial. Name one with the option `sheet`: {Names(open)}."
            ),
        };
    }

    /// <summary>Each sheet's likeliest header. An empty sheet scores -1.</summary>
    private static IEnumerable<Sheet> Survey(IExcelDataReader reader, HeaderScore score)
    {
        for (var (index, more) = (0, reader.ResultsCount > 0); more; (index, more) = (index + 1, reader.NextResult()))
        {
            var (bestRow, best) = (0, (Score: -1, Filled: 0));
            for (var row = 0; row <= SizeLimits.TitleLines && reader.Read(); row++)
            {
                var cells = Enumerable
                    .Range(0, reader.FieldCount)
                    .Select(column => WorkbookRows.AsText(reader.GetValue(column)))
                    .ToArray();
                var rank = (Score: score(cells), Filled: cells.Count(cell => cell.Length > 0));
                (bestRow, best) = rank.Filled > 0 && rank.CompareTo(best) > 0 ? (row, rank) : (bestRow, best);
            }

            yield return new(index, reader.Name, reader.VisibleState is "hidden" or "veryhidden", bestRow, best.Score);
        }
    }

    private sealed record Sheet(int Index, string Name, bool Hidden, int TitleRows, int Score);
}
