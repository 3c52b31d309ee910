namespace TwoStage.IO;

/// <summary>A table in some format, read a row at a time. Another format joins by deriving from this and adding itself to <see cref="Formats"/>.</summary>
internal abstract class RowSource : IDisposable
{
    public string[] Headers { get; protected set; } = [];

    /// <summary>The format, in words.</summary>
    public string Description { get; protected set; } = "";

    /// <summary>What separates the cells of a text file, which hints at its decimal mark.</summary>
    public char? Delimiter { get; protected set; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Where the present row is in the file, from one.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the present row.</summary>
    public abstract int Width { get; }

    public abstract bool Next();

    /// <summary>A cell as text; empty past the end of the row. A date that the format knows as one is given in ISO form.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>A cell that the format stores as a number.</summary>
    public virtual double? Number(int column) => null;

    public abstract void Dispose();
}
