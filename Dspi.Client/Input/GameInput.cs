using System.CommandLine;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Text;

namespace Dspi.Client.Input;

/// <summary>The GAME argument of a command: a game file, or a network file with options that add the agents.</summary>
internal sealed class GameInput
{
    private const string StandardInput = "-";

    private readonly Argument<string> path;
    private readonly NetworkInput network;

    public GameInput(Command command, string name = "GAME")
    {
        path = new(name)
        {
            Description =
                "A game file, a map (OpenStreetMap, GeoJSON, GeoPackage, shapefile) or another network file (CSV, "
                + "Excel, GMNS, GraphML, TNTP, DIMACS, NetworkX); - reads standard input",
        };
        command.Add(path);
        network = new NetworkInput(command);
    }

    /// <summary>A title for a game that has no name.</summary>
    public string FileName(ParseResult parsed) =>
        parsed.GetRequiredValue(path) is not StandardInput and var given ? Path.GetFileName(given) : "A game";

    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Its streams.</param>
    /// <param name="findPositions">Whether to look for coordinates beside a network file.</param>
    public (Game Game, LoadedNetwork Network) Load(ParseResult parsed, Terminal terminal, bool findPositions = false)
    {
        var (file, game, loaded) = Read(parsed, terminal.Input, terminal.Warn, findPositions);
        string agent = loaded.Terminals is (not null, not null, _) or (_, _, not null)
            ? "NAME,,,BUDGET"
            : "NAME,SOURCE,TARGET,BUDGET";
        return game is not null
            ? (game, loaded)
            : throw file.Error($"this network needs agents to be a game; add --agent {agent} or --agents FILE.csv");
    }

    /// <summary>Reads the file; the game is null for a network that was given no agents.</summary>
    public (InputFile File, Game? Game, LoadedNetwork Network) Read(
        ParseResult parsed, Stream input, Action<string> warn, bool findPositions)
    {
        string given = parsed.GetRequiredValue(path);
        if (given.Length == 0)
            throw new InputException(path.Name, "the name of the file is empty");
        var file = given == StandardInput
            ? InputFile.Read(input, "standard input", warn, network.Encoding(parsed))
            : InputFile.Open(given, warn, network.Encoding(parsed));
        bool isGame = (JsonInput.LooksLikeJson(file) || given.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            && !GeoJsonReader.Recognizes(file);
        if (isGame)
            network.RefuseWithGameFile(parsed, file);
        var (game, loaded) = isGame
            ? GameReader.Read(file, findPositions)
            : network.Read(parsed, file, findPositions, warn);
        return (file, game, loaded);
    }
}
