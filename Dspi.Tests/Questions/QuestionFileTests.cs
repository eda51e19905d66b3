using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Questions;

/// <summary>The keys, options and columns that ask for sites, closures, caps, lists of ends and places.</summary>
public class QuestionFileTests : FolderTest
{
    /// <summary>Two ways from s to t, of 2 by a and of 5 by b.</summary>
    private const string Roads = """
        from,to,length,directed,most,toll
        s,a,1,0,1,2
        a,t,1,0,0.5,2
        s,b,2,0,,3
        b,t,3,0,,3
        """;

    private const string Nodes = """
        node,lon,lat,cost,extension
        s,24.90,60.10,,
        a,24.91,60.11,2,closed
        b,24.91,60.09,,4
        t,24.92,60.10,,
        """;

    [Theory]
    [InlineData("--discrete --extension closed --agent p,s,t,1", 5)]
    [InlineData("--discrete --extension closed --agent p,s,t,2", 20)]
    [InlineData("--discrete --extension closed --agent p,s,t,2 --give-up 3x", 6)]
    [InlineData("--discrete --extension closed --agent p,s,t,2 --give-up 7 --engine ortools", 7)]
    [InlineData("--discrete --extension closed --agent p,s|b,t,1", 3)]
    [InlineData("--discrete --extension closed --sites roads --agent p,s,t,1 --agent q,t,s,1", 20)]
    [InlineData("--cap most --agent p,s,t,100", 3.5)]
    [InlineData("--cap 1 --sites roads --agent p,s,t,100", 4)]
    [InlineData("--cap 1 --sites junctions --agent p,s,t,100", 3)]
    [InlineData("--discrete --sites junctions --nodes NODES --extension 1 --agent p,s,t,1", 2)]
    [InlineData("--discrete --sites junctions --nodes NODES --extension 1 --agent p,s,t,3", 9)]
    public async Task OptionsAskTheQuestion(string options, double value)
    {
        string[] game = Arguments(options);
        string printed = await Printed(["solve", .. game, "--json", "--direct"]);
        Assert.Equal(value, FirstAgent(printed).GetProperty("value").GetDouble(), 1e-9);
        Assert.Equal(printed, await Printed(["solve", .. game, "--json"]));
        await Printed(["verify", game[0], Save("result.json", printed), .. game[1..], "--direct"]);
    }

    [Theory]
    [InlineData("--extension closed --agent p,s,t,1", "add --discrete")]
    [InlineData("--discrete --extension 1 --cap 1 --agent p,s,t,1", "only a continuous game has caps")]
    [InlineData("--cap -1 --agent p,s,t,1", "the cap is -1")]
    [InlineData("--sites junctions --cost toll --agent p,s,t,1", "a column of the nodes")]
    [InlineData("--sites junctions --discrete --agent p,s,t,1", "an extension for the junction")]
    [InlineData("--agent p,s|a,a|t,1", "both among its sources and among its targets")]
    [InlineData("--agent p,s,t,1 --give-up 0x", "more than 0")]
    [InlineData("--agent p,s,t,1 --give-up soon", "a multiple such as 3x")]
    [InlineData("--agent p,s,t,1 --length 0 --give-up 2x", "give a number")]
    [InlineData("--agent p,t,s,1 --directed --give-up 2x", "no path leads")]
    [InlineData("--agent p,s,t,1 --crs mercator", "EPSG")]
    public Task WhatCannotBeMeantIsRefused(string options, string says) =>
        AssertRefused(says, ["solve", .. Arguments(options), "--direct"]);

    [Fact]
    public async Task AnAdversaryWithNoPathIsCutOffAtItsNumber()
    {
        var agent = FirstAgent(await Printed(
            ["solve", .. Arguments("--agent p,t,s,1 --directed --give-up 9"), "--json", "--direct"]));
        Assert.Equal(
            (9, true, true, 0),
            (agent.GetProperty("value").GetInt32(), agent.GetProperty("givesUp").GetBoolean(),
                agent.GetProperty("cutOff").GetBoolean(), agent.GetProperty("path").GetArrayLength()));
    }

