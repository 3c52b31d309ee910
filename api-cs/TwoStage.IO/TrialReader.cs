using System.Security.Cryptography;

namespace TwoStage.IO;

/// <summary>Reads a trial from delimited text, an Excel workbook or a SAS transport file. A file that could mean two things is refused.</summary>
public static class TrialReader
{
    /// <summary>Reads a trial from a file.</summary>
    /// <param name="path">The file. Its format is told from its contents.</param>
    /// <param name="read">Which columns hold what.</param>
    /// <param name="options">How the trial was run, and what is measured in it.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="TwoStageException">The file cannot be opened, or has faults, which it lists by line and column.</exception>
    public static Trial Read(
        string path,
        ReadOptions? read = null,
        TrialOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using var stream = InputFile.Open(path);
        return ReadStream(stream, path, read, options, cancellationToken);
    }

    /// <summary>Reads a trial from the rest of a stream, which is left open.</summary>
    /// <param name="stream">The bytes of the file.</param>
    /// <param name="name">What to call it in faults and reports.</param>
    /// <param name="read">Which columns hold what.</param>
    /// <param name="options">How the trial was run, and what is measured in it.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="TwoStageException">The data have faults, which it lists by line and column.</exception>
    public static Trial ReadStream(
        Stream stream,
        string name,
        ReadOptions? read = null,
        TrialOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        try
        {
            var whole = stream.CanSeek && stream.Position == 0 && stream.Length > 0 ? stream : Buffered(stream);
            return whole.Length <= SizeLimits.FileBytes
                ? Load(whole, name, read ?? new(), options ?? new(), cancellationToken)
                : throw Refusal.Of(
                    $"the file is past the limit of {SizeLimits.FileBytes >> 30} GB. Keep only the columns that are needed."
                );
        }
        catch (TwoStageException refused)
        {
            throw new TwoStageException(
                refused.Faults.Select(fault =>
                    fault.Field.Length == 0 || fault.Line is not null || fault.Column is not null
                        ? fault with
                        {
                            File = name,
                        }
                        : fault
                )
            );
        }
    }

    private static MemoryStream Buffered(Stream stream)
    {
        var (copy, buffer) = (new MemoryStream(), new byte[1 << 16]);
        while (stream.Read(buffer) is > 0 and var read)
        {
            copy.Write(
                copy.Length + read <= SizeLimits.PipedBytes
                    ? buffer
                    : throw Refusal.Of("the stream is past the limit of 2 GB. Save it as a file."),
                0,
                read
            );
        }

        copy.Position = 0;
        return copy;
    }

    private static Trial Load(
        Stream stream,
        string name,
        ReadOptions read,
        TrialOptions options,
        CancellationToken cancellation
    )
    {
        var hash = read.Fingerprint ? Fingerprint(stream) : null;
        using var source = Formats.Open(stream, read, Layout.Scorer(read));
        if (source.Headers.Length > SizeLimits.Columns)
        {
            throw Refusal.Of(
                $"the file has more than the limit of {SizeLimits.Columns} columns. Keep only those that are needed."
            );
        }

        var layout = new Layout(source.Headers, read, options);
        var table = new Table(
            source,
            layout,
            read,
            rows => (int)Math.Min(SizeLimits.Rows, 1.05 * rows * stream.Length / Math.Max(stream.Position, rows)),
            cancellation
        );
        var assembler = new Assembler(table, layout, read, source.Delimiter);
        var columns = table.Faults.Count == 0 ? assembler.Columns() : throw new TwoStageException(table.Faults);
        var provenance = new Provenance(Locator.For(name, table, layout, assembler.Patients))
        {
            DistinctIds = assembler.Patients.Ids(layout["id"]),
            Samples = table.Others.Samples(assembler.Patients),
            Selection = Selection(table, read),
            StrataNames = [.. layout.Strata.Select(column => column.Header)],
            SubgroupName = layout["subgroup"]?.Header,
            File = name,
            Sha256 = hash,
            Understood = [.. Understood(source, layout, table, read)],
            Warnings = table.Warnings,
        };
        return new Trial(
            columns,
            options with
            {
                Endpoint = layout.Endpoint,
                CausesOfInterest = read.CompetingValues.Count > 0 ? [EventReader.OfInterest] : options.CausesOfInterest,
            },
            provenance,
            table.Faults
        );
    }

    private static string Fingerprint(Stream stream)
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(stream));
        stream.Position = 0;
        return hash;
    }

    private static IEnumerable<string> Understood(RowSource source, Layout layout, Table table, ReadOptions read)
    {
        var used = layout
            .Header.Columns.Where(column => column.Field is not ("where" or "parameter"))
            .GroupBy(column => column.Field)
            .Select(role =>
                role.Count() == 1 && Spelling.Key(role.First().Header) == Spelling.Key(role.Key)
                    ? role.First().Header
                    : $"{string.Join(" and ", role.Select(column => column.Header))} as {(role.Count() == 1 ? role.Key.Replace("covariates", "covariate", StringComparison.Ordinal) : role.Key)}"
            );
        var unused = layout.Header.Unused.ToList();
        yield return $"Read {table.Rows} rows of {source.Description}{layout.Name}. Columns used: {string.Join(", ", used)}."
            + (
                unused.Count == 0
                    ? ""
                    : $" Not used: {string.Join(", ", unused.Take(10))}{(unused.Count > 10 ? $" and {unused.Count - 10} more" : "")}."
            );
        if (Selection(table, read) is { } selection)
        {
            yield return selection;
        }
    }

    private static string? Selection(Table table, ReadOptions read) =>
        read
            .Where.Select(pair => $"{pair.Key} = {pair.Value}")
            .Concat(read.Conditions.Select(condition => condition.ToString()))
            .ToList()
            is [_, ..] conditions
            ? $"Only the rows with {string.Join(", ", conditions)} were kept, which left out {table.LeftOut}."
            : null;
}
