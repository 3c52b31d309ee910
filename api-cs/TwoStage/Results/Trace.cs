namespace TwoStage;

/// <summary>A line with limits and censoring marks, thin enough to draw.</summary>
internal sealed record Trace(string Label, double[] X, double[] Y, double[] Lower, double[] Upper, double[] Marks)
{
    /// <summary>The same line in other units.</summary>
    public Trace Scaled(double x, double y = 1)
    {
        static double[] Times(double[] values, double scale) =>
            scale == 1 ? values : Array.ConvertAll(values, value => value * scale);
        return new(Label, Times(X, x), Times(Y, y), Times(Lower, y), Times(Upper, y), Times(Marks, x));
    }

    public static Trace From(Engine.Results.Trace trace) =>
        new(trace.Label, [.. trace.X], [.. trace.Y], [.. trace.Lower], [.. trace.Upper], [.. trace.Censorings]);
}
