using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// One draw of the others' types: how likely it is, and the layers of loads by site that are there in it.
/// </summary>
internal sealed record LoadOutcome(double Probability, Dictionary<int, double>[] Layers);

/// <summary>
/// The view of an agent whose value is a weighted sum of commodities. It works on the user's own network.
/// </summary>
internal sealed class BendersView : AgentView
{
    private readonly Dictionary<int, double>[] layers;
    private readonly Dictionary<int, double> rises = [];

    /// <param name="solvers">The solvers of its kind of adversary.</param>
    /// <param name="network">The network.</param>
    /// <param name="agent">The agent, or its type.</param>
    /// <param name="player">Its position among the players.</param>
    public BendersView(BendersSolvers solvers, Network network, Agent agent, int player)
        : base(network, agent)
    {
        Solvers = solvers;
        var types = solvers.Rules.Types;
        layers = [.. Enumerable.Range(0, types?.LayerCount() ?? 1).Select(_ => new Dictionary<int, double>())];
        Outcomes = types is null
            ? [new(1, layers)]
            : Array.ConvertAll(types.Facing(player), draw =>
                new LoadOutcome(
                    draw.Probability, [layers[0], .. draw.Players.Select(other => layers[types.LayerOf(other)])]));
    }

    public BendersSolvers Solvers { get; }

    public override bool IsDiscrete => Solvers.Rules.IsDiscrete;

    public LoadOutcome[] Outcomes { get; }

    /// <summary>Changes whenever the loads do.</summary>
    public int Version { get; private set; }

    private Subproblems Valuer => field ??= Decompose(_ => true);

    /// <summary>Its commodities, with cuts on the sites that pass a test.</summary>
    public Subproblems Decompose(Func<int, bool> isOpen) => Solvers.Decompose([new Commodity(this)], isOpen);

    /// <summary>The others' moves as the checker takes them.</summary>
    public Outcome[] Others() => Array.ConvertAll(Outcomes, outcome => new Outcome(
        outcome.Probability,
        Array.ConvertAll(
            outcome.Layers, layer => new Move(layer.Select(load => new ArcAmount(load.Key, load.Value))))));

    public override void Apply(ReadOnlySpan<ArcAmount> loads)
    {
        foreach (var (slot, load) in loads)
        {
            var (layer, site) = Math.DivRem(slot, Network.Sites.Count);
            if (load > 0)
                layers[layer][site] = load;
            else
                layers[layer].Remove(site);
        }

        Version++;
    }

    /// <summary>Takes all moves of a profile but one player's, in the place of the loads so far.</summary>
    public void Face(Profile profile, int player)
    {
        Array.ForEach(layers, layer => layer.Clear());
        foreach (var (other, move) in profile.Moves.Index().Where(entry => entry.Index != player))
        {
            var layer = layers[Solvers.Rules.Types?.LayerOf(other) ?? 0];
            foreach (var (site, amount) in move.Purchases)
                layer[site] = layer.GetValueOrDefault(site) + amount;
        }

        Version++;
    }

    public override double ValueOf(ReadOnlySpan<ArcAmount> purchases, List<int>? used = null)
    {
        double[] amounts = Valuer.AmountsOf(purchases);
        if (used is not null)
        {
            rises.Clear();
            foreach (var cut in Valuer.Replies(amounts, CancellationToken.None))
            {
                foreach (var (link, rate) in cut.Terms)
                {
                    int site = Valuer.Links.SiteOf(link);
                    rises[site] = Rise(site) + (Valuer.Weights[cut.Commodity] * rate);
                }
            }

            used.Clear();
            used.AddRange(rises.Keys.Order());
        }

        return Valuer.WeightedSum(Valuer.Values(amounts, CancellationToken.None));
    }

    public override double Rise(int arc) => rises.GetValueOrDefault(arc);

    public override bool[] ArcsThatMatter(double ceiling) => [.. Enumerable.Repeat(true, Network.Sites.Count)];

    public override IResponder CreateResponder(Engine engine) =>
        !Solvers.Rules.IsConcave ? new SearchResponder(this, engine)
        : engine == Engine.Native ? Solvers.CreateResponder(this)
        : new CompactResponder(this, CompactResponder.BackendFor(this));

    public override IRegularizedResponder CreateRegularizedResponder(double tau, Penalty penalty, Move start) =>
        throw new SolverException("a regularized step is offered only against one trip in one scenario");
}
