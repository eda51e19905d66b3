using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Text;

namespace Dspi.Formats;

/// <summary>Reads and writes game files, the JSON format <c>dspi-game/1</c>.</summary>
public static class GameFile
{
    internal const string Format = "dspi-game/1";

    /// <summary>Reads a game file, and the network file that it names, if any.</summary>
    /// <param name="path">The game file, which may be gzipped.</param>
    /// <param name="warn">Told of what was read but deserves a look, such as links that were left out.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static Game Load(string path, Action<string>? warn = null) =>
        GameReader.Read(InputFile.Open(path, warn)).Game;

    /// <summary>Reads a game from the text of a game file.</summary>
    /// <param name="json">The text.</param>
    /// <param name="folder">The folder that paths in it are relative to; by default the current one.</param>
    /// <param name="warn">Told of what was read but deserves a look, such as links that were left out.</param>
    /// <exception cref="InputException">The text is wrong, or a file that it names is.</exception>
    public static Game Parse(string json, string? folder = null, Action<string>? warn = null) =>
        GameReader.Read(InputFile.OfText(json, folder, warn)).Game;

    /// <summary>Writes a game with its arcs inline. Reading it back gives the same game, to the last bit.</summary>
    public static void Write(Game game, Stream stream)
    {
        using var text = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true);
        new GameWriter(game, text).Write();
    }
}
