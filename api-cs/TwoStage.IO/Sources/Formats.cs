namespace TwoStage.IO;

/// <summary>Opens a file as a table. Its format is told from its first bytes, whatever its name.</summary>
internal sealed class Formats(Stream stream) : IDisposable
{
    private const int MostHeld = 64 << 20;
    private readonly Stack<IDisposable> opened = [];
    private MeteredStream? stored;

    /// <summary>The SHA-256 of the file as it is stored, if that was asked for. It is known once the rows are read.</summary>
    public string? Fingerprint => field ??= stored?.Fingerprint();

    public Source Open(ReadOptions options, HeaderScore score)
    {
        var rewinds = stream.CanSeek && stream.Position == 0 && stream.Length > 0;
        var bytes = stored = Own(new MeteredStream(stream, "the file", options.Fingerprint));
        Stream? unpacked =
            bytes.Start is [0x1F, 0x8B, ..] ? new GzipContents(bytes)
            : DatasetJson.StartsPacked(bytes.Start) ? new ZlibContents(bytes)
            : null;
        if (unpacked is not null)
        {
            (bytes, rewinds) = (
                Own(new MeteredStream(Own(unpacked), "once unpacked, the file", fingerprint: false)),
                false
            );
        }

        var start = bytes.Start;
        var zipped = start.StartsWith("PK\x03\x04"u8);
        Stream Whole() => rewinds ? Rewound() : Spooled(bytes);
        return zipped || start is [0xD0, 0xCF, 0x11, 0xE0, ..] ? Own(new Workbook(Whole(), zipped)).Open(options, score)
            : start.StartsWith("HEADER RECORD*******LIB"u8) ? new TransportFile(Whole(), options).Open()
            : ForeignFormats.Advice(start) is { } advice ? throw Refusal.Of(advice)
            : options.Sheet is not null
                ? throw TwoStageException.ForSetting(
                    "sheet",
                    options.Sheet,
                    "the file holds one table, and has no sheets. Leave this out."
                )
            : SasDataSet.Starts(start) ? SasDataSet.Open(Whole(), options)
            : StataFile.Starts(start) ? StataFile.Open(Whole(), options)
            : SpssFile.Starts(start) ? SpssFile.Open(Whole(), options)
            : DatasetJson.Starts(start) ? DatasetJson.Open(bytes, options)
            : DelimitedText.Open(bytes, options, score);
    }

    public void Dispose()
    {
        while (opened.TryPop(out var last))
        {
            last.Dispose();
        }
    }

    private T Own<T>(T resource)
        where T : IDisposable
    {
        opened.Push(resource);
        return resource;
    }

    private Stream Rewound()
    {
        _ = Fingerprint;
        stream.Position = 0;
        return stream;
    }

    /// <summary>Workbooks and binary data sets cannot be read in one pass. A large one waits in a private file that goes when it is closed.</summary>
    private Stream Spooled(Stream bytes)
    {
        var buffer = new byte[1 << 16];
        Stream copy = new MemoryStream();
        while (bytes.Read(buffer) is > 0 and var read)
        {
            if (copy is MemoryStream held && held.Length + read > MostHeld)
            {
                copy = Own(
                    new FileStream(
                        Path.GetTempFileName(),
                        FileMode.Open,
                        FileAccess.ReadWrite,
                        FileShare.Delete,
                        1 << 16
                    )
                );
                File.Delete(((FileStream)copy).Name);
                held.WriteTo(copy);
            }

            copy.Write(
                copy.Length + read <= SizeLimits.SpooledBytes
                    ? buffer
                    : throw Refusal.Of(
                        $"a workbook or data set from a pipe or gzip is past the limit of {SizeLimits.SpooledBytes >> 30} GB. Save it as a plain file."
                    ),
                0,
                read
            );
        }

        copy.Position = 0;
        return copy;
    }
}
