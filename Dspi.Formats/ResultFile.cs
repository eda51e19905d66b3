using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats.Json;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Formats;

/// <summary>Writes results in the JSON format <c>dspi-result/1</c>, and reads profiles from them.</summary>
public static class ResultFile
{
    internal const string Format = "dspi-result/1";

    /// <summary>Writes a result of a game. Numbers round-trip exactly, and equal results give equal bytes.</summary>
    public static void Write(Result result, Game game, Stream stream) =>
        JsonOutput.WriteObject(stream, json => new ResultWriter(game, json).WriteMembers(result));

    /// <summary>Reads the moves in a result file. Only each agent's name and interdiction are needed.</summary>
    /// <exception cref="InputException">The file is wrong, does not fit the game, or holds a mixed profile.</exception>
    public static Profile ReadProfile(string path, Game game) => ReadProfile(InputFile.Open(path), game);

    internal static Profile ReadProfile(InputFile file, Game game)
    {
        var mixes = ProfileReader.Read(file, game);
        return mixes.All(mix => mix.Count == 1)
            ? new Profile(mixes.Select(mix => mix[0].Move))
            : throw file.Error("it holds a mixed profile, but one move for each agent is needed here");
    }

    /// <summary>Each agent's mix, in the game's order. A pure move is a mix of one entry.</summary>
    internal static IReadOnlyList<IReadOnlyList<MixEntry>> ReadMixes(string path, Game game) =>
        ProfileReader.Read(InputFile.Open(path), game);

    /// <summary>Writes a result as the next value, for documents that nest results.</summary>
    internal static void Write(Result result, Game game, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        new ResultWriter(game, json).WriteMembers(result);
        json.WriteEndObject();
    }
}
