using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Flows;

/// <summary>Flows as users write them, and what they get back.</summary>
public class FlowFileTests : FolderTest
{
    internal const string DimacsMax = "c two ways\np max 3 3\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\na 1 3 2\n";
    internal const string DimacsMin = "p min 3 3\nn 1 5\nn 3 -5\na 1 2 0 5 1\na 2 3 0 4 1\na 1 3 0 2 7\n";

    internal const string Shipments = """
        { "adversary": "min-cost-flow",
          "network": { "arcs": [
            { "id": "a", "from": "s", "to": "t", "length": 1, "capacity": 2 },
            { "id": "b", "from": "s", "to": "t", "length": 3, "capacity": 4 } ] },
          "scenarios": [ { "name": "dry", "probability": 0.5 },
            { "name": "wet", "probability": 0.5, "capacity": { "a": 1 } } ],
          "agents": [
            { "name": "one", "budget": 1, "supplies": { "s": 9, "t": -3 } },
            { "name": "two", "budget": 0,
              "trips": [ { "supplies": { "s": 1, "t": -4 }, "weight": 2, "giveUp": 10 } ] } ] }
        """;

    private static readonly string Roads = Tool.Example("supply/roads.csv");

    [Theory]
    [InlineData("trafficking", 0, 50)]
    [InlineData("supply-line", 380, 480)]
    public async Task TheManualsExamplesHaveItsFiguresAndPassVerify(string name, double before, double after)
    {
        string game = Tool.Example($"supply/{name}.json"), printed = await Printed("solve", game, "--json");
        var agent = JsonSerializer.Deserialize<JsonElement>(printed).GetProperty("agents")[0];

        Assert.Equal(
            (before, after), (agent.GetProperty("baseline").GetDouble(), agent.GetProperty("value").GetDouble()));
        Assert.Equal(printed, await Printed("solve", game, "--json", "--direct"));
        Assert.Contains(
            "Equilibrium, certified", await Printed("verify", game, Save("result.json", printed), "--direct"));
    }

    [Fact]
    public async Task AResultAndItsExportHaveTheFlowsAndTheCut()
    {
        string game = Tool.Example("supply/trafficking.json"),
        printed = await Printed("solve", game, "--json", "--direct");
        var agent = JsonSerializer.Deserialize<JsonElement>(printed).GetProperty("agents")[0];
        var rows = Rows(await Printed("export", game, "--to", "csv", "--result", Save("result.json", printed)));
        string Column(string name) => string.Join(' ', rows.Select(row => row[name]));

        Assert.Equal(
            (100, 50), (agent.GetProperty("flowBefore").GetDouble(), agent.GetProperty("flowAfter").GetDouble()));
        Assert.Equal(["coast bridge", "lock gate", "mountain pass"], agent.GetProperty("cut").Deserialize<string[]>());
        Assert.Equal(
            ["60 50 70 40 30 10", "0 1 0 0 0 0", "0 1 0 1 0 1"],
            [Column("capacity"), Column("is_closed"), Column("cut_customs")]);
        Assert.StartsWith("NFG", await Printed("export", game, "--to", "nfg"));
    }

    [Fact]
    public async Task AResultHasTheDemandThatIsLeftUnmet()
    {
        var agents = (await Tool.Run("solve", Save("game.json", Shipments), "--json")).Json.GetProperty("agents");
        Assert.Equal([0, 6], agents.EnumerateArray().Select(agent => agent.GetProperty("unmet").GetDouble()));
        Assert.Equal([6, 62], agents.EnumerateArray().Select(agent => agent.GetProperty("baseline").GetDouble()));
    }

    [Theory]
    [InlineData(DimacsMax, "max-flow --discrete", 4)]
    [InlineData(DimacsMax, "max-flow", 1)]
    [InlineData(DimacsMin, "min-cost-flow", 19)]
    public async Task ADimacsFileStatesItsOwnProblem(string text, string options, double welfare) => Assert.Equal(
        welfare,
        await WelfareAsync([Save("flow.txt", text), "--agent", "a,,,1", "--adversary", .. options.Split(' ')]));

