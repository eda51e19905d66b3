using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Results;

/// <summary>Members that several kinds of result have.</summary>
internal static class SharedMembers
{
    /// <summary>Writes <c>limit</c> and <c>reason</c>, each only if there is one.</summary>
    public static void WriteCause(this Utf8JsonWriter json, LimitKind? limit, string? reason)
    {
        if (limit is { } kind)
            json.WriteString("limit", Words.Kebab(kind));
        if (reason is not null)
            json.WriteString("reason", reason);
    }

    public static void WriteGap(this Utf8JsonWriter json, double? gap)
    {
        if (gap is not null)
            json.WriteFigure("gap", gap);
    }

    /// <summary>Writes what an agent's multiple and its coordinates came to, each only if it has any.</summary>
    public static void WriteGiveUpAndPlaces(this Utf8JsonWriter json, Agent agent)
    {
        if (agent is { GiveUpLength: not null, Types.IsEmpty: true })
            json.WriteFigure("giveUp", agent.GiveUpLength);
        if (agent.GivesUpByDefault)
            json.WriteBoolean("giveUpIsDefault", true);
        if (agent.Places.IsEmpty)
            return;
        json.WriteObjects("places", agent.Places, place =>
        {
            json.WriteString("role", place.Role);
            json.WriteFigure(place.IsLonLat ? "lon" : "x", place.At.X);
            json.WriteFigure(place.IsLonLat ? "lat" : "y", place.At.Y);
            json.WriteString("node", place.Node.Name);
            json.WriteFigure("distance", place.Node.Distance);
            json.WriteString("unit", place.Node.Unit);
        });
    }

    /// <summary>Writes a range as an object with <c>low</c> and <c>high</c>, if there is one.</summary>
    public static void WriteInterval(this Utf8JsonWriter json, string key, Interval? interval)
    {
        if (interval is null)
            return;
        json.WriteStartObject(key);
        json.WriteFigure("low", interval.Low);
        json.WriteFigure("high", interval.High);
        json.WriteEndObject();
    }
}
