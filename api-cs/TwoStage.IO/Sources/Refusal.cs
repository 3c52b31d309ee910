namespace TwoStage.IO;

/// <summary>Faults that stop the reading at once. The reader adds the file's name.</summary>
internal static class Refusal
{
    public static TwoStageException Of(string problem, int? line = null, string? column = null) =>
        new([new Fault("", "", problem) { Line = line, Column = column }]);

    public static TwoStageException TooManyRows() =>
        Of($"the file has more than the limit of {SizeLimits.Rows} rows. Save only the rows that are needed.");
}
