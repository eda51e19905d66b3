using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dspi.Core.Games;

namespace Dspi.Core.Transfer;

/// <summary>The JSON in which records are stored and sent between processes. Every number keeps its last bit.</summary>
internal static class PlainJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IncludeFields = true,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
            new StandIn<Move, ImmutableArray<ArcAmount>>(move => move.Purchases, purchases => new Move(purchases)),
            new StandIn<Profile, ImmutableArray<Move>>(profile => profile.Moves, moves => new Profile(moves)),
            new StandIn<Network, NetworkData>(NetworkData.Of, data => data.ToNetwork()),
        },
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("The record is null.");

    /// <summary>Gzipped JSON, for what is large and is passed on unread.</summary>
    public static byte[] Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            JsonSerializer.Serialize(gzip, value, Options);
        return packed.ToArray();
    }

    public static T Unpack<T>(byte[] packed)
    {
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(gzip, Options) ?? throw new JsonException("The record is null.");
    }

    /// <summary>A name for a value that depends on its content alone.</summary>
    public static string Hash<T>(T value) => Convert.ToHexStringLower(SHA256.HashData(Write(value)));

    /// <summary>Writes a class as plain data, and builds it again through its own checks.</summary>
    private sealed class StandIn<T, TData>(Func<T, TData> toData, Func<TData, T> fromData) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            fromData(JsonSerializer.Deserialize<TData>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, toData(value), options);
    }
}
