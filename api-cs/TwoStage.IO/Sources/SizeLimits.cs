namespace TwoStage.IO;

/// <summary>The sizes past which a file is refused. They are documented in docs/input.md.</summary>
internal static class SizeLimits
{
    public const long FileBytes = 4L << 30;
    public const long SpooledBytes = 2L << 30;
    public const long UnpackedBytes = 2L << 30;
    public const long SharedStringBytes = 256L << 20;
    public const int PackingRatio = 200;
    public const int Rows = 50_000_000;
    public const int Columns = 10_000;
    public const long WorkbookCells = 200_000_000;
    public const int RecordChars = 4 << 20;
    public const int Labels = 1000;
    public const int LabelChars = 1000;
    public const int TitleLines = 100;
    public const int Faults = 1000;

    /// <summary>The memory that a file's cells may take. An analysis needs several times as much again.</summary>
    public static long CellBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;
}
