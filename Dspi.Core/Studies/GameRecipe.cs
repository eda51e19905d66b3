using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Core.Transfer;

namespace Dspi.Core.Studies;

/// <summary>
/// A user's own game, with each length, cost and budget multiplied by a draw from 1 - noise to 1 + noise. An arc has
/// one draw for all scenarios.
/// </summary>
internal sealed record GameRecipe(Network Network, IReadOnlyList<StoredAgent> Stored, double Noise)
    : Recipe(Stored.Count)
{
    protected override bool IsWhole => true;

    public override void Check()
    {
        base.Check();
        if (Noise is not (>= 0 and < 1))
            throw new InputException("noise", $"it is {Noise}, but it must be at least 0 and below 1");
    }

    protected override Game Build(SeededRandom random)
    {
        double[] factors = [.. Network.Lengths.Select(_ => Draw())];
        var data = NetworkData.Of(Network);
        var network = (data with
        {
            Lengths = Disturbed(data.Lengths),
            Scenarios =
                data.Scenarios?.Select(scenario => scenario with { Lengths = Disturbed(scenario.Lengths) }).ToList(),
        }).ToNetwork();
        var agents = Stored.Select(agent => agent.ToAgent()
            .Changed(one => one.With(one.Budget * Draw(), [.. one.Costs.Select(cost => cost * Draw())])));
        return new Game(network, agents, Interdiction, "game");

        double Draw() => 1 + (Noise * random.Uniform(-1, 1));
        ImmutableArray<double> Disturbed(ImmutableArray<double> lengths) =>
            [.. lengths.Zip(factors, (length, factor) => length * factor)];
    }
}
