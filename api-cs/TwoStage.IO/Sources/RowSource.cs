namespace TwoStage.IO;

/// <summary>Some rows of a table in any format, read one at a time.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>Where the present row is in the file, from one.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the present row.</summary>
    public abstract int Width { get; }

    /// <summary>About how many rows there are, if that is known cheaply.</summary>
    public virtual int ExpectedRows => 0;

    /// <summary>Whether <see cref="Flaw"/> or <see cref="IsMergedDown"/> has anything to say of any cell.</summary>
    public virtual bool MayHaveFlaws => false;

    public abstract bool Next();

    /// <summary>A cell as text; empty past the end of the row. A date that the format knows as one is given in ISO form.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>A cell that the format stores as a number.</summary>
    public virtual double? Number(int column) => null;

    /// <summary>The currency that a stored number is shown in; empty if none.</summary>
    public virtual string Currency(int column) => "";

    /// <summary>Why a cell cannot be trusted, with the remedy; null if it can.</summary>
    public virtual string? Flaw(int column) => null;

    /// <summary>Whether a cell only repeats the one above it, with which it is merged.</summary>
    public virtual bool IsMergedDown(int column) => false;

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(column => Text(column).ToString())];

    /// <summary>Whether the row is blank from some cell on. The old end-of-file mark counts as blank.</summary>
    public bool IsBlankFrom(int column)
    {
        var width = Width;
        while (column < width && Text(column) is var text && (text.IsWhiteSpace() || text is "\u001A"))
        {
            column++;
        }

        return column >= width;
    }

    public abstract void Dispose();
}
