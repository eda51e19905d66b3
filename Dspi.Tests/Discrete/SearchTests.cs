using Dspi.Core;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Certificates.ShortestPath.Proofs;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Discrete;
using Dspi.Core.Responses.ShortestPath.Search;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Discrete;

/// <summary>The branch and bound for hard responses and plans, with each of its devices on and off.</summary>
public class SearchTests
{
    /// <summary>All devices, none, each one alone, and all but each one.</summary>
    public static TheoryData<string> Devices => [.. Enum.GetValues<SearchDevices>()
        .SelectMany(device => new[] { device, SearchDevices.All & ~device })
            .Distinct().Select(devices => $"{devices}")];

    [Theory]
    [MemberData(nameof(Devices))]
    public void AResponseIsTheBestMoveAndItsProofIsAccepted(string devices) =>
        TinyGames.Sample(240, TinyGame, (game, seed) =>
        {
            var (truth, profile) = (new BruteForce(game), RandomProfiles.Draw(game, new SeededRandom(seed)));
            int others = BruteForce.SetOf(profile.Moves.Skip(1));
            foreach (var relaxation in new[] { RelaxationKind.Flows, RelaxationKind.Paths })
            {
                var (move, value, proved) =
                    Respond(game, profile, Options(devices, seed) with { Relaxation = relaxation });
                Assert.Contains(BruteForce.SetOf(move), truth.Strategies[0]);
                Assert.Equal(truth.Value(0, BruteForce.SetOf(move) | others), value, 1e-14 * value);
                Assert.False(BruteForce.Gains(value, truth.BestResponse(0, others)));
                Assert.InRange(truth.BestResponse(0, others), 0, proved.Bound);
                Assert.False(BruteForce.Gains(value, proved.Bound));
            }
        });

    [Theory]
    [MemberData(nameof(Devices))]
    public void OnTwoWayStreetsItFindsWhatTryingEveryPathsArcsFinds(string devices) =>
        TinyGames.Sample(12, Streets, (game, seed) =>
        {
            double best =
                BestByBranching(game.Agents[0], new PathView(game.Network, game.Interdiction, game.Agents[0]), []);
            foreach (var relaxation in new[] { RelaxationKind.Flows, RelaxationKind.Paths })
            {
                var options = Options(devices, seed) with { Relaxation = relaxation };
                var (_, value, proved) = Respond(game, Profile.Zero(game), options);
                Assert.Equal(best, value, 1e-9 * best);
                Assert.InRange(proved.Bound, best * (1 - 1e-14), best * (1 + 1e-9));
            }
        });

    [Theory]
    [MemberData(nameof(Devices))]
    public void APlanIsTheBestOfAll(string devices) => TinyGames.Sample(120, TinyGame, (game, seed) =>
    {
        var truth = new BruteForce(game);
        var optima = new[] { (PlanBudgets.Pooled, truth.PooledPlan()), (PlanBudgets.Own, truth.OwnPlan()) };
        foreach (var (budgets, best) in optima)
        {
            var problem = InterdictionProblem.OfWelfare(game, new BudgetPool(game, budgets).Buyers);
            new InterdictionSearch(problem, new(game.Network), Options(devices, seed), false).Run(default, default);
            Assert.Equal(best, truth.Welfare(BruteForce.SetOf(problem.Best)), 1e-9 * best);
            Assert.Equal(best, problem.Bound, 1e-9 * best);
        }
    });

