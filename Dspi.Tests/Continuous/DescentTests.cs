using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Complementarity;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Continuous;

public class DescentTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void AStepNeverRaisesTheSumOfTheGains() => TinyGames.ForAll(
        200,
        seed => (seed % 6) switch
        {
            0 => new RandomRecipe(8, 3, 0.4) { Adversary = AdversaryKind.MinCostFlow }.Generate(seed),
            1 => new RandomRecipe(8, 3, 0.4) { TripsPerAgent = 3 }.Generate(seed),
            2 => new RandomRecipe(12, 4, 0.4).Generate(seed),
            _ => new TiedRecipe(9, 25, 5).Generate(seed),
        },
        (game, seed) =>
        {
            var start = RandomProfiles.Draw(game, new SeededRandom(seed));
            var before = GameSolver.Verify(game, start, null, Token);
            var next = GapDescent.For(game).Step(start, 1e-9, Token);
            double slack = 1e-6 * (1 + before.Welfare.Value);
            Assert.InRange(Gains(GameSolver.Verify(game, next, null, Token)), 0, Gains(before) + slack);
        });

    [Fact]
    public async Task ItSettlesAGridAroundWhichDampedRoundsOrbit()
    {
        var game = new GridRecipe(16, 10, 60).Generate(1);
        using var session = GameSession.InProcess(game, Engine.Native);
        using var control = new RunControl(null, null, Token);
        var result = await new Run(session, new SolveOptions(), control, 20_000)
            .ConcludeAsync(run => new DescentStage(run).SolveAsync(40));
        Assert.Equal(Status.Equilibrium, result.Status);
        var damped = await new Run(session, new SolveOptions(), control, 1000)
            .ConcludeAsync(run => run.PlayAsync(Stages.Damped(run, 0.0625)));
        Assert.InRange(damped.Regret.Value, 1e-4, 1);
        Assert.True(GameSolver.Verify(game, result.ToProfile(), null, Token).IsEquilibrium);
    }

    private static double Gains(Certificate verdict) =>
        verdict.Agents.Sum(agent => agent.BestResponse.Value - agent.Value.Value);
}
