using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Continuous;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Continuous;

/// <summary>One contract for both engines: a move that is affordable, reaches the value, and is proved best.</summary>
public class ResponseTests
{
    [Fact]
    public void BothEnginesGiveOneValueOnTiedGamesAsLoadsChange() =>
        TinyGames.Sample(3000, TinyGames.Tied, (game, seed) =>
    {
        var view = ViewOf(game);
        using var native = view.CreateResponder(Engine.Native);
        using var linear = view.CreateResponder(Engine.OrTools);
        var random = new SeededRandom(seed);
        for (int call = 0; call < 4; call++)
        {
            Assert.Equal(ProvedValue(view, linear), ProvedValue(view, native), 1e-9);
            ChangeLoads(view, random, () => random.Next(4) / 2.0, native, linear);
        }
    });

    [Fact]
    public void ClpGivesTheSameValues() => TinyGames.Sample(200, TinyGames.Tied, (game, _) =>
    {
        var view = ViewOf(game);
        using var clp = new LinearResponder(view, LinearProgram.Clp);
        using var native = new NetworkSimplex(view);
        Assert.Equal(ProvedValue(view, clp), ProvedValue(view, native), 1e-9);
    });

    [Theory]
    [InlineData(1e-9, 1e-9)]
    [InlineData(1e-9, 1e12)]
    [InlineData(1e12, 1e-9)]
    [InlineData(1e12, 1e12)]
    public void ValuesScaleWithTheUnits(double lengthUnit, double costUnit) =>
        TinyGames.Sample(400, TinyGames.Tied, (game, _) =>
    {
        var scaled = Rescale(game, () => lengthUnit, () => costUnit, lengthUnit * costUnit);
        foreach (var engine in Enum.GetValues<Engine>())
            Assert.Equal(FirstAlone(game, Engine.Native), FirstAlone(scaled, engine) / lengthUnit, 1e-8);
    });

    [Fact]
    public void NativeIsProvedRightWhenOneGameMixesAllScales() =>
        TinyGames.Sample(10_000, TinyGames.Tied, (game, seed) =>
    {
        var random = new SeededRandom(seed);
        double Magnitude() => Math.Pow(10, random.Uniform(-9, 12));
        var view = ViewOf(Rescale(game, Magnitude, Magnitude, Magnitude()));
        using var native = new NetworkSimplex(view);
        for (int call = 0; call < 4; call++)
        {
            ProvedValue(view, native);
            ChangeLoads(view, random, () => random.Next(2) * Magnitude(), native);
        }
    });

    [Fact]
    public void TheCorridorGrowsWhenOthersPushTheAgentAside() =>
        TinyGames.Sample(10, new GridRecipe(16, 1, 20).Generate, (game, seed) =>
    {
        var view = ViewOf(game);
        using var native = view.CreateResponder(Engine.Native);
        using var linear = view.CreateResponder(Engine.OrTools);
        var random = new SeededRandom(seed);
        for (int call = 0; call < 5; call++)
        {
            Assert.Equal(ProvedValue(view, linear), ProvedValue(view, native), 1e-7);
            ChangeLoads(view, random, () => random.Uniform(0, 30), native, linear);
        }
    });

    [Fact]
    public void AWarmNativeCallAllocatesNothing()
    {
        var view = ViewOf(new RandomRecipe(25, 7, 0.75).Generate(1));
        using var native = new NetworkSimplex(view);
        ArcAmount[][] loads = [.. Enumerable.Range(0, 2).Select(side =>
            Enumerable.Range(0, view.Network.ArcCount).Select(arc => new ArcAmount(arc, (arc + side) % 2 * 3))
                .ToArray())];
        long allocated = 0, pivots = 0;
        for (int call = 0; call < 200; call++)
        {
            if (call == 100)
                (allocated, pivots) = (GC.GetAllocatedBytesForCurrentThread(), native.Pivots);
            view.Apply(loads[call % 2]);
            native.Update(loads[call % 2]);
            native.Respond(CancellationToken.None);
        }

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(native.Pivots > pivots + 100);
    }

    [Theory]
    [InlineData("ladder-2", 0, 0.5)]
    [InlineData("siouxfalls-4", 49, 19.0085178)]
    [InlineData("massachusetts-8", 6.257923, 4.38029911)]
    [InlineData("friedrichshain-6", 538.666664, 174.266667)]
    [InlineData("anaheim-10", 156.723427, 27.8852209)]
    [InlineData("winnipeg-12", 222.382529, 39.5681349)]
    [InlineData("chicago-sketch-20", 1223.29, 98.242)]
    [InlineData("austin-10", 432.851663, 71.159832)]
    [InlineData("chicago-regional-20", 1006.321, 65.5490588)]
    [InlineData("sydney-20", 821.4, 46.1803229)]
    public void RoadGamesHaveTheirReferenceValues(string name, double untouched, double firstAlone)
    {
        var game = GameFile.Load(Needs.Shared($"games/{name}.json"));
        var certificate = Core.GameSolver.Verify(game, Profile.Zero(game), null, TestContext.Current.CancellationToken);
        Assert.Equal(untouched, certificate.Welfare.Value, 1e-6 * untouched);
        Assert.Equal(firstAlone, certificate.Agents[0].BestResponse.Value, 1e-6 * firstAlone);
        Assert.Equal(firstAlone, FirstAlone(game, game.Network.ArcCount < 3000 ? Engine.OrTools : Engine.Native),
            1e-6 * firstAlone);
    }

    private static PathView ViewOf(Game game) => new(game.Network, game.Interdiction, game.Agents[0]);

    private static double FirstAlone(Game game, Engine engine)
    {
        var view = ViewOf(game);
        using var responder = view.CreateResponder(engine);
        return ProvedValue(view, responder);
    }

    private static double ProvedValue(PathView view, IResponder responder)
    {
        double value = responder.Respond(CancellationToken.None);
        var witness = (PathWitness)responder.Witness(default);
        double[] lengths = [.. view.Lengths];
        foreach (var (arc, amount) in witness.Response.Purchases)
            lengths[arc] += amount;
        Assert.True(Precision.IsAffordable(witness.Response.CostAt(view.Agent.Costs), view.Agent.Budget));
        Assert.Equal(value, new PlainDijkstra(view.Network).Distance(view.Agent, lengths), 1e-9 * value);
        Assert.Equal(value, new FlowBound(view.Network).Of(view.Agent, view.Lengths, witness.Paths), 1e-9 * value);
        return value;
    }

    private static void ChangeLoads(
        PathView view, SeededRandom random, Func<double> draw, params IResponder[] responders)
    {
        ArcAmount[] loads = [.. Enumerable.Range(0, view.Network.ArcCount).Where(_ => random.Next(3) == 0)
            .Select(arc => new ArcAmount(arc, draw()))];
        view.Apply(loads);
        Array.ForEach(responders, responder => responder.Update(loads));
    }

    private static Game Rescale(Game game, Func<double> lengthUnit, Func<double> costUnit, double budgetUnit)
    {
        var (old, agent, builder) = (game.Network, game.Agents[0], new NetworkBuilder());
        for (int arc = 0; arc < old.ArcCount; arc++)
        {
            builder.AddArc(
                old.NodeNames[old.Tails[arc]], old.NodeNames[old.Heads[arc]], old.Lengths[arc] * lengthUnit());
        }

        return new Game(
            builder.Build(),
            [new Agent(agent.Name, agent.Adversary, agent.Budget * budgetUnit,
                [.. agent.Costs.Select(cost => cost * costUnit())])]);
    }
}
