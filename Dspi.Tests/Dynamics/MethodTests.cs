using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Dynamics;

public class MethodTests
{
    private static readonly RandomRecipe Large = new(25, 7, 0.5);

    /// <summary>A game that plain rounds do not settle.</summary>
    private static readonly Lazy<Game> Stalling =
        new(() => Enumerable.Range(1, 200).Select(seed => Large.Generate(seed))
        .First(game => Solve(game, new() { Method = Method.GaussSeidel }).Status == Status.Limit));

    public static TheoryData<Method, Penalty, Engine> AllMethods => new()
    {
        { Method.Auto, Penalty.Full, Engine.Native },
        { Method.GaussSeidel, Penalty.Full, Engine.Native },
        { Method.GaussSeidel, Penalty.Full, Engine.OrTools },
        { Method.Regularized, Penalty.Full, Engine.Native },
        { Method.Regularized, Penalty.Move, Engine.Native },
        { Method.Lemke, Penalty.Full, Engine.Native },
        { Method.Paper, Penalty.Full, Engine.Native },
    };

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void TheTwoAgentLadderIsWorthTwoThirdsFromAnyStart(Method method, Penalty penalty, Engine engine)
    {
        var game = new LadderRecipe(2).Generate(1);
        for (int seed = 0; seed < 10; seed++)
        {
            var start = seed == 0 ? null : RandomProfiles.Draw(game, new SeededRandom(seed));
            var result = Solve(game, new() { Method = method, Penalty = penalty, Engine = engine, Start = start });
            Assert.Equal(Status.Equilibrium, result.Status);
            Assert.All(result.Agents, agent => Assert.Equal(2.0 / 3, agent.Value.Value, 1e-5));
        }
    }

    [Fact]
    public void AutoCertifiesRandomGames() =>
        TinyGames.Sample(200, Large.Generate, (game, _) => Assert.Equal(Status.Equilibrium, Solve(game).Status));

    [Theory]
    [InlineData(Engine.Native, 1000)]
    [InlineData(Engine.OrTools, 200)]
    public void AutoCertifiesTiedGames(Engine engine, int count) =>
        TinyGames.ForAll(count, new TiedRecipe(10, 30, 6).Generate, (game, _) =>
        Assert.Equal(Status.Equilibrium, Solve(game, new() { Engine = engine }).Status));

    [Fact]
    public void AutoCertifiesAHardGrid() =>
        Assert.Equal(Status.Equilibrium, Solve(new GridRecipe(30, 5, 300).Generate(2)).Status);

    [Fact]
    public void PenalisingTheMoveSettlesGamesWithCommonEnds() =>
        TinyGames.Sample(500, new TiedRecipe(10, 30, 6, CommonEnds: true).Generate, (game, seed) =>
    {
        var options = new SolveOptions
        {
            Method = Method.Regularized,
            Penalty = Penalty.Move,
            Start = RandomProfiles.Draw(game, new SeededRandom(seed))
        };
        Assert.Equal(Status.Equilibrium, Solve(game, options).Status);
    });

    [Fact]
    public void AutoNoticesAStallWithinTensOfRoundsAndSaysWhatRan()
    {
        var result = Solve(Stalling.Value);
        Assert.Equal(Status.Equilibrium, result.Status);
        Assert.Equal(["gauss-seidel", "damped"], result.Stages.Take(2).Select(stage => stage.Method));
        Assert.InRange(result.Stages[0].Rounds, 10, 99);
        Assert.Equal(result.Rounds, result.Stages.Sum(stage => stage.Rounds));
        Assert.Equal(result.ToProfile(), Solve(Stalling.Value).ToProfile());
    }

    [Fact]
    public void ThePapersRecipeTurnsToRegularizedRoundsAfterAThousand() => Assert.Equal(
        [new("gauss-seidel", 1000, 0), new StageResult("regularized", 3, 0)],
        Solve(Stalling.Value, new() { Method = Method.Paper, MaxRounds = 1003 }).Stages);

