using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Uncertainty;

/// <summary>Trips, scenarios, types and evaders as users write them, and what they get back.</summary>
public class UncertainFileTests : FolderTest
{
    internal const string Everything = """
        { "interdiction": "discrete",
          "network": { "extension": 10, "arcs": [
            { "id": "a", "from": "s", "to": "t", "length": 10 }, { "id": "b", "from": "s", "to": "t", "length": 12 },
            { "id": "c", "from": "u", "to": "s", "length": 1 } ] },
          "scenarios": [ { "name": "dry", "probability": 0.5 },
            { "name": "wet", "probability": 0.5, "length": { "a": 20 }, "extension": { "b": "closed" } } ],
          "agents": [
            { "name": "one", "budget": 1, "giveUp": "3x",
              "trips": [ { "source": "s", "target": "t", "weight": 2 }, { "source": "u", "target": "t", "giveUp": 15 } ] },
            { "name": "two", "source": "s", "target": "t", "types": [
              { "name": "rich", "probability": 0.25, "budget": 2 }, { "name": "poor", "probability": 0.75, "budget": 0 } ] } ] }
        """;

    private static readonly string[] Roads =
        [Tool.Example("border/roads.csv"), "--id-column", "id", "--length", "minutes", "--discrete", "--extension",
            "10"];

    [Theory]
    [InlineData("trips", 1600, 1800)]
    [InlineData("scenarios", 10.8, 14.8)]
    [InlineData("types", 20, 30)]
    [InlineData("evader", 0.1135, 0.58)]
    public async Task TheManualsExamplesHaveItsFiguresAndPassVerify(string name, double before, double after)
    {
        string game = Tool.Example($"border/{name}.json"), printed = await Printed("solve", game, "--json");
        var result = JsonSerializer.Deserialize<JsonElement>(printed);

        Assert.Equal(
            before,
            result.GetProperty("agents").EnumerateArray().Sum(agent => agent.GetProperty("baseline").GetDouble()),
            1e-12);
        Assert.Equal(after, result.GetProperty("welfare").GetDouble(), 1e-12);
        Assert.Equal(printed, await Printed("solve", game, "--json", "--direct"));
        Assert.Contains(
            "Equilibrium, certified", await Printed("verify", game, Save("result.json", printed), "--direct"));
    }

    [Fact]
    public async Task AResultHasEachTypesMoveAndTheUseOfTheArcs()
    {
        var agents = (await Tool.Run("solve", Tool.Example("border/types.json"), "--json", "--direct")).Json
            .GetProperty("agents");
        var types = agents[0].GetProperty("types").EnumerateArray().Select(type => (
            type.GetProperty("name").GetString(), type.GetProperty("probability").GetDouble(),
            type.GetProperty("value").GetDouble(),
            type.GetProperty("bestResponse").GetDouble(), type.GetProperty("spent").GetDouble(),
            type.GetProperty("interdiction").GetPropertyCount()));
        Assert.Equal([("at the bridge", 0.5, 20.0, 20.0, 1.0, 1), ("at the tunnel", 0.5, 10.0, 10.0, 0.0, 0)], types);
        Assert.Equal(15, agents[0].GetProperty("value").GetDouble());

        var use = (await Tool.Run("solve", Tool.Example("border/trips.json"), "--json", "--direct")).Json
            .GetProperty("agents")[0].GetProperty("use");
        Assert.Equal(new() { ["tunnel"] = 100, ["pass"] = 40 }, use.Deserialize<Dictionary<string, double>>());
    }

    [Fact]
    public async Task EfficiencyWithTypesHasAnExpectedPlannerAndNoPlans()
    {
        var json = (await Tool.Run("efficiency", Tool.Example("border/types.json"), "--json")).Json;
        Assert.Equal((40, 30), (json.GetProperty("planner").GetDouble(), json.GetProperty("worst").GetDouble()));
        Assert.All(
            ["planner", "coordinated"],
            plan => Assert.Equal(JsonValueKind.Null, json.GetProperty("results").GetProperty(plan).ValueKind));
    }

    [Fact]
    public async Task VerifyNamesTheTypeThatWouldGain()
    {
        string idle = Save(
            "idle.json",
            """
            { "agents": [ { "name": "customs", "interdiction": {} },
              { "name": "police", "interdiction": { "tunnel": 1 } } ] }
            """);
        var run = await Tool.Run("verify", Tool.Example("border/types.json"), idle, "--direct");
        Assert.Equal(1, run.Code);
        Assert.Contains("customs, if at the bridge, can go from 10 to 20 min", run.Output);
    }

