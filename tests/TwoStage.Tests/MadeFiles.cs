using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace TwoStage.Tests;

/// <summary>Writes files byte by byte, with the oddities that real writers give them.</summary>
internal static class MadeFiles
{
    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>A transport file of version 8. A header is NAME, NAME:FORMAT or, for text, NAME:$. Every stated position is wrong.</summary>
    public static byte[] Xpt(string table)
    {
        var rows = table.Split('|').Select(line => line.Split(',')).ToList();
        var variables = rows[0].Select(header => (header + ":").Split(':')).ToList();
        List<byte> file = [];
        void Text(string text, int width) => file.AddRange(Encoding.ASCII.GetBytes(text.PadRight(width)[..width]));
        void Header(string kind, string rest) => Text($"HEADER RECORD*******{kind, -8}HEADER RECORD!!!!!!!{rest}", 80);
        Header("LIBV8", new('0', 30));
        Text("SAS     SAS     SASLIB", 160);
        Header("MEMBV8", "000000000000000001600000000140");
        Header("DSCPTV8", new('0', 30));
        Text("SAS     TRIAL", 160);
        Header("NAMSTV8", $"{variables.Count:D10}{0:D20}");
        foreach (var variable in variables)
        {
            file.AddRange([0, (byte)(variable[1] == "$" ? 2 : 1), 0, 0, 0, 8, 0, 0]);
            Text(variable[0], 48);
            Text(variable[1], 8);
            file.AddRange(new byte[24]);
            Text(variable[0], 52);
        }

        Text("", (80 - (file.Count % 80)) % 80);
        Header("OBSV8", $"{rows.Count - 1, 15}");
        foreach (var (cell, variable) in rows.Skip(1).SelectMany(row => row.Zip(variables)))
        {
            if (variable[1] == "$")
            {
                Text(cell, 8);
            }
            else
            {
                file.AddRange(Ibm(cell));
            }
        }

        Text("", (80 - (file.Count % 80)) % 80);
        return [.. file];
    }

    /// <summary>
    /// A workbook. A cell is a number, a text, or the XML of its attributes and contents after a tilde. Style 1 is a date, 2 is dollars
    /// and 3 is euros. A second table goes on a hidden sheet before the first.
    /// </summary>
    public static byte[] Xlsx(string table, string settings = "", string merged = "", string? hidden = null)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string cell) =>
            cell is ['~', .. var xml] ? $"<c {xml}</c>"
            : cell == "" ? "<c/>"
            : cell.All(char.IsAsciiDigit) ? $"<c><v>{cell}</v></c>"
            : $"<c t='inlineStr'><is><t>{cell}</t></is></c>";
        static string Sheet(string rows, string after) =>
            $"<worksheet {Main}><sheetData>{string.Concat(rows.Split('|').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>"))}</sheetData>{after}</worksheet>";
        (string Name, string Xml)[] parts =
        [
            (
                "workbook.xml",
                $"<workbook {Main} xmlns:r='{Links}'>{settings}<sheets><sheet name='old' sheetId='1' state='hidden' r:id='a'/><sheet name='trial' sheetId='2' r:id='b'/></sheets></workbook>"
            ),
            (
                "_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/a.xml'/><Relationship Id='b' Type='{Links}/worksheet' Target='worksheets/b.xml'/><Relationship Id='c' Type='{Links}/styles' Target='styles.xml'/></Relationships>"
            ),
            (
                "styles.xml",
                $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='[$$-409]0.00'/><numFmt numFmtId='165' formatCode='0.00\\ \"€\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"
            ),
            ("worksheets/a.xml", Sheet(hidden ?? "", "")),
            (
                "worksheets/b.xml",
                Sheet(table, merged == "" ? "" : $"<mergeCells><mergeCell ref='{merged}'/></mergeCells>")
            ),
        ];
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry("xl/" + name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A whole number below 16^14, or a missing value's letter, in IBM's floating point.</summary>
    private static byte[] Ibm(string cell)
    {
        var (bytes, isNumber) = (new byte[8], long.TryParse(cell, out var whole));
        var digits = whole.ToString("X").Length;
        BinaryPrimitives.WriteInt64BigEndian(bytes, whole << (4 * (14 - digits)));
        bytes[0] = isNumber ? (byte)(64 + (whole == 0 ? 0 : digits)) : (byte)cell[^1];
        return bytes;
    }
}
