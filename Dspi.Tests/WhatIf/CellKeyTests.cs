using System.Text.Json;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.WhatIf;

/// <summary>Paired cells, a user's own game, and the keys that any cell may have.</summary>
public class CellKeyTests : FolderTest
{
    private const string Small = """ "nodes": 6, "agents": 2, "density": 0.5 """;

    private string[] Store => ["--store", PathOf("store.db")];

    [Fact]
    public async Task APairedCellOfScaleOneRepeatsTheFirst()
    {
        var cells = await RunAsync("random", $$"""[ { {{Small}} }, { {{Small}}, "scale": [1, 0] } ]""");
        var rows = await RowsAsync();

        Assert.Equal(rows[..3].Select(row => row["worst"]), rows[3..6].Select(row => row["worst"]));
        Assert.Equal(rows[..3].Select(row => row["untouched"]), rows[6..].Select(row => row["worst"]));
        Assert.Equal(0, cells[1].GetProperty("difference").GetProperty("high").GetDouble());
        Assert.Equal(
            1 - cells[0].GetProperty("meanLoss").GetDouble(),
            cells[2].GetProperty("difference").GetProperty("mean").GetDouble(), 1e-12);
        Assert.Equal(
            rows[..3].MaxBy(row => double.Parse(row["loss"]))["instance"],
            $"{cells[0].GetProperty("largestInstance")}");
    }

    [Fact]
    public async Task AppendedCellsExtendAStudy()
    {
        string whole = $$"""[ { {{Small}} }, { {{Small}}, "intervention": "fund", "share": 1, "paths": "walk", "costValues": "whole" } ]""";
        await RunAsync("random", $"{{ {Small} }}");
        await RunAsync("random", whole);
        var extended = await RowsAsync();
        await AssertRefused("the number of cells was 2", ["study", "run", Study("random", $"{{ {Small} }}"), .. Store]);
        var game = GameFile.Parse(await Printed(["study", "game", "s", "2", "1", .. Store]));
        await Printed(["study", "delete", "s", .. Store]);
        await RunAsync("random", whole);

        Assert.Equal(await RowsAsync(), extended);
        Assert.All(extended[3..], row => Assert.Equal(double.Parse(row["planner"]), double.Parse(row["after"]), 1e-6));
        Assert.All(game.Agents[0].Costs, cost => Assert.Contains(cost, (double[])[1, 2, 3, 4, 5]));
    }

    [Fact]
    public async Task AGameWithScenariosAndTypesIsCopiedAndDisturbed()
    {
        var own = GameFile.Load(Save("own.json", Uncertainty.UncertainFileTests.Everything));
        await RunAsync("game", """{ "game": "own.json", "noise": [0, 0.2] }""");
        File.Delete(PathOf("own.json"));
        var (same, noisy) = (await GameAsync("1"), await GameAsync("2"));
        double[] factors = [.. noisy.Network.Scenarios[1].Network.Lengths.Zip(
            own.Network.Scenarios[1].Network.Lengths, (now, was) => now / was),
            noisy.Agents[1].Types[0].Agent.Budget / 2];

        Assert.Equal(TinyGames.Json(new(own.Network, own.Agents, own.Interdiction, same.Name)), TinyGames.Json(same));
        Assert.Equal(4, factors.Where(factor => factor is >= 0.8 and <= 1.2).Distinct().Count());
        Assert.All(await RowsAsync(), row => Assert.Equal(("own.json", "measured"), (row["game"], row["status"])));

        async Task<Core.Games.Game> GameAsync(string cell) =>
            GameFile.Parse(await Printed(["study", "game", "s", cell, "1", .. Store]));
    }

    [Theory]
    [InlineData("random", $$"""{ {{Small}}, "share": 0.5 }""", "only a cell with")]
    [InlineData("random", $$"""{ {{Small}}, "scale": -1 }""", "scale")]
    [InlineData("random", $$"""{ {{Small}}, "method": "regularized", "tau": -1 }""", "tau")]
    [InlineData("game", """{ "game": "own.json", "noise": 1 }""", "below 1")]
    [InlineData("game", """{ "game": "own.json", "intervention": "deal" }""", "has types")]
    public Task AFaultyCellIsRefused(string generator, string cells, string says)
    {
        Save("own.json", Uncertainty.UncertainFileTests.Everything);
        return AssertRefused(says, ["study", "run", Study(generator, cells), .. Store]);
    }

    private string Study(string generator, string cells) => Save(
        "study.json",
        $$"""{ "name": "s", "generator": "{{generator}}", "paired": true, "instances": 3, "starts": 2, "cells": {{cells}} }""");

    private async Task<JsonElement> RunAsync(string generator, string cells) =>
        JsonSerializer.Deserialize<JsonElement>(
            await Printed(["study", "run", Study(generator, cells), "--json", .. Store])).GetProperty("cells");

    private async Task<List<Dictionary<string, string>>> RowsAsync() =>
        Rows(await Printed(["study", "export", "s", .. Store]));
}
