using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Transfer;
using Orleans.Storage;

namespace Dspi.Grains.Studies;

/// <summary>Stores records as plain JSON that names no .NET type, the same in SQLite and in Redis.</summary>
internal sealed class JsonStorageSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(PlainJson.Write(input));

    public T Deserialize<T>(BinaryData input)
    {
        try
        {
            return PlainJson.Read<T>(input);
        }
        catch (JsonException failure)
        {
            throw new SurroundingsException(
                "the store holds a record that is damaged, or that a newer Dspi wrote", failure);
        }
    }
}
