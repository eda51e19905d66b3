using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats;
using Dspi.Tests.Support;
using static Dspi.Tests.Uncertainty.BruteForceChecks;

namespace Dspi.Tests.Uncertainty;

/// <summary>
/// Published demand on real roads, and Pan and Morton's smugglers, against values from other solvers.
/// </summary>
public class PublicTripTests
{
    /// <summary>The literature gives the chance of evasion, which is this sum of the weights less our value.</summary>
    private const double SnipWeight = 1.0000000018;

    [Theory]
    [InlineData("siouxfalls", 528, 3176000, 569167.341, 4121179.34)]
    [InlineData("anaheim", 1406, 1248129.43, 791322.682, 1901309.05)]
    public void TheDistrictsHaveTheirValues(string name, int trips, double untouched, double firstAlone, double pooled)
    {
        var game = Load(name);
        var idle = GameSolver.Verify(game, Profile.Zero(game), cancellation: Never);
        var plan = GameSolver.Plan(game, cancellation: Never);

        Assert.Equal(trips, game.Agents.Sum(agent => agent.TripCount));
        Assert.Equal(untouched, idle.Welfare.Value, 0.01);
        Assert.Equal(firstAlone, idle.Agents[0].BestResponse.Value, 0.001);
        Assert.Equal(Status.Optimal, plan.Status);
        Assert.Equal(pooled, plan.Welfare.Value, 0.01);
    }

    [Theory]
    [InlineData("siouxfalls", Method.Auto, Engine.OrTools, 0)]
    [InlineData("siouxfalls", Method.Lemke, Engine.Native, 0)]
    [InlineData("anaheim", Method.Auto, Engine.Native, 0)]
    [InlineData("anaheim", Method.Lemke, Engine.Native, 0)]
    [InlineData("siouxfalls-discrete", Method.Auto, Engine.Native, 0.01)]
    [InlineData("anaheim-discrete", Method.Auto, Engine.Native, 0.01)]
    [InlineData("anaheim-discrete", Method.Auto, Engine.Native, 0)]
    public void TheRoadGamesAreCertified(string name, Method method, Engine engine, double gap)
    {
        var result = GameSolver.Solve(
            Load(name), new SolveOptions { Method = method, Engine = engine, Gap = gap }, cancellation: Never);
        Assert.Equal(Status.Equilibrium, result.Status);
        Assert.InRange(result.Regret.Value, 0, Math.Max(gap, 1e-6));
    }

    [Theory]
    [InlineData(0, 0.4218316066, 1e-9)]
    [InlineData(30, 0.3131350535, 1e-9)]
    [InlineData(40, 0.3082665945, 1e-6)]
    [InlineData(60, 0.3054659803, 1e-6)]
    [InlineData(90, 0.3049906209, 1e-6)]
    public void TheSmugglersLeastChanceIsThePublishedOne(int budget, double evasion, double accuracy) =>
        Assert.Equal(evasion, SnipWeight - Solved(Snip("sensor", budget)), accuracy);

    [Theory]
    [InlineData("sensor_half", 0.275516, 0.003)]
    [InlineData("sensor_tenth", 0.228703, 0.07)]
    [InlineData("sensor_perfect", 0.205312, 0.014)]
    public void StrongerSensorsDoAtLeastWhatAnotherSolverFound(string sensor, double found, double gap) =>
        Assert.InRange(SnipWeight - Solved(Snip(sensor, 30)), found * (1 - gap), found + 1e-6);

    [Fact]
    public void ASearchThatIsCutShortStillHasAProvedBound()
    {
        var game = Snip("sensor_tenth", 30);
        var (best, within) =
            (Solved(game), GameSolver.Solve(game, new SolveOptions { Gap = 0.02 }, cancellation: Never));
        Assert.Equal(Status.Equilibrium, within.Status);
        Assert.InRange(within.Agents[0].BestResponse.Value, best + 1e-6, within.Welfare.Value / 0.98);
    }

    [Fact]
    public async Task ADemandFileGivesTheTripsOfItsTable()
    {
        var run = await Tool.Run(
            "inspect", Needs.Shared("networks/tntp/SiouxFalls_net.tntp"), "--length", "free_flow_time", "--agent",
            "all,1",
            "--trips", Needs.Shared("networks/tntp/SiouxFalls_trips.tntp"), "--json");
        var agent = run.Json.GetProperty("agents")[0];
        Assert.Equal(
            (528, 3176000), (agent.GetProperty("trips").GetInt32(), agent.GetProperty("baseline").GetDouble()));
    }

    private static Game Load(string name) => GameFile.Load(Needs.Shared($"cases/trips/{name}.json"));

    private static double Solved(Game game)
    {
        var result = GameSolver.Solve(game);
        Assert.Equal(Status.Equilibrium, result.Status);
        return result.Welfare.Value;
    }

    private static Game Snip(string sensor, int budget) => GameFile.Parse(
        JsonSerializer.Serialize(new
        {
            adversary = "evader",
            network = new { file = "arcs.csv", evasionInterdicted = sensor },
            agents = new[] { new { name = "border", trips = "trips.csv", budget } },
        }),
        Needs.Shared("networks/snip"));
}
