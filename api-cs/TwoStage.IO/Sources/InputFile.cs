namespace TwoStage.IO;

/// <summary>Opens a user's file, or says why it cannot be.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var why =
                Directory.Exists(path) ? "this is a folder"
                : File.Exists(path) ? "the file cannot be opened"
                : "there is no such file";
            throw new TwoStageException([new Fault("", "", $"{why}. Check the path.") { File = path }]);
        }
    }
}
