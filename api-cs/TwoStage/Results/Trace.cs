namespace TwoStage;

/// <summary>A line with limits and censoring marks, thin enough to draw.</summary>
internal sealed record Trace(string Label, double[] X, double[] Y, double[] Lower, double[] Upper, double[] Marks)
{
    public static Trace From(Engine.Results.Trace trace) =>
        new(trace.Label, [.. trace.X], [.. trace.Y], [.. trace.Lower], [.. trace.Upper], [.. trace.Censorings]);
}
