using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Uncertainty;

/// <summary>A continuous game always has an equilibrium, so <c>auto</c> must never miss.</summary>
public class RandomGameTests
{
    private const int Games = 1000;

    [Fact]
    public void AutoCertifiesAThousandGamesOfFourTripsEach() =>
        Assert.Empty(Misses(seed => new RandomRecipe(15, 4, 0.5) { TripsPerAgent = 4 }.Generate(seed)));

    /// <summary>
    /// The two types of an agent are two agents of a larger game, so they differ in trip, costs and budget.
    /// </summary>
    [Fact]
    public void AutoCertifiesAThousandGamesOfTwoTypesEach() => Assert.Empty(Misses(seed =>
    {
        var (drawn, random) = (new RandomRecipe(15, 8, 0.5).Generate(seed), new SeededRandom(-seed));
        return new Game(drawn.Network, drawn.Agents.Chunk(2).Select(pair => random.Uniform(0.1, 0.9) is var chance
            ? Agent.WithTypes(pair[0].Name, [new("one", chance, pair[0]), new("other", 1 - chance, pair[1])])
            : null));
    }));

    internal static List<string> Misses(Func<long, Game> draw) =>
    [
        .. Enumerable.Range(1, Depth.Of(Games)).AsParallel()
            .Select(seed => (seed, Result: GameSolver.Solve(draw(seed))))
            .Where(run => run.Result.Status != Status.Equilibrium)
            .Select(run => $"seed {run.seed}: {run.Result.Status} {run.Result.Reason}"),
    ];
}
