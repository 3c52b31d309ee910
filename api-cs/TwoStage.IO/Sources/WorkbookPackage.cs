using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using ExcelDataReader;

namespace TwoStage.IO;

/// <summary>What the reader of workbooks does not tell, from the XML of an xlsx file: its date system, and the formulas that have no value to trust.</summary>
internal sealed class WorkbookPackage(Stream stream) : IDisposable
{
    private readonly ZipArchive archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);

    /// <summary>The days from the start of Excel's 1900 system to that of the workbook's; null for a binary workbook.</summary>
    public int? SerialOffset =>
        Book.Count == 0 ? null
        : IsOn("workbookPr", "date1904") ? 1462
        : 0;

    private List<XElement> Book => field ??= Elements("workbook.xml");

    /// <summary>An entry never unpacks to more than it declares, so the declared sizes are a true bound.</summary>
    public void CheckUnpackedSize()
    {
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
    }

    /// <summary>The cells of a sheet whose formula has no saved value, or one that the workbook marks as out of date.</summary>
    public List<CellRange> StaleFormulas(string sheet)
    {
        var id = Named(Book, "sheet")
            .FirstOrDefault(own => (string?)own.Attribute("name") == sheet)
            ?.Attributes()
            .FirstOrDefault(own => own.Name.LocalName == "id")
            ?.Value;
        var target = Elements("workbook.xml.rels")
            .Find(own => id is not null && (string?)own.Attribute("Id") == id)
            ?.Attribute("Target")
            ?.Value;
        var entry = archive.Entries.FirstOrDefault(own =>
            target is not null
            && ("/" + own.FullName).EndsWith("/" + target.TrimStart('/'), StringComparison.OrdinalIgnoreCase)
        );
        return entry is not null && MayHaveFormulas(entry) ? [.. Stale(entry, IsOn("calcPr", "fullCalcOnLoad"))] : [];
    }

    public void Dispose() => archive.Dispose();

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) =>
        elements.Where(own => own.Name.LocalName == name);

    /// <summary>A search of the bytes, which spares most sheets a second parse.</summary>
    private static bool MayHaveFormulas(ZipArchiveEntry entry)
    {
        using var bytes = entry.Open();
        var buffer = new byte[1 << 16];
        for (
            var kept = 0;
            bytes.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false) is > 0 and var read;
            kept = 2
        )
        {
            var block = buffer.AsSpan(0, kept + read);
            if (block.IndexOf("/f>"u8) >= 0 || block.IndexOf(":f>"u8) >= 0)
            {
                return true;
            }

            buffer.AsSpan(^2).CopyTo(buffer);
        }

        return false;
    }

    private static IEnumerable<CellRange> Stale(ZipArchiveEntry entry, bool all)
    {
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        var (row, column) = (-1, -1);
        while (!xml.EOF)
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                (row, column) = xml is { NodeType: XmlNodeType.Element, LocalName: "row" }
                    ? (xml["r"] is { } number ? XmlConvert.ToInt32(number) - 1 : row + 1, -1)
                    : (row, column);
                _ = xml.Read();
                continue;
            }

            var cell = (XElement)XNode.ReadFrom(xml);
            column = cell.Attribute("r") is { } place ? Place(place.Value).Column : column + 1;
            var (formula, value) = (
                Named(cell.Elements(), "f").FirstOrDefault(),
                Named(cell.Elements(), "v").FirstOrDefault()
            );
            if (
                formula is not null
                && (all || value is null || (value.Value.Length == 0 && (string?)cell.Attribute("t") != "str"))
            )
            {
                var (lastRow, lastColumn) =
                    (string?)formula.Attribute("t") == "array" && formula.Attribute("ref") is { } range
                        ? Place(range.Value.Split(':')[^1])
                        : (row, column);
                yield return new CellRange(column, row, lastColumn, lastRow);
            }
        }
    }

    /// <summary>A reference such as C12, counted from zero.</summary>
    private static (int Row, int Column) Place(string reference)
    {
        var letters = reference.TakeWhile(char.IsAsciiLetterUpper).ToArray();
        return (
            XmlConvert.ToInt32(reference[letters.Length..]) - 1,
            letters.Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1) - 1
        );
    }

    private bool IsOn(string element, string attribute) =>
        Named(Book, element).Any(own => (string?)own.Attribute(attribute) is "1" or "true");

    private List<XElement> Elements(string name)
    {
        using var part = archive
            .Entries.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.Open();
        return part is null ? [] : [.. XDocument.Load(XmlReader.Create(part)).Descendants()];
    }
}
