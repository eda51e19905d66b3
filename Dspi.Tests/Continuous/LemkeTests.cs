using Dspi.Core;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Complementarity;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Continuous;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Continuous;

public class LemkeTests
{
    private const double Accuracy = 1e-8;
    private static readonly SolveOptions Lemke = new() { Method = Method.Lemke, Tolerance = 1e-10 };

    [Fact]
    public void AnswersToTiedGamesSolveTheLcp() =>
        TinyGames.Sample(1000, new TiedRecipe(10, 30, 6).Generate, (game, _) => CheckLcp(game, Lemke));

    [Fact]
    public void AnswersToRandomGamesSolveTheLcp() =>
        TinyGames.Sample(40, new RandomRecipe(25, 7, 0.5).Generate, (game, _) => CheckLcp(game, Lemke));

    [Fact]
    public void AnyAffordableStartLeadsToASolution() =>
        TinyGames.Sample(500, new TiedRecipe(10, 30, 6).Generate, (game, seed) =>
        CheckLcp(game, Lemke with { Start = RandomProfiles.Draw(game, new SeededRandom(seed)) }));

    [Fact]
    public void AnswersToLaddersSolveTheLcp()
    {
        for (int agents = 5; agents <= 50; agents += 5)
            CheckLcp(new LadderRecipe(agents).Generate(1), Lemke);
    }

    [Theory]
    [MemberData(nameof(SharedGames.Largest), MemberType = typeof(SharedGames))]
    public void TheLargestRoadGamesAreCertifiedByPivotsAlone(string name)
    {
        Depth.RequireFull();
        RoadGamesAreCertifiedByPivotsAlone(name);
    }

    [Theory]
    [MemberData(nameof(SharedGames.Smaller), MemberType = typeof(SharedGames))]
    public void RoadGamesAreCertifiedByPivotsAlone(string name)
    {
        var result = GameSolver.Solve(
            GameFile.Load(Needs.Shared($"games/{name}.json")), Lemke, TestContext.Current.CancellationToken);
        Assert.Equal((Status.Equilibrium, 0, "lemke"), (result.Status, result.Rounds, result.Method));
    }

    [Fact]
    public void APathCutShortIsAffordableAndCanGoOn()
    {
        var game = new RandomRecipe(25, 7, 0.5).Generate(3);
        var cancellation = TestContext.Current.CancellationToken;
        double[] values = [.. GameSolver.Verify(game, Profile.Zero(game), null, cancellation)
            .Agents.Select(agent => agent.BestResponse.Value)];
        var path = new LemkePath(game, Profile.Zero(game), values, double.PositiveInfinity, new SeededRandom(1));
        Assert.False(path.Follow(20, cancellation));
        var halfway = GameSolver.Verify(game, path.Profile(), null, cancellation);
        Assert.False(halfway.IsEquilibrium);
        Assert.All(game.Agents.Zip(halfway.Agents),
            pair => Assert.Equal((1 - path.Share) * pair.First.Budget, pair.Second.Spent.Value, 1e-8));
        Assert.True(path.Follow(long.MaxValue, cancellation));
        Assert.True(GameSolver.Verify(game, path.Profile(), null, cancellation).IsEquilibrium);
    }

    [Fact]
    public void AToleranceBeyondRoundingEndsInFailureNotInAnAnswer()
    {
        var result = GameSolver.Solve(new RandomRecipe(25, 7, 0.5).Generate(1), Lemke with { Tolerance = 1e-30 },
            TestContext.Current.CancellationToken);
        Assert.Equal(Status.Failed, result.Status);
        Assert.Contains("do not reach the tolerance", result.Reason, StringComparison.Ordinal);
        Assert.InRange(result.Regret.Value, 1e-30, 1e-12);
    }

    [Fact]
    public void TheInverseFollowsItsSystemAndRefusesASingularOne()
    {
        var inverse = new DenseInverse();
        inverse.Invert(2, row => row == 0 ? [new(1, 2)] : [new(0, 4), new(1, 2)]);
        Assert.Equal([-0.25, 0.5], inverse[0].ToArray());
        Assert.Equal([0.25, 0], inverse[1].ToArray());
        Assert.Throws<SolverException>(() => inverse.ReplaceRow(1, [new(1, 3)]));
    }

    /// <summary>Rebuilds (x, y, λ, β) from the profile and checks the four conditions of the paper's LCP.</summary>
    private static void CheckLcp(Game game, SolveOptions options)
    {
        var result = GameSolver.Solve(game, options);
        Assert.Equal(Status.Equilibrium, result.Status);
        var network = game.Network;
        double[][] x = [.. result.Agents.Select(agent => Conditions.Dense(agent.Move, network))];
        double[] lengths = [.. network.Lengths.Select((length, arc) => length + x.Sum(amounts => amounts[arc]))];
        foreach (var (f, agent) in game.Agents.Index())
        {
            double[] distances = PathSearch.DistancesFrom(network, agent.Source, lengths);
            double[] y = [.. distances.Select(distance => Math.Min(distance, distances[agent.Target]))];
            double[] lambda =
                UnitFlow(game, agent,
                [.. lengths.Select(
                (_, arc) => new ArcAmount(arc, x.Where((_, g) => g != f).Sum(other => other[arc])))]);
            double beta = lambda.Zip(agent.Costs, (flow, cost) => flow / cost).Max();
            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (double.IsFinite(agent.Costs[arc]))
                    Conditions.Complementary(x[f][arc], (beta * agent.Costs[arc]) - lambda[arc], Accuracy);
                else
                    Assert.Equal(0, x[f][arc]);
                Conditions.Complementary(
                    lambda[arc], lengths[arc] + y[network.Tails[arc]] - y[network.Heads[arc]], Accuracy);
            }

            for (int node = 0; node < network.NodeCount; node++)
                Conditions.Complementary(y[node], Conditions.Imbalance(network, agent, lambda, node), Accuracy);
            Conditions.Complementary(beta, agent.Budget - result.Agents[f].Move.CostAt(agent.Costs), Accuracy);
        }
    }

    /// <summary>The duals of the agent's linear program, from OR-Tools, which shares nothing with the pivots.</summary>
    private static double[] UnitFlow(Game game, Agent agent, ArcAmount[] others)
    {
        var view = new PathView(game.Network, game.Interdiction, agent);
        view.Apply(others);
        using var program = new LinearResponder(view, LinearProgram.Glop);
        program.Respond(CancellationToken.None);
        double[] flow = new double[game.Network.ArcCount];
        foreach (var path in ((PathWitness)program.Witness(default)).Paths)
            path.Arcs.ToList().ForEach(arc => flow[arc] += path.Weight);
        return flow;
    }
}
