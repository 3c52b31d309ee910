using System.Globalization;
using System.Runtime.InteropServices;

namespace TwoStage.IO;

/// <summary>How a column's cells are kept.</summary>
internal enum ColumnKind
{
    /// <summary>One of a few texts.</summary>
    Label,

    /// <summary>Any text. Plain whole numbers are kept as numbers, which saves a string for each patient.</summary>
    Identifier,
    Number,
    Money,
}

/// <summary>The cells of one column. Each is missing, a number, or one of the column's distinct texts.</summary>
internal sealed class Column
{
    private readonly List<int> codes = [];
    private readonly List<double> values = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> positions = new Dictionary<
        string,
        int
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    public Column(string field, string header, int index, ColumnKind kind) =>
        (Field, Header, Index, Kind) = (field, header, index, kind);

    /// <summary>The flag that names the column.</summary>
    public string Field { get; }

    public string Header { get; }

    public int Index { get; }

    public ColumnKind Kind { get; }

    public List<string> Texts { get; } = [];

    public HashSet<string> Currencies { get; } = [];

    /// <summary>For each row, a position among the texts, or a <see cref="Written"/>.</summary>
    public ReadOnlySpan<int> Codes => CollectionsMarshal.AsSpan(codes);

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(values);

    public void Reserve(int rows)
    {
        codes.EnsureCapacity(rows);
        values.EnsureCapacity(Kind == ColumnKind.Label ? 0 : rows);
    }

    public void Add(RowSource source)
    {
        if (Kind == ColumnKind.Label)
        {
            codes.Add(Intern(source.Text(Index), source.Line));
            return;
        }

        var (written, value) = (Written.Plain, source.Number(Index) ?? double.NaN);
        var text = double.IsNaN(value) ? source.Text(Index).Trim() : default;
        if (double.IsNaN(value) && !TryWhole(text, out value))
        {
            written =
                text.IsEmpty || Kind == ColumnKind.Identifier
                    ? Written.NotANumber
                    : Numbers.Parse(text, Kind == ColumnKind.Money, out value);
            if (
                Kind == ColumnKind.Money
                && written != Written.NotANumber
                && Numbers.Currency(text) is { Length: > 0 } currency
            )
            {
                Currencies.Add(currency);
            }
        }

        codes.Add(written == Written.NotANumber ? Intern(text, source.Line) : (int)written);
        values.Add(written == Written.NotANumber ? double.NaN : value);
    }

    /// <summary>A cell as it might have been typed, for messages and categories.</summary>
    public string Text(int row) =>
        codes[row] switch
        {
            >= 0 and var code => Texts[code],
            (int)Written.Missing => "",
            (int)Written.CommaOrThousands => values[row].ToString("F3", CultureInfo.InvariantCulture).Replace('.', ','),
            (int)Written.PointOrThousands => values[row].ToString("F3", CultureInfo.InvariantCulture),
            (int)Written.Comma => values[row].ToString(CultureInfo.InvariantCulture).Replace('.', ','),
            _ => values[row].ToString(CultureInfo.InvariantCulture),
        };

    /// <summary>Up to fifteen digits with no leading zero, so that the number stands for exactly one text.</summary>
    private static bool TryWhole(ReadOnlySpan<char> text, out double value)
    {
        var (whole, fits) = (0L, text.Length is > 0 and <= 15 && (text[0] != '0' || text.Length == 1));
        for (var i = 0; fits && i < text.Length; i++)
        {
            (whole, fits) = ((whole * 10) + text[i] - '0', char.IsAsciiDigit(text[i]));
        }

        value = whole;
        return fits;
    }

    private int Intern(ReadOnlySpan<char> text, int line)
    {
        if (text.IsEmpty)
        {
            return (int)Written.Missing;
        }

        if (!positions.TryGetValue(text, out var code))
        {
            if (text.Length > SizeLimits.LabelChars || (Kind == ColumnKind.Label && Texts.Count >= SizeLimits.Labels))
            {
                var excess =
                    text.Length > SizeLimits.LabelChars
                        ? $"a cell is longer than the limit of {SizeLimits.LabelChars} characters"
                        : $"the column has more than {SizeLimits.Labels} different values, which is past the limit";
                throw Refusal.Of($"{excess}. Check that it is the right column for --{Field}.", line, Header);
            }

            var kept = text.ToString();
            positions.Dictionary[kept] = code = Spelling.IsMissing(text.Trim()) ? (int)Written.Missing : Texts.Count;
            if (code >= 0)
            {
                Texts.Add(kept);
            }
        }

        return code;
    }
}
