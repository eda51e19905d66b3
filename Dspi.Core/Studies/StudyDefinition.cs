using System.Text.Json.Nodes;
using Dspi.Core.Transfer;

namespace Dspi.Core.Studies;

/// <summary>All that decides a study's rows, which only gains cells once the study has begun.</summary>
internal sealed record StudyDefinition(StudyRules Rules, IReadOnlyList<Cell> Cells)
{
    public Instance InstanceAt(int cell, int index) => new(Rules, Cells[cell], cell, index);

    /// <summary>
    /// The first way in which this differs from a stored definition, or null if they give the same rows.
    /// </summary>
    public string? DifferenceFrom(StudyDefinition stored)
    {
        var before = JsonNode.Parse(PlainJson.Write(stored.Rules))!;
        foreach (var (key, value) in JsonNode.Parse(PlainJson.Write(Rules))!.AsObject())
        {
            if (!JsonNode.DeepEquals(value, before[key]))
                return $"\"{key}\" was {before[key] ?? "not set"} and is now {value ?? "not set"}";
        }

        if (Cells.Count < stored.Cells.Count)
            return $"the number of cells was {stored.Cells.Count} and is now {Cells.Count}";
        string stock = Rules.Generator == Generator.Game ? "network or agents" : "network, costs or trips";
        foreach (var (index, (now, was)) in Cells.Zip(stored.Cells).Index())
        {
            var (mine, theirs) = (KeysOf(now), KeysOf(was));
            if (mine.Keys.Union(theirs.Keys)
                .FirstOrDefault(key => mine.GetValueOrDefault(key) != theirs.GetValueOrDefault(key)) is { } key)
            {
                return $"\"{key}\" of cell {index + 1} was {theirs.GetValueOrDefault(key, "not set")} and is now "
                + $"{mine.GetValueOrDefault(key, "not set")}";
            }

            if (now.Network?.Hash != was.Network?.Hash)
                return $"the {stock} of cell {index + 1} have changed";
        }

        return null;

        Dictionary<string, string> KeysOf(Cell cell) =>
            cell.Describe(Rules, Cell.OptionalKeys(Rules, [cell])).ToDictionary();
    }
}