    [Fact]
    public async Task OptionsAndTablesSayWhatAGameFileCan()
    {
        string trips = Save(
            "demand.csv",
            "agent;origin;destination;demand\ncustoms;port;border;100\ncustoms;town;border;40\n"
            + "customs;port;port;7\npolice;town;border;1\n");
        string types = Save(
            "agents.csv",
            "name,kind,probability,source,target,budget\nc,rich,0.5,port,border,2\nc,poor,0.5,port,border,0\n");
        string files = Save("files.csv", "name,trips,budget\ncustoms,demand.csv,1\n");

        var run = await Tool.Run(["solve", .. Roads, "--trips", trips, "--agent", "customs,1", "--json", "--direct"]);
        Assert.Equal(1800, run.Json.GetProperty("welfare").GetDouble());
        Assert.Contains("no agent takes the 1 trip of \"police\"", run.Error);
        Assert.Equal(1800, await WelfareAsync([.. Roads, "--agents", files]));
        Assert.Equal(15, await WelfareAsync([.. Roads, "--agents", types, "--types", "kind"]));
        Assert.Equal(
            14.8,
            await WelfareAsync([.. Roads, "--agent", "c,port,border,1", "--scenario", "dry,0.6", "--scenario",
                "flood,0.4,length=flooded"]),
            1e-12);
        Assert.Equal(0.7, await WelfareAsync([Roads[0], "--adversary", "evader", "--agent", "c,port,border,2"]), 1e-12);
        await AssertRefused("name the column of its types with --types", ["solve", .. Roads, "--agents", types]);
        await AssertRefused("no agent takes them", ["solve", .. Roads, "--trips", trips, "--agent", "c,port,border,1"]);
    }

    [Theory]
    [InlineData("\"weight\": 2", "\"weight\": -2", "line 9: trip 1: the weight is -2")]
    [InlineData("\"source\": \"u\"", "\"source\": \"v\"", "line 9: trip 2: its source \"v\" is not a node")]
    [InlineData(
        "\"source\": \"s\", \"target\": \"t\", \"weight", "\"source\": \"t\", \"target\": \"s\", \"weight",
        "trip 1: no path leads")]
    [InlineData("\"source\": \"u\", ", "", "line 9: \"source\" is missing")]
    [InlineData(
        "\"dry\", \"probability\": 0.5", "\"dry\", \"probability\": 0.4",
        "line 5: scenarios: the probabilities add up to 0.9")]
    [InlineData("0.75", "0.7", "line 10: agent \"two\", types: the probabilities add up to 0.95")]
    [InlineData("\"poor\"", "\"rich\"", "two types have the name \"rich\"")]
    [InlineData("{ \"a\": 20 }", "{ \"d\": 20 }", "line 6: the network has no arc \"d\"")]
    [InlineData("{ \"a\": 20 }", "0", "has length 0 in scenario \"wet\"")]
    [InlineData("\"length\": { \"a\"", "\"cost\": { \"a\"", "cannot vary by scenario")]
    [InlineData("\"budget\": 1,", "\"budget\": 1, \"source\": \"s\",", "cannot stand beside \"trips\"")]
    [InlineData("\"name\": \"two\",", "\"name\": \"two\", \"private\": true,", "not offered for a private agent")]
    [InlineData(
        "{ \"interdiction\"", "{ \"adversary\": \"evader\", \"interdiction\"", "line 3: the evasion is missing")]
    public Task AFaultIsNamedByItsPlace(string sound, string faulty, string says) =>
        AssertRefused(says, "solve", Save("game.json", Everything.Replace(sound, faulty)));

    [Theory]
    [InlineData("source,target,weight\nport,border,1\nport,nowhere,1\n", "line 3: its target \"nowhere\"")]
    [InlineData("source,target,weight\nport,border,\n", "line 2: the weight is empty")]
    [InlineData("agent,source,target\ncustom,port,border\n", "no row for agent \"customs\"")]
    [InlineData("source,target,weight\nport,border,0\n", "no trip with a weight above 0")]
    public Task AFaultOfATableIsNamedByItsLine(string table, string says) =>
        AssertRefused(says, ["solve", .. Roads, "--trips", Save("trips.csv", table), "--agent", "customs,1"]);

    [Theory]
    [InlineData("--give-up 5", "an evader does not give up")]
    [InlineData("--sites junctions", "not offered on junctions")]
    [InlineData("--evasion minutes", "line 2: in the column \"minutes\" the evasion is 10")]
    [InlineData("--evasion-interdicted 0.75", "between 0 and the evasion of 0.7")]
    public Task AnEvaderRefusesWhatItCannotUse(string options, string says) =>
        AssertRefused(
            says, ["solve", Roads[0], "--adversary", "evader", "--agent", "c,port,border,2", .. options.Split(' ')]);

