using System.CommandLine;
using Dspi.Core;

namespace Dspi.Client.Input;

/// <summary>
/// A file that a command will write. It is tried before the work starts, and replaced whole or not at all.
/// </summary>
internal sealed class OutputFile
{
    private readonly string path;

    private OutputFile(string path) => this.path = path;

    private string Draft => $"{path}.{Environment.ProcessId}.tmp";

    /// <summary>The file that an option names, or null if it is absent.</summary>
    /// <exception cref="InputException">
    /// It cannot be written, or the command line also names it for something else.
    /// </exception>
    public static OutputFile? Read(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } path)
            return null;
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException(option.Name, $"\"{path}\" is not the name of a file");
        string full = Path.GetFullPath(path);
        if (File.Exists(full)
            && parsed.Tokens.Count(token => token.Value.Length > 0 && Path.GetFullPath(token.Value) == full) > 1)
        {
            throw new InputException(option.Name, $"\"{path}\" is also an input of this command, and would be lost");
        }

        var file = new OutputFile(path);
        try
        {
            if (!IsDevice(full))
                File.Create(file.Draft, 1, FileOptions.DeleteOnClose).Dispose();
            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure is DirectoryNotFoundException
                ? "its folder does not exist"
                : "its folder cannot be written to";
            throw new InputException(option.Name, $"\"{path}\" cannot be written: {cause}");
        }
    }

    public void Write(Action<Stream> write)
    {
        if (IsDevice(Path.GetFullPath(path)))
        {
            using var device = File.OpenWrite(path);
            write(device);
            return;
        }

        try
        {
            using (var stream = File.Create(Draft))
                write(stream);
            File.Move(Draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(Draft);
        }
    }

    public void WriteText(Action<TextWriter> write) => Write(stream =>
    {
        using var text = new StreamWriter(stream) { NewLine = "\n" };
        write(text);
    });

    /// <summary>A device such as /dev/stdout must be written to, never replaced.</summary>
    private static bool IsDevice(string fullPath) =>
        fullPath.StartsWith("/dev/", StringComparison.Ordinal) && File.Exists(fullPath);
}
