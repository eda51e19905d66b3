namespace Dspi.Core.Games;

/// <summary>What a list of scenarios and a list of types both must be.</summary>
internal static class Lottery
{
    /// <summary>Refuses a list that is empty or too long, repeats a name, or does not add up to 1.</summary>
    /// <param name="place">What a message calls the list.</param>
    /// <param name="noun">What it calls an entry.</param>
    /// <param name="entries">The list.</param>
    /// <param name="most">The limit on its length.</param>
    public static void Check(
        string place, string noun, IReadOnlyList<(string Name, double Probability)> entries, int most)
    {
        if (entries.Count == 0)
            throw new InputException(place, $"the list is empty; give at least one {noun}, or leave the key out");
        if (entries.Count > most)
            throw new InputException(place, $"{entries.Count:N0} {noun}s are more than the limit of {most:N0}");

        var names = new HashSet<string>();
        foreach (var (name, probability) in entries)
        {
            string? fault = string.IsNullOrWhiteSpace(name) ? $"{noun} {names.Count + 1} has no name"
                : !names.Add(name) ? $"two {noun}s have the name \"{name}\""
                : probability is not (0 or (>= Limits.SmallestCost and <= 1))
                    ? $"the probability of \"{name}\" is {probability}, but it must be 0, or from "
                        + $"{Limits.SmallestCost} to 1"
                : null;
            if (fault is not null)
                throw new InputException(place, fault);
        }

        double total = entries.Sum(entry => entry.Probability);
        if (Math.Abs(total - 1) > Precision.ProbabilitySlack)
        {
            throw new InputException(
                place, $"the probabilities add up to {total:G12}, but they must add up to 1, to nine decimals");
        }
    }
}
