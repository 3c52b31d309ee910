using System.Runtime.InteropServices;

namespace TwoStage.IO;

/// <summary>A column's cells in some of the rows. Its texts have their own positions until it joins the <see cref="Column"/>.</summary>
internal sealed class ColumnPart(Column column, int expectedRows)
{
    /// <summary>Comparing with so few texts is quicker than looking one up.</summary>
    private const int FewTexts = 6;
    private readonly (int Index, ColumnKind Kind, MissingValues Missing) own = (
        column.Index,
        column.Kind,
        column.Conventions.Missing
    );
    private readonly double[] missingCodes =
        column.Kind == ColumnKind.Identifier ? [] : column.Conventions.Missing.Codes;
    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> positions = new Dictionary<string, int>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public List<int> Codes { get; } = new(expectedRows);

    public List<double> Values { get; } = new(column.Kind == ColumnKind.Label ? 0 : expectedRows);

    /// <summary>Each text, with the line on which it first comes.</summary>
    public List<(string Text, int Line)> Texts { get; private set; } = [];

    public HashSet<string> Currencies { get; } = [];

    public bool HasMissingNa { get; private set; }

    public void Add(RowSource source)
    {
        if (own.Kind == ColumnKind.Label)
        {
            Codes.Add(Intern(source.Text(own.Index), source.Line));
            return;
        }

        var (written, value) = (Written.Plain, source.Number(own.Index) ?? double.NaN);
        var text = double.IsNaN(value) ? source.Text(own.Index).Trim() : default;
        if (double.IsNaN(value) && !TryWhole(text, out value))
        {
            written =
                text.IsEmpty || own.Kind == ColumnKind.Identifier
                    ? Written.NotANumber
                    : Numbers.Parse(text, own.Kind == ColumnKind.Money, out value);
        }

        if (
            own.Kind == ColumnKind.Money
            && written != Written.NotANumber
            && (text.IsEmpty ? source.Currency(own.Index) : IO.Currencies.OfText(text)) is { Length: > 0 } currency
        )
        {
            Currencies.Add(currency);
        }

        written =
            missingCodes.Length > 0 && written != Written.NotANumber && missingCodes.Contains(value)
                ? Written.Missing
                : written;
        Codes.Add(written == Written.NotANumber ? Intern(text, source.Line) : (int)written);
        Values.Add(written is Written.NotANumber or Written.Missing ? double.NaN : value);
    }

    /// <summary>Gives each text its position in the whole column, and lets go of the texts.</summary>
    public void Finish(int[] recoded)
    {
        foreach (ref var code in recoded.Length == 0 ? [] : CollectionsMarshal.AsSpan(Codes))
        {
            code = code < 0 ? code : recoded[code];
        }

        (Texts, positions) = ([], default);
        Codes.TrimExcess();
        Values.TrimExcess();
    }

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

        for (var known = Texts.Count <= FewTexts ? 0 : Texts.Count - 1; known < Texts.Count; known++)
        {
            if (text.SequenceEqual(Texts[known].Text))
            {
                return known;
            }
        }

        // Identifiers seldom come again but on the next row, so they are looked up only once, in the whole column.
        if (own.Kind != ColumnKind.Identifier && positions.TryGetValue(text, out var found))
        {
            return found;
        }

        var code = own.Missing.Has(text.Trim()) ? (int)Written.Missing : Texts.Count;
        column.CheckRoom(code, text, line);
        var kept = text.ToString();
        HasMissingNa |= code < 0 && kept == "NA";
        if (code >= 0)
        {
            Texts.Add((kept, line));
        }

        if (own.Kind != ColumnKind.Identifier)
        {
            positions.Dictionary[kept] = code;
        }

        return code;
    }
}
