namespace TwoStage.IO;

/// <summary>Knows by their first bytes the formats that are not read, and how to export each.</summary>
internal static class ForeignFormats
{
    /// <summary>What the file is and what to do about it; null if it is none of them.</summary>
    public static string? Advice(ReadOnlySpan<byte> start) =>
        Has(start, 40, " SPSS PORT FILE"u8)
            ? "this is an SPSS portable file (por), which is not read. In SPSS, run: SAVE OUTFILE='trial.sav'."
        : Has(start, 8, "ENCRYPTED"u8) && Has(start, 17, "SAV"u8) && start[0] == 0x1C
            ? "this is an encrypted SPSS file, which is not read. Save it again without a password."
        : start is [0x5B, 0xC6, 0xD3, 0xF2, ..]
            ? "this is a mainframe's SPSS file, in EBCDIC, which is not read. Open it in SPSS on another system, and save it again."
        : start is [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x63, ..]
            ? "this is a SAS catalog of formats (sas7bcat), which holds no rows. Give the data set, and name its codes with the option `label`."
        : start.StartsWith("**COMPRESSED**"u8) || start.StartsWith("LIB CONTROL"u8)
            ? "this is a SAS CPORT file, which only SAS can read. Make a data set of it there: libname out '.'; proc cimport infile='trial.cpt' library=out; run;"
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
}