    [Theory]
    [InlineData("plan", "has types")]
    [InlineData("equilibria", "has types")]
    [InlineData("solve --mixed", "has types")]
    [InlineData("solve --select best", "has types")]
    [InlineData("efficiency --exact", "has types")]
    [InlineData("export --to nfg", "has types")]
    public Task WhatIsNotOfferedWithTypesIsRefused(string command, string says) =>
        AssertRefused(says, [.. command.Split(' '), Tool.Example("border/types.json")]);

    [Theory]
    [InlineData("solve --method regularized")]
    [InlineData("solve --method paper")]
    [InlineData("solve --select worst")]
    [InlineData("efficiency --exact")]
    public async Task ThePapersOwnMethodsTakeOneTripAndNoMore(string command)
    {
        string[] line =
            [.. command.Split(' '), Roads[0], "--length", "minutes", "--agent", "c,1", "--direct", "--trips"];
        await AssertRefused("offered only for one trip", [.. line, Tool.Example("border/trips.csv")]);
        Assert.NotEmpty(await Printed([.. line, Save("one.csv", "source,target\nport,border\n")]));
    }

    [Fact]
    public void TooManyCombinationsAreRefusedBeforeAnyIsValued()
    {
        var network = GameFile.Parse(Everything).Network;
        var plain = new Agent(network, "any", "s", "t", 1);
        var typed = Enumerable.Range(0, 13)
            .Select(agent => Agent.WithTypes($"a{agent}", [new("x", 0.5, plain), new("y", 0.5, plain)]));
        Assert.Contains(
            "limit of 4,096",
            Assert.Throws<InputException>(() => new Game(network, typed, InterdictionKind.Discrete)).Message);
        Assert.Contains("limit of 10,000", Assert.Throws<InputException>(
            () => network.WithScenarios(Enumerable.Range(0, 20_000)
                .Select(one => new Scenario($"{one}", 5e-5, network)))).Message);
        Assert.Contains("limit of 2,000,000", Assert.Throws<InputException>(
            () => Agent.WithTrips(network, "many", Enumerable.Repeat(new Trip("s", "t"), int.MaxValue), 1)).Message);
    }

    [Fact]
    public void APrivateAgentHasItsTripsInItsOwnFile()
    {
        var game = GameFile.Load(Tool.Example("border/evader.json"));
        Save("own.csv", "source,target,weight\nport,border,0.7\ntown,border,0.3\n");
        var file =
            PrivateAgentFile.Load(Save("agent.json", """{ "name": "customs", "trips": "own.csv", "budget": 2 }"""));
        File.Delete(PathOf("own.csv"));
        Assert.Equal(game.Agents[0].Adversary, file.Bind(game.Network, game.Adversary).Adversary);
    }

    [Fact]
    public async Task AnExportHasEachArcsUseBeforeAndAfter()
    {
        string game = Tool.Example("border/scenarios.json"),
        result = Save("result.json", await Printed("solve", game, "--json", "--direct"));
        var rows = Rows(await Printed("export", game, "--to", "csv", "--result", result));
        string[] Column(string name) => [.. rows.Take(2).Select(row => row[name])];

        Assert.Equal(["40", "12"], Column("length_flood"));
        Assert.Equal(["0.6", "0.4"], Column("use_before_customs"));
        Assert.Equal(["22", "22"], Column("length_after"));
    }

    [Fact]
    public async Task AStudyDrawsTripsAndEvaders()
    {
        string study = Save("study.json", """
            { "name": "s", "generator": "random", "adversary": "evader", "instances": 2, "starts": 2,
              "cells": { "nodes": 6, "agents": 2, "density": 0.5, "tripsPerAgent": [1, 3] } }
            """);
        await Printed("study", "run", study, "--store", PathOf("store.db"));
        string[] rows = (await Printed("study", "export", "s", "--store", PathOf("store.db"))).Trim().Split('\n');
        var game = GameFile.Parse(await Printed("study", "game", "s", "2", "1", "--store", PathOf("store.db")));

        Assert.Equal(["tripsPerAgent", "1", "1", "3", "3"], rows.Select(row => row.Trim().Split(',')[^1]));
        Assert.Equal((AdversaryKind.Evader, 3), (game.Adversary, game.Agents[0].TripCount));
        Assert.All(
            game.Network.Evasions.Zip(game.Network.EvasionsInterdicted),
            arc => Assert.Equal(arc.First / 2, arc.Second));
    }
}