    [Fact]
    public void ALimitReportsTheTrueRegretOfItsProfile()
    {
        var result = Solve(Stalling.Value, new() { MaxRounds = 5, Trace = true });
        Assert.Equal((Status.Limit, LimitKind.Rounds, 5), (result.Status, result.Limit, result.Rounds));
        Assert.Equal([1, 2, 3, 4, 5], result.Trace.Select(round => round.Round));
        var second = GameSolver.Verify(Stalling.Value, result.ToProfile(), new() { Engine = Engine.OrTools },
            TestContext.Current.CancellationToken);
        Assert.Equal(second.Regret.Value, result.Regret.Value, 1e-9);
    }

    [Fact]
    public void ATimeLimitEndsAnEndlessRun()
    {
        // Its steps are so small that it cannot arrive first, however late the timer fires.
        var result = Solve(Stalling.Value, new()
        {
            Method = Method.Regularized,
            Tau = 1e9,
            MaxRounds = int.MaxValue,
            TimeLimit = TimeSpan.FromMilliseconds(1),
        });
        Assert.Equal((Status.Limit, LimitKind.Time), (result.Status, result.Limit));
        Assert.NotNull(result.Regret);
    }

    [Fact]
    public async Task AnInterruptionKeepsTheBestProfileSoFar()
    {
        using var interruption = new CancellationTokenSource();
        void StopAtRoundSix(RunProgress progress)
        {
            if (progress.Rounds == 6)
                interruption.Cancel();
        }

        var result = await new DirectRunner()
            .RunAsync(Stalling.Value, new SolveJob(new()), StopAtRoundSix, interruption.Token);
        Assert.Equal((Status.Limit, LimitKind.Interrupted, 6), (result.Status, result.Limit, result.Rounds));
        Assert.Equal(Solve(Stalling.Value, new() { MaxRounds = 6 }).ToProfile(), result.ToProfile());
    }

    [Fact]
    public void TheOrderDecidesWhoMovesFirst()
    {
        var game = new LadderRecipe(2).Generate(1);
        var natural = Solve(game).ToProfile();
        var reversed = Solve(game, new() { Order = ["agent-2", "agent-1"] }).ToProfile();
        Assert.NotEqual(natural, reversed);
        var drawn = Enumerable.Range(1, 20)
            .Select(seed => Solve(game, new() { RandomOrder = true, Seed = seed }).ToProfile());
        Assert.Equal([natural, reversed], drawn.ToHashSet());
    }

    [Fact]
    public void AnEquilibriumAsStartIsKept()
    {
        var equilibrium = Solve(Stalling.Value, new() { Method = Method.Lemke }).ToProfile();
        var result = Solve(Stalling.Value, new() { Start = equilibrium });
        Assert.Equal((1, equilibrium), (result.Rounds, result.ToProfile()));
    }

    [Fact]
    public void SimultaneousTurnsSettleAndIgnoreTheOrder() =>
        TinyGames.Sample(30, new RandomRecipe(8, 3, 0.5).Generate, (game, _) =>
    {
        var options =
            new SolveOptions { Schedule = Schedule.Simultaneous, Method = Method.GaussSeidel, MaxRounds = 10 };
        Assert.Equal(Solve(game, options).ToProfile(),
            Solve(game, options with { Order = ["agent-3", "agent-1", "agent-2"] }).ToProfile());
        var result = Solve(game, new() { Schedule = Schedule.Simultaneous, Decentralized = true });
        Assert.Equal((Status.Equilibrium, "simultaneous"), (result.Status, result.Method));
    });

    [Fact]
    public void DecentralizedRoundsSettleChicagoWithoutPivots()
    {
        var result = Solve(GameFile.Load(Needs.Shared("games/chicago-sketch-20.json")), new() { Decentralized = true });
        Assert.Equal(Status.Equilibrium, result.Status);
        Assert.Equal(["gauss-seidel", "damped"], result.Stages.Select(stage => stage.Method));
    }

    private static Result Solve(Game game, SolveOptions options = null) => GameSolver.Solve(game, options);
}
