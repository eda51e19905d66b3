using System.Text.Json.Nodes;
using Dspi.Core;
using Dspi.Core.Runs;
using Dspi.Formats;
using Dspi.Tests.Support;
using static Dspi.Tests.Uncertainty.BruteForceChecks;

namespace Dspi.Tests.Flows;

/// <summary>Flows whose values come from the Pyomo gallery, from SECQUOIA and from NetworkX.</summary>
public class PublicFlowTests
{
    [Theory]
    [InlineData("pyomo-max", 0, 80)]
    [InlineData("pyomo-max", 1, 10)]
    [InlineData("pyomo-max", 2, 0)]
    [InlineData("pyomo-min-cost", 0, 700)]
    [InlineData("pyomo-min-cost", 1, 7300)]
    [InlineData("pyomo-min-cost", 2, 21000)]
    [InlineData("secquoia", 0, 432)]
    [InlineData("secquoia", 4, 165)]
    [InlineData("secquoia", 5, 117)]
    [InlineData("secquoia", 6, 75)]
    public void OneAgentLeavesThePublishedFlowOrCost(string name, int budget, double expected)
    {
        var file = JsonNode.Parse(File.ReadAllText(PathOf(name)));
        file["agents"][0]["budget"] = budget;
        var game = GameFile.Parse(file.ToJsonString(), Path.GetDirectoryName(PathOf(name)));
        foreach (var engine in Enum.GetValues<Engine>())
        {
            var result = GameSolver.Solve(game, new SolveOptions { Engine = engine }, cancellation: Never);
            Assert.Equal(Status.Equilibrium, result.Status);
            Assert.Equal(expected, Figure(result.Agents[0]), 1e-7);
        }
    }

    [Theory]
    [InlineData("chicago-max", new[] { 47000.0, 23000, 30000, 31500 })]
    [InlineData("chicago-min-cost", new[] { 1241345.0, 1363650, 1255010, 1778190 })]
    public void ChicagoHasItsUntouchedFiguresAndSettles(string name, double[] untouched)
    {
        var result = GameSolver.Solve(GameFile.Load(PathOf(name)), cancellation: Never);
        Assert.Equal(Status.Equilibrium, result.Status);
        Assert.Equal(untouched, result.Agents.Select(agent => Math.Round(agent.FlowBefore ?? agent.Baseline.Value, 4)));
    }

    private static double Figure(AgentResult agent) => agent.FlowAfter ?? agent.Value.Value;

    private static string PathOf(string name) => Needs.Shared($"cases/flows/{name}.json");
}