    [Theory]
    [InlineData(DimacsMax, "", "", "shortest-path", "choose that with --adversary max-flow")]
    [InlineData(DimacsMax, "2 3 4", "2 3 -4", "max-flow", "line 6: in the column \"capacity\" the capacity is -4")]
    [InlineData(DimacsMax, "1 3 2", "1 3 Infinity", "max-flow", "infinite")]
    [InlineData(DimacsMax, "1 3 2", "1 3 2 9", "max-flow", "line 7: an arc must read \"a FROM TO CAPACITY\"")]
    [InlineData(DimacsMax, "", "", "min-cost-flow --length 1", "needs supplies")]
    [InlineData(DimacsMax, "", "", "max-flow --give-up 3", "does not give up")]
    [InlineData(DimacsMax, "", "", "max-flow --cap 3", "leave the cap out")]
    [InlineData(DimacsMax, "", "", "max-flow --method lemke", "not concave")]
    [InlineData(DimacsMax, "", "", "max-flow --select best", "exact extremes")]
    [InlineData(DimacsMax, "", "", "max-flow --sites junctions", "no capacity to remove in part")]
    [InlineData(DimacsMin, "1 2 0 5", "1 2 1 5", "min-cost-flow", "line 4: a lower bound")]
    [InlineData(DimacsMin, "n 3 -5", "n 1 -5", "min-cost-flow", "line 3: the node 1 has a supply already")]
    [InlineData(DimacsMin, "3 0 4", "3 0 1", "min-cost-flow", "only 3 of its demand of 5 can be met")]
    [InlineData(DimacsMin, "", "", "min-cost-flow --give-up 3x", "not a multiple")]
    [InlineData(DimacsMin, "", "", "min-cost-flow --discrete --extension closed", "needs a giveUp")]
    [InlineData(DimacsMin, "", "", "max-flow", "only the adversary min-cost-flow has supplies")]
    public Task AFaultIsRefusedWithItsCause(string text, string sound, string faulty, string options, string says) =>
        AssertRefused(
            says,
            ["solve", Save("flow.txt", sound == "" ? text : text.Replace(sound, faulty)), "--agent", "a,,,1",
                "--adversary",
                .. options.Split(' ')]);

    [Theory]
    [InlineData("\"t\": -3", "\"x\": -3", "line 8: agent \"one\": its supplies name \"x\"")]
    [InlineData("\"t\": -3", "\"t\": 3", "it has no demand")]
    [InlineData("\"t\": -3", "\"t\": -6", "only 5 of its demand of 6 can be met in scenario \"wet\"")]
    [InlineData("\"capacity\": 4", "\"capacity\": -4", "line 4: the capacity is -4")]
    [InlineData("\"budget\": 1,", "\"budget\": 1, \"source\": \"s\",", "cannot stand beside \"supplies\"")]
    public Task AFaultOfAGameFileIsNamedByItsPlace(string sound, string faulty, string says) =>
        AssertRefused(says, "solve", Save("game.json", Shipments.Replace(sound, faulty)));

    [Theory]
    [InlineData("node,supply\nport,80\ncity,-80\n")]
    [InlineData("Agent;Node;Supply;Demand\nnavy;port;80,0;\nnavy;city;;80\n")]
    public async Task SuppliesMayComeFromATable(string table) => Assert.Equal(480, await WelfareAsync(
        [Roads, "--adversary", "min-cost-flow", "--length", "hours", "--agent", "navy,2", "--supplies",
            Save("own.csv", table)]));

    [Fact]
    public async Task ACapacityThatIsNotReadIsWarnedOf()
    {
        string roads = Save("roads.csv", "from,to,length,cap_tons\ns,t,1,1\n"),
        supplies = Save("own.csv", "node,supply\ns,2\nt,-2\n");
        var run =
            await Tool.Run("inspect", roads, "--adversary", "min-cost-flow", "--agent", "a,1", "--supplies", supplies);
        Assert.Contains("--capacity cap_tons", run.Output);
        await AssertRefused("name one with --capacity", "inspect", roads, "--adversary", "max-flow");
    }

    [Fact]
    public void APrivateAgentHasItsSuppliesInItsOwnFile()
    {
        var game = GameFile.Parse(Shipments);
        var file = PrivateAgentFile.Load(
            Save("agent.json", """{ "name": "one", "supplies": { "s": 9, "t": -3 }, "budget": 1 }"""));
        Assert.Equal(game.Agents[0].Adversary, file.Bind(game.Network, game.Adversary).Adversary);
    }

    [Theory]
    [InlineData("max-flow", AdversaryKind.MaxFlow)]
    [InlineData("min-cost-flow", AdversaryKind.MinCostFlow)]
    public async Task AStudyDrawsCapacities(string adversary, AdversaryKind kind)
    {
        string study = Save("study.json", $$"""
            { "name": "s", "generator": "random", "adversary": "{{adversary}}", "instances": 3, "starts": 2,
              "cells": { "nodes": 6, "agents": 2, "density": 0.5 } }
            """);
        await Printed("study", "run", study, "--store", PathOf("store.db"));
        var game = GameFile.Parse(await Printed("study", "game", "s", "1", "1", "--store", PathOf("store.db")));

        Assert.Equal((kind, game.Network.ArcCount), (game.Adversary, game.Network.Capacities.Length));
        Assert.All(game.Network.Capacities, capacity => Assert.InRange(capacity, 1, 5));
    }
}