    [Theory]
    [InlineData("name,source_lon,source_lat,target,budget\np,24.9001,60.1,t,0")]
    [InlineData("name;origin lng;origin lat;source;target;budget\np;24,9001;60,1;;t;0")]
    [InlineData("name,source_x,source_y,target_x,target_y,budget\np,24.9001|24.91,60.1|60.09,24.92,60.1,0")]
    public async Task ATableGivesEndsByCoordinates(string table)
    {
        var agent = FirstAgent(await Printed(
            ["solve", .. Arguments("--nodes NODES --crs EPSG:4326"), "--agents", Save("agents.csv", table), "--json",
                "--direct"]));
        var place = agent.GetProperty("places")[0];
        Assert.Equal((2, "s"), (agent.GetProperty("value").GetInt32(), place.GetProperty("node").GetString()));
        Assert.Equal(5.56, place.GetProperty("distance").GetDouble(), 0.01);
    }

    [Fact]
    public async Task AColumnThatWasIgnoredIsReadOnlyWhenNamed()
    {
        string[] solve =
        [
            "solve", .. Arguments("--json --direct"), "--agents",
            Save("agents.csv", "name,source,target,budget,giveUp,source_lon\np,s,t,100,2x,junk"),
        ];
        var ignored = await Tool.Run(solve);
        Assert.Contains("--give-up giveUp", ignored.Error);
        Assert.False(FirstAgent(ignored.Output).TryGetProperty("giveUp", out _));
        Assert.Equal(4, FirstAgent(await Printed([.. solve, "--give-up", "giveUp"])).GetProperty("value").GetDouble());
    }

    [Fact]
    public void AColumnNamedClosedWinsWithAWarning()
    {
        Save("closed.csv", "from,to,length,Closed\ns,t,1,4");
        var (game, warnings) = Parse("""
            { "interdiction": "discrete", "network": { "file": "closed.csv", "extension": "closed" },
              "agents": [{ "name": "p", "source": "s", "target": "t", "budget": 1 }] }
            """);
        Assert.Equal([4], game.Network.Sites.Extensions);
        Assert.Contains("is taken as the extension", Assert.Single(warnings));
    }

    [Fact]
    public void RoadsArePairedAsDefinedAndTakeTheFirstArcsNumbers()
    {
        Save("mixed.csv", "from,to,length,directed,toll\na,b,1,1,1\na,b,1,0,2\na,b,1,1,3\nb,a,1,1,4\nb,c,1,1,5");
        var (game, warnings) = Parse("""
            { "sites": "roads", "network": { "file": "mixed.csv", "cost": "toll" },
              "agents": [{ "name": "p", "source": "a", "target": "c", "budget": 1 }] }
            """);
        var (network, sites) = (game.Network, game.Network.Sites);
        Assert.Equal(
            ["1 4", "2 2r", "3", "5"],
            Enumerable.Range(0, sites.Count).Select(site => string.Join(' ', sites.Arcs(site).Select(network.ArcId))));
        Assert.Equal([1, 2, 3, 5], game.Agents[0].Costs);
        Assert.Contains("the cost differs between the two directions of 1 road", Assert.Single(warnings));
        Assert.Contains(
            "part of the road \"1\"",
            Assert.Throws<InputException>(() => AgentEntry.SiteNamed(network, "4", "p")).Message);
    }

