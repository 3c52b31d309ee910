namespace TwoStage.IO;

/// <summary>Knows by their first bytes the formats that are not read, and how to export each.</summary>
internal static class ForeignFormats
{
    /// <summary>What the file is and what to do about it; null if it is none of them.</summary>
    public static string? Advice(ReadOnlySpan<byte> start) =>
        start.StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, 0, ..]
            ? "this is a Stata data set, which is not read. In Stata, run: export delimited using trial.csv"
        : start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8) || Has(start, 40, " SPSS PORT FILE"u8)
            ? "this is an SPSS data file, which is not read. In SPSS, run: SAVE TRANSLATE OUTFILE='trial.csv' /TYPE=CSV /FIELDNAMES /CELLS=LABELS."
        : start is [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..]
            ? "this is a SAS data set (sas7bdat), which is not read. Make an xpt file of it in SAS: libname out xport 'trial.xpt'; data out.trial; set mylib.trial; run;"
        : start.StartsWith("**COMPRESSED**"u8) || start.StartsWith("LIB CONTROL"u8)
            ? "this is a SAS CPORT file, which only SAS can read. Make an xpt file of it there: proc cimport infile='trial.cpt' data=trial; run; libname out xport 'trial.xpt'; data out.trial; set trial; run;"
        : IsDatasetJson(start)
            ? "this is a CDISC Dataset-JSON file, which is not read. In R, run: write.csv(datasetjson::read_dataset_json('trial.json'), 'trial.csv', row.names = FALSE)"
        : start.StartsWith("X\n\0\0"u8) || start is [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', (byte)'X', ..]
            ? "this is a file of R objects, which is not read. Load it in R, and run: write.csv(trial, 'trial.csv', row.names = FALSE)"
        : start.StartsWith("PAR1\x15"u8)
            ? "this is a Parquet file, which is not read. In R, run: write.csv(arrow::read_parquet('trial.parquet'), 'trial.csv', row.names = FALSE)"
        : Has(start, 4, "1AY&SY"u8)
        || start
            is [0xFD, 0x37, 0x7A, 0x58, ..]
                or [0x28, 0xB5, 0x2F, 0xFD, ..]
                or [0x37, 0x7A, 0xBC, 0xAF, ..]
                or [0x1F, 0x8B, ..]
            ? "the file is compressed in a way that is not read. Unpack it, or compress it once with gzip."
        : null;

    private static bool Has(ReadOnlySpan<byte> start, int near, ReadOnlySpan<byte> mark) =>
        start[..Math.Min(start.Length, near + 24)].IndexOf(mark) >= near;

    private static bool IsDatasetJson(ReadOnlySpan<byte> start) =>
        start.TrimStart("\uFEFF \t\r\n"u8) is [(byte)'{', ..]
        && (
            start.IndexOf("\"datasetJSON"u8) >= 0
            || start.IndexOf("\"itemGroup"u8) >= 0
            || start.IndexOf("\"clinicalData\""u8) >= 0
        );
}