    [Theory]
    [InlineData(5e-324, 1)]
    [InlineData(1e-180, 1e-40)]
    [InlineData(1e-30, 1e40)]
    [InlineData(1e40, 1e-40)]
    public void TheUnitsOfLengthsAndCostsChangeNoAnswer(double lengthUnit, double costUnit) =>
        TinyGames.Sample(40, DiscreteGames.TightBudgets, (plain, seed) =>
        {
            var scaled = DiscreteGames.Altered(
                plain, size => size * lengthUnit, size => size * lengthUnit, cost => cost * costUnit);
            var game = new Game(
                scaled.Network, scaled.Agents.Select(one => one.With(one.Budget * costUnit, one.Costs)), scaled.Rules);
            var truth = new BruteForce(plain);
            var view = DiscreteResponseTests.ViewOfFirst(game, Profile.Zero(game));
            using var responder = new DiscreteResponder(view, coverWork: 0);
            responder.Respond(default);
            Assert.Equal(truth.BestResponse(0, 0), truth.Value(0, BruteForce.SetOf(Move.Of(responder.Purchases))));
            Assert.Equal(truth.PooledPlan(), truth.Welfare(BruteForce.SetOf(GameSolver.Plan(game).ToProfile().Moves)));
            var result = GameSolver.Solve(game);
            int[] played = [.. result.Agents.Select(agent => BruteForce.SetOf(agent.Move))];
            Assert.Equal(result.Status == Status.Equilibrium, truth.IsEquilibrium(played));
            Assert.True(result.Status != Status.Failed || !double.IsNormal(lengthUnit), result.Reason);
        });

    [Fact]
    public void PlansOnStreetsAgreeWithTheProgram() =>
        TinyGames.Sample(10, seed => DiscreteGames.Of(new GridRecipe(5, 3, 3 + (seed % 4)), seed), (game, seed) =>
        {
            var buyers = new BudgetPool(game, seed % 2 == 0 ? PlanBudgets.Pooled : PlanBudgets.Own).Buyers;
            var (searched, solved) =
                (InterdictionProblem.OfWelfare(game, buyers), InterdictionProblem.OfWelfare(game, buyers));
            new InterdictionSearch(searched, new(game.Network), SearchOptions.Default, false).Run(default, default);
            new InterdictionMip(solved).Solve(1e-9, default);
            Assert.Equal(solved.Value, searched.Value, 1e-8 * solved.Value);
        });

