using Dspi.Core;
using Dspi.Formats.Text;

namespace Dspi.Formats.Json;

/// <summary>
/// The values of an object with known keys. A key matches in any letter case, and null counts as absent.
/// </summary>
internal sealed class JsonFields
{
    private readonly string[] keys;
    private readonly JsonInput?[] values;

    public JsonFields(JsonInput owner, string[] keys, bool allowOthers)
    {
        Owner = owner;
        this.keys = keys;
        values = new JsonInput?[keys.Length];
        foreach (var member in owner.Properties())
        {
            int index = IndexOf(member.Key!);
            if (index >= 0)
                values[index] = values[index] is null ? member : throw member.Repeated();
            else if (!allowOthers)
                throw Unknown(member);
        }
    }

    public JsonInput Owner { get; }

    public JsonInput? this[string key] => values[Array.IndexOf(keys, key)] is { IsNull: false } value ? value : null;

    public JsonInput Required(string key)
    {
        if (this[key] is { } value)
            return value;
        var misspelt = Owner.Properties().Where(member => IndexOf(member.Key!) < 0)
            .Where(member => Spelling.DidYouMean(member.Key!, [key]) != "").Select(Unknown);
        throw misspelt.FirstOrDefault() ?? Owner.Error($"\"{key}\" is missing");
    }

    /// <summary>Refuses keys that are known, but mean nothing beside the rest of the object.</summary>
    public void Forbid(string reason, params string[] forbidden)
    {
        foreach (string key in forbidden)
        {
            if (this[key] is { } value)
                throw value.Error($"\"{key}\" {reason}");
        }
    }

    private int IndexOf(string key) => Array.IndexOf(keys, key) is >= 0 and var exact
        ? exact
        : Array.FindIndex(keys, known => Words.Fold(known) == Words.Fold(key));

    private InputException Unknown(JsonInput member)
    {
        string hint = Spelling.DidYouMean(member.Key!, keys);
        return member.Error(
            $"the key {member.Label} is unknown{(hint == "" ? $"; the keys here are {Words.List(keys)}" : hint)}");
    }
}
