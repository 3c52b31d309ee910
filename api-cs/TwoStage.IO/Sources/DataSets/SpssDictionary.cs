using System.Globalization;
using System.Text;

namespace TwoStage.IO;

/// <summary>The records of an SPSS file that describe its variables. Text is decoded last, since the encoding comes late.</summary>
internal sealed class SpssDictionary
{
    /// <summary>A string of over 255 bytes is kept as several variables, each of which but the last takes this much of a row.</summary>
    private const int Segment = 256;
    private static readonly DateTime Epoch = new(1582, 10, 14);
    private readonly FieldReader file;
    private readonly StoredText text;
    private readonly List<Entry> entries = [];
    private readonly Dictionary<long, byte[]> extensions = [];

    public SpssDictionary(FieldReader file, StoredText text)
    {
        (this.file, this.text) = (file, text);
        for (var record = file.Int32(); record != 999; record = file.Int32())
        {
            Action read = record switch
            {
                2 => ReadSlot,
                3 => ReadValueLabels,
                6 => () => file.Skip(80 * file.Unsigned(4)),
                7 => ReadExtension,
                _ => throw file.Damaged(),
            };
            read();
        }

        file.Skip(4);
        SystemMissing = Extension(4)?.Double() ?? double.MinValue;
        ReadMachine();
    }

    public int RowLength { get; private set; }

    public double SystemMissing { get; }

    public Variable[] Variables()
    {
        foreach (var (entry, width) in Pairs(14).ToList())
        {
            var (first, segments) = (
                entries.IndexOf(entry),
                int.TryParse(width, CultureInfo.InvariantCulture, out var bytes) ? (bytes + 251) / 252 : 0
            );
            entry.Length =
                first >= 0 && segments > 0 && first + segments <= entries.Count
                    ? entries.Skip(first).Take(segments).Sum(part => part.Length)
                    : throw file.Damaged();
            entries.RemoveRange(first + 1, segments - 1);
        }

        Pairs(13).ToList().ForEach(pair => pair.Entry.Name = pair.Value);
        ReadLongStringDetails();
        return entries.Count > 0 ? [.. entries.Select(Describe)] : throw file.Damaged();
    }

    /// <summary>Names are matched as bytes, for which Latin-1 stands.</summary>
    private static string Raw(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes).TrimEnd(' ', '\0');

    private string Decoded(string raw) => text.Decode(Encoding.Latin1.GetBytes(raw));

    /// <summary>A string of over eight bytes has a record for each further slot.</summary>
    private void ReadSlot()
    {
        var (width, hasLabel, missing, format) = (
            file.Int32(),
            file.Int32() != 0,
            file.Int32(),
            (file.Int32() >> 16) & 0xFF
        );
        file.Skip(4);
        var entry = new Entry(RowLength, width == 0, format, missing < 0) { Name = Raw(file.Take(8)) };
        file.Skip(hasLabel ? (file.Unsigned(4) + 3) / 4 * 4 : 0);
        entry.Missing.AddRange(
            file.Take(missing is >= -3 and <= 3 and not -1 ? 8 * Math.Abs(missing) : -1).ToArray().Chunk(8)
        );
        entries.AddRange(width >= 0 ? [entry] : []);
        (entries is [.., { IsNumeric: false }] || width >= 0 ? entries[^1] : throw file.Damaged()).Length += 8;
        RowLength += RowLength > SizeLimits.RecordChars ? throw Refusal.RowOfDataSetTooLong() : 8;
    }

    private void ReadValueLabels()
    {
        List<(byte[], string)> labels = [];
        for (var left = file.Unsigned(4); left > 0; left--)
        {
            var (value, length) = (file.Take(8).ToArray(), file.Take(1)[0]);
            var label = Raw(file.Take(((length + 8) / 8 * 8) - 1)[..length]);
            labels.AddRange(labels.Count < SizeLimits.Labels ? [(value, label)] : []);
        }

        for (var left = file.Int32() == 4 ? file.Unsigned(4) : throw file.Damaged(); left > 0; left--)
        {
            var position = 8 * (file.Unsigned(4) - 1);
            (entries.Find(entry => entry.Position == position) ?? throw file.Damaged()).Labels = labels;
        }
    }

    private void ReadExtension()
    {
        var (kind, size, count) = (file.Unsigned(4), file.Int32(), file.Int32());
        if (kind is 3 or 4 or 13 or 14 or 20 or 21 or 22)
        {
            extensions[kind] = file.Take((long)size * count).ToArray();
        }
        else
        {
            file.Skip((long)size * count);
        }
    }

