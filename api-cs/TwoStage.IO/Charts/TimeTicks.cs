namespace TwoStage.IO;

/// <summary>Round times for an axis, which depend on the unit: months go in quarters and years, and weeks in fours and thirteens.</summary>
internal static class TimeTicks
{
    public static double Step(double span, int mostSteps, string? unit)
    {
        var least = span / mostSteps;
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double[] steps = (unit, least) switch
        {
            ("months", > 1 and <= 120) => [2, 3, 6, 12, 24, 36, 60, 120],
            ("weeks", > 1 and <= 260) => [2, 4, 8, 13, 26, 52, 104, 156, 260],
            ("years", > 1 and <= 10) => [2, 5, 10],
            _ => [power, 2 * power, 2.5 * power, 5 * power, 10 * power],
        };
        return steps.First(step => step >= least * (1 - 1e-9));
    }

    /// <summary>Gives such ticks to a figure whose horizontal axis is time.</summary>
    public static Canvas InTime(this Canvas canvas, string? unit)
    {
        var axis = canvas.Model.Axes[0];
        axis.MajorStep = Step(axis.Maximum, canvas.Across < Canvas.Width ? 4 : 7, unit);
        return canvas;
    }
}
