using Dspi.Core.Games;

namespace Dspi.Core.Certificates;

/// <summary>What the other agents have bought, and how likely that is.</summary>
internal sealed record Outcome(double Probability, IEnumerable<Move> Others)
{
    /// <summary>Each agent draws on its own, so every combination of their moves comes up.</summary>
    public static Outcome[] Of(IEnumerable<IReadOnlyList<MixEntry>> mixes)
    {
        var drawn = mixes.ToLookup(mix => mix.Count > 1);
        Move[] certain = [.. drawn[false].Select(mix => mix[0].Move)];
        return drawn[true].Aggregate(
            (Outcome[])[new(1, certain)],
            (earlier, mix) => [.. earlier.SelectMany(_ => mix.Where(entry => entry.Probability > 0), (outcome, entry) =>
                new Outcome(outcome.Probability * entry.Probability, outcome.Others.Append(entry.Move)))]);
    }
}
