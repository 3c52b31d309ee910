using System.Text;

namespace TwoStage.Cli;

/// <summary>Replaces a file whole or not at all, by writing beside it and renaming.</summary>
internal static class OutputFile
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];
    private static bool abandoned;

    /// <summary>The full path with every link followed, so that two names for one file compare equal.</summary>
    public static string Resolve(string path)
    {
        var full = Path.GetFullPath(path);
        if (IsDevice(full) || Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(full)));
        return file.LinkTarget is not null && file.ResolveLinkTarget(returnFinalTarget: true) is { } target
            ? Resolve(target.FullName)
            : file.FullName;
    }

    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream =>
        {
            using var writer = new StreamWriter(
                stream,
                new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
                1 << 16,
                leaveOpen: true
            );
            write(writer);
        });

    public static void WriteBytes(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            Fill(new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite), write, durable: false);
            return;
        }

        var temporary = Path.Combine(Path.GetDirectoryName(path)!, $".twostage-{Guid.NewGuid():N}.tmp");
        try
        {
            Fill(Create(temporary, path), write, durable: true);
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception failure)
            when (failure
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentOutOfRangeException { ParamName: "value" }
            )
        {
            throw new IOException(
                $"{path} was left as it was. {failure.Message.Replace(temporary, path, StringComparison.Ordinal)}",
                failure
            );
        }
        finally
        {
            lock (Gate)
            {
                if (Unfinished.Remove(temporary))
                {
                    File.Delete(temporary);
                }
            }
        }
    }

    /// <summary>Deletes what is half written, and lets nothing more start.</summary>
    public static void Abandon()
    {
        lock (Gate)
        {
            abandoned = true;
            Unfinished.ToList().ForEach(File.Delete);
        }
    }

    /// <summary>Renaming over a device, such as /dev/null, would destroy it.</summary>
    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    private static FileStream Create(string temporary, string replaced)
    {
        lock (Gate)
        {
            var stream = abandoned
                ? throw new IOException("The run was stopped.")
                : new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
            Unfinished.Add(temporary);
            if (!OperatingSystem.IsWindows() && File.Exists(replaced))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(replaced));
            }

            return stream;
        }
    }

    private static void Fill(FileStream stream, Action<Stream> write, bool durable)
    {
        using (stream)
        {
            write(stream);
            stream.Flush(durable);
        }
    }
}
