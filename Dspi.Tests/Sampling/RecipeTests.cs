using System.Security.Cryptography;
using System.Text;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Sampling;

public class RecipeTests
{
    [Fact]
    public void TheGeneratorIsSplitMix64()
    {
        // Seed 0 leaves the state at 0, whose first outputs are widely published.
        var random = new SeededRandom(0);
        Assert.Equal((0xE220A8397B1DCDAF >> 11) / Math.Pow(2, 53), random.NextDouble());
        Assert.Equal((0x6E789E6AA1B965F4 >> 11) / Math.Pow(2, 53), random.NextDouble());
    }

    /// <summary>Stored studies regenerate their games from seeds, so these may never change.</summary>
    [Fact]
    public void ASeedAlwaysGivesTheSameGame()
    {
        Recipe[] recipes = [new RandomRecipe(10, 3, 0.5),
            new GridRecipe(6, 2, 9) { Interdiction = InterdictionKind.Discrete }, new LadderRecipe(4, 1.5)];
        Assert.Equal("0E44928C8845 74624D3D420C C20162CB3CC7",
            string.Join(' ', recipes.Select(recipe => Fingerprint(recipe.Generate(SeededRandom.Derive(7, 1, 2))))));
    }

    [Theory]
    [InlineData(5, 3, 0.25)]
    [InlineData(5, 2, 1)]
    [InlineData(5, 1, 0.65)]
    [InlineData(2, 1, 0.5)]
    [InlineData(25, 7, 0.75)]
    public void RandomGamesFollowThePapersRecipe(int nodes, int agents, double density) =>
        TinyGames.ForAll(50, new RandomRecipe(nodes, agents, density).Generate, (game, _) =>
    {
        var network = game.Network;
        Assert.InRange(network.ArcCount, density * nodes * (nodes - 1),
            Math.Max((density * nodes * (nodes - 1)) + nodes, agents * nodes));
        Assert.Equal(network.ArcCount,
            network.Tails.Zip(network.Heads).Where(arc => arc.First != arc.Second).Distinct().Count());
        Assert.All(network.Lengths.Concat(game.Agents.SelectMany(agent => agent.Costs)),
            value => Assert.InRange(value, 1, 5));
        Assert.All(game.Agents, agent => Assert.InRange(agent.Budget / agent.Costs.Sum(), 0.1, 0.5));
    });

    [Fact]
    public void ADensityThatNoDrawReachesIsRefused() =>
        Assert.Equal("density", Assert.Throws<InputException>(() => new RandomRecipe(5, 1, 0.7).Generate(1)).Place);

    [Fact]
    public void GridAgentsCrossFromTheLeftQuarterToTheRight()
    {
        var game = new GridRecipe(30, 40, 300).Generate(1);
        Assert.Equal(3480, game.Network.ArcCount);
        Assert.All(game.Agents, agent => Assert.InRange(game.Network.Positions[agent.Source].Value.X, 0, 6));
        Assert.All(game.Agents, agent => Assert.InRange(game.Network.Positions[agent.Target].Value.X, 23, 29));
    }

    [Theory]
    [InlineData(InterdictionKind.Continuous)]
    [InlineData(InterdictionKind.Discrete)]
    public void RandomStartsAreAffordable(InterdictionKind kind) =>
        TinyGames.ForAll(300, new TiedRecipe(8, 20, 4) { Interdiction = kind }.Generate, (game, seed) =>
        Assert.All(game.Agents.Zip(RandomProfiles.Draw(game, new SeededRandom(seed)).Moves),
            pair => Assert.True(Precision.IsAffordable(pair.Second.CostAt(pair.First.Costs), pair.First.Budget))));

    private static string Fingerprint(Game game)
    {
        var network = game.Network;
        var numbers = network.Lengths.Concat(network.Extensions)
            .Concat(network.Tails.Concat(network.Heads).Select(node => (double)node))
            .Concat(game.Agents.SelectMany(agent => agent.Costs.AddRange(agent.Source, agent.Target, agent.Budget)));
        return Convert.ToHexString(SHA256.HashData(
            Encoding.ASCII.GetBytes(string.Join(' ', numbers.Select(BitConverter.DoubleToInt64Bits)))))[..12];
    }
}
