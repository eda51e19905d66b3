using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Discrete;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Discrete;

public class DiscreteResponseTests
{
    [Theory]
    [InlineData(Engine.Native, 3000)]
    [InlineData(Engine.OrTools, 400)]
    public void AResponseIsTheBestMoveAndBuysNothingIdle(Engine engine, int games) =>
        TinyGames.ForAll(games, seed => DiscreteGames.Mixed(seed, arcs: 6), (game, seed) =>
        {
            var (truth, profile) = (new BruteForce(game), RandomProfiles.Draw(game, new SeededRandom(seed)));
            int others = BruteForce.SetOf(profile.Moves.Skip(1));
            using var responder = ViewOfFirst(game, profile).CreateResponder(engine);
            double value = responder.Respond(default);
            int bought = BruteForce.SetOf(Move.Of(responder.Purchases));

            Assert.Contains(bought, truth.Strategies[0]);
            Assert.Equal(truth.Value(0, bought | others), value, 1e-14 * value);
            Assert.False(BruteForce.Gains(value, truth.BestResponse(0, others)));
            Assert.All(responder.Purchases.ToArray(), one =>
                Assert.True(truth.Value(0, (bought & ~(1 << one.Arc)) | others) < value));
        });

    [Fact]
    public void TheSearchAndTheProgramAgreeOnGridsThatNeedBranching() =>
        TinyGames.Sample(12, seed => DiscreteGames.Of(new GridRecipe(5, 2, 5 + (seed % 12)), seed), (game, seed) =>
        {
            var view = ViewOfFirst(game, RandomProfiles.Draw(game, new SeededRandom(seed)));
            using DiscreteResponder cover = new(view, coverWork: long.MaxValue), search = new(view, coverWork: 0);
            using var program = new MipResponder(view);
            Assert.Equal(program.Respond(default), cover.Respond(default), 1e-9);
            Assert.Equal(program.Respond(default), search.Respond(default), 1e-9);
        });

    [Fact]
    public void AResponseDependsOnTheOthersMovesAloneAndNotOnEarlierCalls() =>
        TinyGames.Sample(500, seed => DiscreteGames.Of(new TiedRecipe(6, 14, 3), seed), (game, seed) =>
        {
            var random = new SeededRandom(seed);
            var (earlier, now) = (RandomProfiles.Draw(game, random), RandomProfiles.Draw(game, random));
            var view = ViewOfFirst(game, earlier);
            using DiscreteResponder used = new(view), fresh = new(ViewOfFirst(game, now));
            used.Respond(default);
            int others = BruteForce.SetOf(now.Moves.Skip(1));
            ArcAmount[] loads = [.. Enumerable.Range(0, game.Network.ArcCount)
                .Select(arc => new ArcAmount(arc, others >> arc & 1))];
            view.Apply(loads);
            used.Update(loads);
            Assert.Equal(fresh.Respond(default), used.Respond(default));
            Assert.Equal(Move.Of(fresh.Purchases), Move.Of(used.Purchases));
        });

    [Theory]
    [InlineData(Engine.Native)]
    [InlineData(Engine.OrTools)]
    public void ACancelledSolveThrowsAndIsNeverTakenAsOptimal(Engine engine)
    {
        var game = DiscreteGames.Of(new GridRecipe(30, 1, 120), 1);
        using var responder = ViewOfFirst(game, Profile.Zero(game)).CreateResponder(engine);
        using var limit = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        Assert.ThrowsAny<OperationCanceledException>(() => responder.Respond(limit.Token));
    }

    [Fact]
    public void TheCheckerFindsTheBestResponseWhateverTheWitnessSays() =>
        TinyGames.Sample(1500, seed => DiscreteGames.Mixed(seed, arcs: 6), (game, seed) =>
        {
            var random = new SeededRandom(seed);
            var (truth, profile) = (new BruteForce(game), RandomProfiles.Draw(game, random));
            int others = BruteForce.SetOf(profile.Moves.Skip(1));
            int[] anyArcs = random.Permutation(game.Network.ArcCount)[..random.Next(3)];
            var lie = new PathWitness(Move.OfArcs(anyArcs), [new WeightedPath([.. anyArcs], 1)]);
            var (result, deviation, _) = new Checker(game.Network, game.Rules)
                .Check(game.Agents[0], 0, new ProfileMoves(profile), lie, 0, default);

            double best = truth.BestResponse(0, others);
            Assert.Equal(!BruteForce.Gains(truth.Value(0, BruteForce.SetOf(profile.Moves)), best), result.Content);
            Assert.Equal(best, result.BestResponse.Value, 1e-9 * best);
            Assert.Equal(result.Content, deviation is null);
            if (deviation is not null)
                Assert.Contains(BruteForce.SetOf(deviation.Move), truth.Strategies[0]);
        });

    [Fact]
    public void TheCheckerRefusesAMoveThatIsPastTheBudget()
    {
        var game = DiscreteGames.ExampleOne;
        var certificate = GameSolver.Verify(game, new Profile([Move.OfArcs([0, 1, 2, 3]), Move.OfArcs([5])]), null,
            TestContext.Current.CancellationToken);
        Assert.False(certificate.Agents[0].Content);
    }

    [Fact]
    public void ThousandsOfProgramsSurviveTheGarbageCollector()
    {
        for (int round = 0; round < 2000; round++)
        {
            using var program = new LinearProgram(round % 4 == 0 ? LinearProgram.Scip : LinearProgram.Glop);
            int[] variables = [.. Enumerable.Range(1, 3)
                .Select(reward => round % 4 == 0 ? program.AddBinary(reward) : program.AddVariable(0, 1, reward))];
            program.AtMost(2, variables.Select(variable => (variable, 1.0)));
            if (round % 20 == 0)
            {
                GC.Collect(1);
                GC.WaitForPendingFinalizers();
            }

            Assert.Equal(LpStatus.Optimal, program.Solve(TestContext.Current.CancellationToken));
            Assert.Equal(5, program.Bound, 1e-9);
        }
    }

    internal static PathView ViewOfFirst(Game game, Profile profile)
    {
        var view = new PathView(game.Network, game.Interdiction, game.Agents[0]);
        foreach (var move in profile.Moves.Skip(1))
            view.Apply(move.Purchases.AsSpan());
        return view;
    }
}
