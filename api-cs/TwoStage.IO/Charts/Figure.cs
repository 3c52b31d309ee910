namespace TwoStage.IO;

/// <summary>One figure of a report.</summary>
public sealed class Figure
{
    internal Figure(string name, string caption, string svg) => (Name, Caption, Svg) = (name, caption, svg);

    /// <summary>A short name that is unique within the report and fit for a file, such as <c>curves</c>.</summary>
    public string Name { get; }

    /// <summary>What the figure shows.</summary>
    public string Caption { get; }

    /// <summary>A complete SVG document.</summary>
    public string Svg { get; }
}