    private FieldReader? Extension(int kind) =>
        extensions.TryGetValue(kind, out var bytes) ? file.Over(new MemoryStream(bytes)) : null;

    /// <summary>Old files give the code page as 2 or 3, whatever it is.</summary>
    private void ReadMachine()
    {
        var facts = Extension(3) is { } machine ? Enumerable.Range(0, 8).Select(_ => machine.Int32()).ToArray() : null;
        if (facts is [_, _, _, _, 2 or 3, ..] or [.., 1])
        {
            throw Refusal.Of(
                "this SPSS file has a mainframe's or a VAX's numbers or letters, which are not read. Open it in a present SPSS, and save it again."
            );
        }

        if (
            (
                extensions.TryGetValue(20, out var name) ? Raw(name)
                : facts?[7] > 4 ? $"cp{Format.Exact(facts[7])}"
                : null
            ) is
            { } encoding
        )
        {
            text.Declare(encoding);
        }
    }

    /// <summary>A record of SHORT=value, with tabs between.</summary>
    private IEnumerable<(Entry Entry, string Value)> Pairs(int kind) =>
        from pair in Raw(extensions.GetValueOrDefault(kind)).Split('\t')
        let parts = pair.Trim('\0').Split('=', 2)
        where parts.Length == 2
        join entry in entries on parts[0].ToUpperInvariant() equals entry.Name.ToUpperInvariant()
        select (entry, parts[1]);

    /// <summary>Strings of over eight bytes have their value labels and missing values in records of their own, by their full names.</summary>
    private void ReadLongStringDetails()
    {
        static byte[] Counted(FieldReader record) => record.Take(record.Unsigned(4)).ToArray();
        Entry Named(FieldReader record) =>
            Raw(Counted(record)) is var name
            && entries.Find(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                is { IsNumeric: false } found
                ? found
                : throw file.Damaged();
        for (var record = Extension(21); record?.Peek(1).IsEmpty == false; )
        {
            var (entry, _) = (Named(record), record.Int32());
            entry.Labels = [];
            for (var left = record.Unsigned(4); left > 0; left--)
            {
                entry.Labels.Add((Counted(record), Raw(Counted(record))));
            }
        }

        for (var record = Extension(22); record?.Peek(1).IsEmpty == false; )
        {
            var (entry, count, length) = (Named(record), record.Take(1)[0], record.Take(4).ToArray());
            for (var k = 0; k < count; k++)
            {
                // Some writers repeat the length before each value.
                _ = k > 0 && record.TryTake(length);
                entry.Missing.Add(record.Take(file.Unsigned(length)).ToArray());
            }
        }
    }

    private Variable Describe(Entry entry)
    {
        string Code(byte[] value) =>
            entry.IsNumeric ? file.Double(value).ToString(CultureInfo.InvariantCulture) : Decoded(Raw(value));
        var variable = new Variable(Decoded(entry.Name), entry.Position, entry.Length)
        {
            Labels = new(entry.Labels.Select(label => (Code(label.Value), Decoded(label.Text)))),
        };
        return !entry.IsNumeric
            ? variable with
            {
                Text = Strings(entry),
            }
            : variable with
            {
                Number = Numbers(entry),
                Date = entry.Format is 20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41
                    ? Variable.DatesSince(Epoch, 1)
                    : null,
            };
    }

    /// <summary>The user's missing values are up to three codes, or a range and perhaps one code.</summary>
    private NumberDecoder Numbers(Entry entry)
    {
        var given = entry.Missing.ConvertAll(value => file.Double(value));
        var (low, high) = entry.HasRange ? (given[0], given[1]) : (double.NaN, double.NaN);
        double[] codes = [SystemMissing, .. given];
        return cell =>
            file.Double(cell) is var value && (value >= low && value <= high) || codes.Contains(value)
                ? double.NaN
                : value;
    }

    private static TextFinder Strings(Entry entry) =>
        cell =>
        {
            var joined =
                cell.Length <= Segment ? cell : cell.ToArray().Where((_, k) => k % Segment < Segment - 1).ToArray();
            joined = joined.TrimEnd(" \0"u8);
            foreach (var code in entry.Missing)
            {
                joined = joined.SequenceEqual(code.AsSpan().TrimEnd(" \0"u8)) ? [] : joined;
            }

            return joined;
        };

    private sealed class Entry(int position, bool isNumeric, int format, bool hasRange)
    {
        public int Position => position;

        public bool IsNumeric => isNumeric;

        public int Format => format;

        public bool HasRange => hasRange;

        public required string Name { get; set; }

        public int Length { get; set; }

        public List<byte[]> Missing { get; } = [];

        public List<(byte[] Value, string Text)> Labels { get; set; } = [];
    }
}