    [Fact]
    public void JunctionsHaveTheirOwnKeysAndZonesAreNone()
    {
        var (game, warnings) = Parse("""
            { "interdiction": "discrete", "sites": "junctions",
              "network": { "length": 1, "extension": 2, "cost": 3,
                "nodes": [{ "id": "z", "zone": true }, { "id": "a", "cost": { "p": 1 }, "extension": "closed" },
                          { "id": "b", "interdictable": false }],
                "arcs": [{ "from": "z", "to": "a" }, { "from": "a", "to": "b" }, { "from": "b", "to": "c" }] },
              "agents": [{ "name": "p", "source": "z", "target": ["b", "c"], "budget": 1 },
                         { "name": "q", "source": "z", "target": "c", "budget": 1, "cost": { "c": 7 } }] }
            """);
        const double Barred = double.PositiveInfinity;
        Assert.Empty(warnings);
        Assert.Equal([Sites.Closed, 2, 2], game.Network.Sites.Extensions);
        Assert.Equal([[1, Barred, 3], [Barred, Barred, 7]], game.Agents.Select(agent => agent.Costs.ToArray()));
        Assert.Equal([20, 30], game.Agents.Select(agent => agent.GiveUpLength));
    }

    [Fact]
    public async Task MovesOfOtherSitesAreNotTakenForTheGamesOwn()
    {
        string result = Save(
            "result.json",
            await Printed(["solve", .. Arguments("--sites roads --agent p,s,t,1"), "--json", "--direct"]));
        await AssertRefused("its purchases are of roads", "verify", PathOf("roads.csv"), result, "--agent", "p,s,t,1");
    }

    [Theory]
    [InlineData("roads", """ "cost": { "2": 4 } """)]
    [InlineData("roads", """ "network": { "file": "roads.csv", "cost": "toll", "nodes": "nodes.csv" } """)]
    [InlineData("junctions", """ "sites": "junctions", "network": { "file": "roads.csv", "nodes": "nodes.csv" } """)]
    public void APrivateAgentAsksAsAnOpenOneDoes(string sites, string own)
    {
        const string Agent = """
            "name": "p", "source": [{ "lon": 24.9, "lat": 60.1 }, "b"], "target": "t", "budget": 2, "giveUp": "2x"
            """;
        Arguments("");
        bool hasCopy = own.Contains("network", StringComparison.Ordinal);
        var (open, _) = Parse($$"""
            { "sites": "{{sites}}", "agents": [{ {{Agent}}, {{(hasCopy ? "" : own)}} }],
              "network": { "file": "roads.csv", "nodes": "nodes.csv",
                  {{(sites == "roads" ? "\"cost\": \"toll\"" : "")}} } }
            """);
        var bound = PrivateAgentFile.Load(Save("p.json", $"{{ {Agent}, {own} }}")).Bind(open.Network);
        Assert.Equal(open.Agents[0].Adversary, bound.Adversary);
        Assert.Equal<double>(open.Agents[0].Costs, bound.Costs);
        Assert.Equal((2, 4), (bound.Sources.Length, bound.GiveUpLength));
    }

    [Fact]
    public async Task AStudyDrawsAgentsOnJunctionsThatClose()
    {
        Arguments("");
        string study = Save("study.json", """
            { "name": "closures", "generator": "network", "interdiction": "discrete", "sites": "junctions",
              "instances": 6, "starts": 2,
              "cells": { "agents": 2, "budget": 1, "network": { "file": "roads.csv", "extension": "closed" } } }
            """);
        await Printed("study", "run", study, "--store", PathOf("studies.db"));
        var game =
            GameFile.Parse(await Printed("study", "game", "closures", "1", "1", "--store", PathOf("studies.db")));
        Assert.Equal((SiteKind.Junctions, Sites.Closed), (game.Network.Sites.Kind, game.Network.Sites.Extensions[0]));
        Assert.All(game.Agents, agent => Assert.NotNull(agent.GiveUpLength));
    }

    private static JsonElement FirstAgent(string result) =>
        JsonSerializer.Deserialize<JsonElement>(result).GetProperty("agents")[0];

    private string[] Arguments(string options)
    {
        string nodes = Save("nodes.csv", Nodes);
        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [Save("roads.csv", Roads), .. words.Select(word => word == "NODES" ? nodes : word)];
    }

    private (Game Game, List<string> Warnings) Parse(string json)
    {
        var warnings = new List<string>();
        return (GameFile.Load(Save("game.json", json), warnings.Add), warnings);
    }
}
