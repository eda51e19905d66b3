using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>The independent check of a mixed profile: no single move may gain on an expected value.</summary>
internal sealed class MixedChecker(Game game, double gap)
{
    private readonly AdversaryCheck adversary = AdversaryCheck.For(game);

    /// <summary>The expected values and spending, with no verdict.</summary>
    public Certificate Measure(IReadOnlyList<IReadOnlyList<MixEntry>> mixes) =>
        new([.. game.Agents.Select((_, player) => Measure(player, mixes))], null);

    public Certificate Check(IReadOnlyList<IReadOnlyList<MixEntry>> mixes, CancellationToken cancellation)
    {
        var verdicts = new List<AgentVerdict>();
        foreach (var (player, agent) in game.Agents.Index())
        {
            var measured = Measure(player, mixes);
            double value = measured.Value.GetValueOrDefault();
            bool affordable = Played(mixes[player])
                .All(entry => Precision.IsAffordable(Checker.Spending(agent, entry.Move), agent.Budget));
            var outcomes = OutcomesFor(player, mixes);
            double reached = affordable ? value : adversary.Expected(agent, outcomes, Move.Empty);
            var found = adversary.FindResponse(
                agent, outcomes, (Move.Empty, reached), null, Checker.Enough(value, gap), cancellation);
            verdicts.Add(Checker.JudgeDiscrete(player, measured, affordable, found, gap));
        }

        return Certificate.Of(verdicts);
    }

    /// <summary>The verdict, or if the check cannot finish, only the values.</summary>
    public Certificate CheckOrMeasure(IReadOnlyList<IReadOnlyList<MixEntry>> mixes, CancellationToken cancellation)
    {
        try
        {
            return Check(mixes, cancellation);
        }
        catch (Exception failure) when (Checker.IsUnfinished(failure, cancellation))
        {
            return Measure(mixes) with { Reason = (failure as SolverException)?.Message };
        }
    }

    /// <summary>The moves that can come up, with probabilities that add up to 1 as nearly as they can.</summary>
    private static List<MixEntry> Played(IReadOnlyList<MixEntry> mix)
    {
        double total = mix.Sum(entry => entry.Probability);
        return [.. mix.Where(entry => entry.Probability > 0)
            .Select(entry => entry with { Probability = entry.Probability / total })];
    }

    private AgentResult Measure(int player, IReadOnlyList<IReadOnlyList<MixEntry>> mixes)
    {
        var (agent, outcomes, played) = (game.Agents[player], OutcomesFor(player, mixes), Played(mixes[player]));
        return new AgentResult
        {
            Name = agent.Name,
            Move = Move.Empty,
            Mix = mixes[player],
            Baseline = adversary.Value(agent, []),
            Value = played.Sum(entry => entry.Probability * adversary.Expected(agent, outcomes, entry.Move)),
            Spent = played.Sum(entry => entry.Probability * Checker.Spending(agent, entry.Move)),
        };
    }

    private static Outcome[] OutcomesFor(int player, IReadOnlyList<IReadOnlyList<MixEntry>> mixes) =>
        Outcome.Of(mixes.Where((_, other) => other != player).Select(Played));
}
