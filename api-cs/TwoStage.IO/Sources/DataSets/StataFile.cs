using System.Globalization;
using System.Text;

namespace TwoStage.IO;

/// <summary>
/// A Stata data set (dta). Formats 110 to 115 are a run of plain fields; from 117 the same fields lie between tags, and
/// some are longer. Long strings and value labels come after the rows, and are read first.
/// </summary>
internal sealed class StataFile(FieldReader file, StoredText text)
{
    private readonly Dictionary<(long Variable, long Row), byte[]> longStrings = [];
    private int release,
        variableBytes;

    private bool IsTagged => release >= 117;

    private int NameBytes => release >= 118 ? 129 : 33;

    public static bool Starts(ReadOnlySpan<byte> start) =>
        start.StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, 0, ..];

    public static Source Open(Stream stream, ReadOptions options) =>
        new StataFile(new(stream, "Stata data set"), new(options)).Open();

    private static ReadOnlySpan<byte> UpToZero(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;

    private Source Open()
    {
        var (count, rows) = Header();
        var types = Each("variable_types", count, () => StataTypes.Of(file.Unsigned(IsTagged ? 2 : 1), release, file));
        var names = Each("varnames", count, () => Name(NameBytes));
        _ = Each("sortlist", count + 1, () => file.Unsigned(release == 119 ? 4 : 2));
        var formats = Each("formats", count, () => Name(
                release >= 118 ? 57
                : release >= 114 ? 49
                : 12
            ));
        var labelSets = Each("value_label_names", count, () => Name(NameBytes));
        _ = Each("variable_labels", count, () => file.Take(release >= 118 ? 321 : 81).Length);
        SkipNotes();
        Tag("<data>");
        var (start, rowLength) = (file.Position, types.Sum(type => type.Length));
        file.Skip(rows * rowLength);
        Tag("</data>");
        ReadLongStrings();
        var labels = LabelSets();

        var (variables, position) = (new Variable[count], 0);
        for (var k = 0; k < count; position += types[k++].Length)
        {
            variables[k] = new(names[k], position, types[k].Length)
            {
                Number = types[k].Number,
                Text = types[k].IsLongString ? LongString : UpToZero,
                Date = StataTypes.DatesOf(formats[k]),
                Labels = new(labels.GetValueOrDefault(labelSets[k], [])),
            };
        }

        variableBytes =
            release == 117 ? 4
            : release == 119 && !HasOlderPointers(variables, start, rowLength) ? 3
            : 2;
        file.Position = start;
        return PackedRows.Open(
            "a Stata data set",
            variables,
            rowLength,
            row => rows-- > 0 && file.Take(row.Length).TryCopyTo(row),
            text
        );
    }

    private (int Variables, long Rows) Header()
    {
        release =
            !file.TryTake("<stata_dta><header><release>"u8) ? file.Take(1)[0]
            : int.TryParse(file.Take(3), CultureInfo.InvariantCulture, out var number) ? number
            : 0;
        if (release is not (110 or 111 or 113 or 114 or 115 or 117 or 118 or 119))
        {
            throw release is < 102 or > 200 || release == '<'
                ? file.Damaged()
                : Refusal.Of(
                    $"this Stata data set has format {release}, and only 110 to 119 are read. In Stata, run: saveold trial.dta, version(14)"
                );
        }

        Tag("</release><byteorder>");
        file.IsBigEndian = file.Take(3)[0] is 1 or (byte)'M';
        Tag("</byteorder><K>");
        var count = file.Unsigned(release == 119 ? 4 : 2);
        Tag("</K><N>");
        var rows = file.Unsigned(release >= 118 ? 8 : 4);
        Tag("</N><label>");
        file.Skip(IsTagged ? file.Unsigned(release >= 118 ? 2 : 1) : 81);
        Tag("</label><timestamp>");
        file.Skip(IsTagged ? file.Unsigned(1) : 18);

        // The map of the file is passed over, since Stata 13 itself wrote it wrongly.
        Tag("</timestamp></header><map>");
        file.Skip(IsTagged ? 14 * 8 : 0);
        Tag("</map>");
        if (release >= 118)
        {
            text.Declare("utf-8");
        }

        return count == 0 || rows < 0 ? throw file.Damaged()
            : count > SizeLimits.Columns ? throw Refusal.TooManyColumns()
            : rows > SizeLimits.Rows ? throw Refusal.TooManyRows()
            : ((int)count, rows);
    }

    private void Tag(string tag) => file.Expect(IsTagged ? Encoding.ASCII.GetBytes(tag) : []);

    private string Name(int length) => text.Decode(UpToZero(file.Take(length)));

    private T[] Each<T>(string section, int count, Func<T> read)
    {
        Tag($"<{section}>");
        T[] items = [.. Enumerable.Range(0, count).Select(_ => read())];
        Tag($"</{section}>");
        return items;
    }

    private void SkipNotes()
    {
        Tag("<characteristics>");
        while (IsTagged ? file.TryTake("<ch>"u8) : file.Take(1)[0] != 0)
        {
            file.Skip(file.Unsigned(4));
            Tag("</ch>");
        }

        file.Skip(IsTagged ? 0 : 4);
        Tag("</characteristics>");
    }

    /// <summary>Enough of each is kept to tell whether it is too long for a label.</summary>
    private void ReadLongStrings()
    {
        Tag("<strls>");
        for (var held = 0L; IsTagged && file.TryTake("GSO"u8); )
        {
            var key = (file.Unsigned(4), file.Unsigned(release >= 118 ? 8 : 4));
            file.Skip(1);
            var length = file.Unsigned(4);
            var kept = (int)Math.Min(length, 4 * (SizeLimits.LabelChars + 1));
            longStrings[key] = UpToZero(file.Take(kept)).ToArray();
            file.Skip(length - kept);
            held +=
                longStrings.Count % 1000 > 0 || held < SizeLimits.CellBytes
                    ? 100 + kept
                    : throw Refusal.TooLittleMemory();
        }

        Tag("</strls>");
    }

    private (long Variable, long Row) Pointer(ReadOnlySpan<byte> cell, int split) =>
        (file.Unsigned(cell[..split]), file.Unsigned(cell[split..]));

    /// <summary>R's haven writes format 119 with the pointers of 118. The cell in which a string first came points to itself, and so shows which.</summary>
    private bool HasOlderPointers(Variable[] variables, long start, int rowLength)
    {
        var key = longStrings.Keys.FirstOrDefault();
        if (key.Variable < 1 || key.Variable > variables.Length || key.Row is < 1 or > SizeLimits.Rows)
        {
            return false;
        }

        file.Position = start + ((key.Row - 1) * rowLength) + variables[key.Variable - 1].Position;
        return Pointer(file.Take(8), 2) == key;
    }

    /// <summary>The cell names the variable and the row in which the string first came, or holds zeros for an empty one.</summary>
    private ReadOnlySpan<byte> LongString(ReadOnlySpan<byte> cell)
    {
        var key = Pointer(cell, variableBytes);
        return key == (0, 0)
            ? []
            : longStrings.GetValueOrDefault(key) ?? throw file.Damaged(": a long string is missing");
    }

    private Dictionary<string, (string, string)[]> LabelSets()
    {
        Dictionary<string, (string, string)[]> sets = [];
        Tag("<value_labels>");
        while (IsTagged ? file.TryTake("<lbl>"u8) : !file.Peek(1).IsEmpty)
        {
            var (length, name) = (file.Unsigned(4), Name(NameBytes));
            file.Skip(3);
            var table = file.Take(length).ToArray();
            long Number(long index) => (int)file.Unsigned(file.Slice(table, 4 * index, 4));
            var count =
                Number(0) is >= 0 and var stated && stated <= table.Length / 8 ? (int)stated : throw file.Damaged();
            (string, string) Entry(int k)
            {
                var start = 8 + (8L * count) + Number(2 + k);
                var label = UpToZero(file.Slice(table, start, Math.Min(table.Length - start, SizeLimits.LabelChars)));
                return (Format.Exact(Number(2 + count + k)), text.Decode(label));
            }

            // No column of codes can have more different values than this.
            sets[name] = count > SizeLimits.Labels ? [] : [.. Enumerable.Range(0, count).Select(Entry)];
            Tag("</lbl>");
        }

        Tag("</value_labels></stata_dta>");
        sets.Remove("");
        return sets;
    }
}