    [Fact]
    public void AShortSearchAfterALongOneDoesNotProveItsBoundAgain()
    {
        var problem = InterdictionProblem.OfAgents(DiscreteGames.Of(new GridRecipe(12, 1, 40), 3));
        long Work(long effort)
        {
            var search = new InterdictionSearch(problem, new(problem.Commodities[0].View.Network), new(), false);
            search.Run(new Accuracy(0, effort), default);
            return search.Work;
        }

        Work(300_000_000);
        Assert.InRange(Work(1), 0, 15_000_000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ThreadsChangeNeitherTheMoveNorTheBoundNorTheWork(int relaxation)
    {
        var game = DiscreteGames.Of(new GridRecipe(12, 1, 40), 3);
        var outcomes = Enumerable.Range(1, 3).Select(threads =>
        {
            var problem = InterdictionProblem.OfAgents(game);
            var options =
                new SearchOptions { Threads = threads, SubtreeWork = 50_000, Relaxation = (RelaxationKind)relaxation };
            var search = new InterdictionSearch(problem, new(game.Network), options, proves: true);
            search.Run(new Accuracy(0, 100_000_000), default);
            return (problem.Best[0], search.Bound, search.Work, search.Proof.Conclude(default).Bound);
        });
        Assert.Single(outcomes.Distinct());
    }

    [Fact]
    public void MoreEffortLowersTheBoundTowardTheBestValueAndNeverBelowIt()
    {
        var game = DiscreteGames.Of(new GridRecipe(9, 1, 22), 5);
        var view = DiscreteResponseTests.ViewOfFirst(game, Profile.Zero(game));
        using DiscreteResponder exact = new(view), bounded = new(view, coverWork: 0);
        var (best, bounds) = (exact.Respond(TestContext.Current.CancellationToken), new List<double>());
        for (long effort = 1; bounds.Count == 0 || bounds[^1] > best * (1 + 1e-9); effort *= 4)
        {
            var (value, bound) =
                bounded.RespondWithin(new(0, effort), Move.Empty, false, TestContext.Current.CancellationToken);
            Assert.InRange(value, 0.9 * best, best * (1 + 1e-12));
            Assert.InRange(((PathWitness)bounded.Witness(TestContext.Current.CancellationToken)).Proved.Bound, best,
                bound * (1 + 1e-9));
            bounds.Add(bound);
        }

        Assert.True(bounds[0] > bounds[^1]);
        Assert.Equal(bounds.OrderDescending(), bounds);
    }

    [Fact]
    public void ASearchIsKeptOnlyWhileTheOthersChangesCannotMatter() => TinyGames.Sample(60, Streets, (game, seed) =>
    {
        var (view, random) = (DiscreteResponseTests.ViewOfFirst(game, Profile.Zero(game)), new SeededRandom(seed));
        using var kept = new DiscreteResponder(view, coverWork: 0);
        for (int change = 0; change < 6; change++)
        {
            ArcAmount[] loads = [new(random.Next(game.Network.ArcCount), random.Next(3))];
            view.Apply(loads);
            kept.Update(loads);
            using var fresh = new DiscreteResponder(view, coverWork: long.MaxValue);
            Assert.Equal(fresh.Respond(default), kept.Respond(default), 1e-9);
            Assert.True(
                ((PathWitness)kept.Witness(default)).Proved.Holds(game.Agents[0], [Move.OfArcs(view.Extended())]));
        }
    });

    /// <summary>
    /// A small grid whose streets have a node halfway, in turn with whole numbers, closures and own costs.
    /// </summary>
    internal static Game Streets(long seed)
    {
        const int Side = 4;
        var (random, builder) = (new SeededRandom(seed), new NetworkBuilder());
        for (int node = 0; node < Side * Side; node++)
        {
            foreach (int next in new[] { node % Side < Side - 1 ? node + 1 : -1, node + Side }.Where(
                next => (uint)next < Side * Side))
            {
                AddStreet($"{node}", $"{node}-{next}");
                AddStreet($"{node}-{next}", $"{next}");
            }
        }

        var network = builder.Build();
        ImmutableArray<double> costs = [.. network.Lengths.Select(_ => seed % 5 == 0 ? random.Uniform(0.8, 1.5) : 1)];
        return new Game(
            network, [new Agent(network, "one", "1", $"{(Side * Side) - 2}", 4, costs)], InterdictionKind.Discrete);

        void AddStreet(string one, string other)
        {
            double length = seed % 2 == 0 ? 1 + random.Next(4) : random.Uniform(1, 5);
            double extension = seed % 3 == 0 && random.Next(3) == 0 ? 1e6 : length;
            builder.AddArc(one, other, length, extension);
            builder.AddArc(other, one, length, extension);
        }
    }

    private static Game TinyGame(long seed) =>
        seed % 5 == 0 ? DiscreteGames.TightBudgets(seed) : DiscreteGames.Mixed(seed, arcs: 6);

    /// <summary>Every other search hands back each node that it opens.</summary>
    private static SearchOptions Options(string devices, long seed) => new()
    {
        Devices = Enum.Parse<SearchDevices>(devices),
        Threads = 1,
        SubtreeWork = seed / 7 % 2 == 0 ? 0 : SearchOptions.Default.SubtreeWork,
    };

    private static (Move Move, double Value, ProvedBound Proved) Respond(
        Game game, Profile profile, SearchOptions options)
    {
        using var responder =
            new DiscreteResponder(DiscreteResponseTests.ViewOfFirst(game, profile), options, coverWork: 0);
        double value = responder.Respond(default);
        var witness = (PathWitness)responder.Witness(default);
        Assert.NotNull(witness.Proved);
        return (witness.Response, value, witness.Proved);
    }

    /// <summary>A better move must buy an arc of the present path, so trying each of them misses none.</summary>
    private static double BestByBranching(Agent agent, PathView view, ImmutableArray<ArcAmount> bought)
    {
        var path = new List<int>();
        double value = view.ValueOf(bought.AsSpan(), path),
            left = agent.Budget - bought.Sum(one => agent.Costs[one.Arc]);
        return path.Where(arc => agent.Costs[arc] <= left && !bought.Contains(new(arc, 1)))
            .Select(arc => BestByBranching(agent, view, bought.Add(new(arc, 1)))).Append(value).Max();
    }
}
