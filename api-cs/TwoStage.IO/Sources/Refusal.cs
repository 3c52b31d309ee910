namespace TwoStage.IO;

/// <summary>Faults that stop the reading at once. The reader adds the file's name.</summary>
internal static class Refusal
{
    public static TwoStageException Of(string problem, int? line = null, string? column = null) =>
        new([new Fault("", "", problem) { Line = line, Column = column }]);

    public static TwoStageException TooLittleMemory() =>
        Of(
            $"the file is past the limit of what can be analyzed in {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB of memory. Save only the rows that are needed, or use a larger machine."
        );

    public static TwoStageException RowTooLong(int line) =>
        Of(
            $"a row is longer than the limit of {SizeLimits.RecordChars} characters. Check for a quotation mark that is never closed.",
            line
        );

    public static TwoStageException RowOfDataSetTooLong() =>
        Of($"a row is longer than the limit of {SizeLimits.RecordChars} bytes. Keep only the columns that are needed.");

    public static TwoStageException TooManyColumns() =>
        Of($"the file has more than the limit of {SizeLimits.Columns} columns. Keep only those that are needed.");

    public static TwoStageException Damaged(string kind, string evidence) =>
        Of($"the {kind} is damaged or cut short{evidence}. Export it again, and copy it in binary mode.");

    public static TwoStageException TooManyRows() =>
        Of($"the file has more than the limit of {SizeLimits.Rows} rows. Save only the rows that are needed.");
}
