using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Jobs;

/// <summary>Has the checker judge a mixed profile. If it cannot finish, the verdict holds only the values.</summary>
internal sealed record VerifyMixedJob(IReadOnlyList<IReadOnlyList<MixEntry>> Mixes, RunOptions Options)
    : Job<Certificate>
{
    public override RunOptions Settings() => Options;

    public override void Check(Game game)
    {
        base.Check(game);
        if (!game.IsDiscrete)
            throw new InputException(null, "the profile is mixed, but mixing is offered only in discrete games");
        game.RequireKnownTypes(null, "mixing is offered only where all agents know each other");
        if (Mixes.Count != game.Agents.Length)
            throw new InputException(null, $"the profile has {Mixes.Count} mixes for {game.Agents.Length} agents");
        if (Limits.AreTooManyToMix([.. Mixes.Select(mix => mix.Count(entry => entry.Probability > 0))]))
        {
            throw new InputException(
                null, $"the agents' moves have more than the limit of {Limits.MixCombinations:N0} combinations");
        }

        game.RequireOpenAgents("the check of a mixed profile");
        foreach (var (player, mix) in Mixes.Index())
        {
            if (mix.Any(entry => entry.Probability is not >= 0)
                || Math.Abs(mix.Sum(entry => entry.Probability) - 1) > Precision.ProbabilitySlack)
            {
                throw new InputException(
                    Agent.PlaceOf(game.Agents[player].Name), "its probabilities must be at least 0 and add up to 1");
            }

            foreach (var entry in mix)
                new Profile(Profile.Zero(game).Moves.SetItem(player, entry.Move)).CheckShape(game);
        }
    }

    public override Task<Certificate> RunAsync(GameSession session, RunControl control) =>
        Task.FromResult(
            new MixedChecker(session.Game, Options.Gap).CheckOrMeasure(Mixes, control.Token).Under(Options, control));
}
