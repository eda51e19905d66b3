using Dspi.Core.Games;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Trips;

/// <summary>
/// What each arc and junction costs a trip, in one scenario, against one outcome of the others' moves, and with some
/// amounts of the buyers'. A part of a discrete purchase does that part of its work. Only what changes is set again.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="rules">The kind of game.</param>
/// <param name="links">The links that amounts go by.</param>
/// <param name="closure">A length at which every trip gives up.</param>
internal sealed class PassageCosts(Network network, GameRules rules, Links links, double closure)
{
    private readonly List<int> loaded = [];
    private readonly bool evades = rules.Adversary == AdversaryKind.Evader;
    private (LoadOutcome? Outcome, int Version) entered;
    private double[] applied = [];

    /// <summary>The numbers of the scenario.</summary>
    public Network Numbers { get; private set; } = network;

    /// <summary>By arc, its length, or the chance to be seen there.</summary>
    public double[] Lengths { get; private set; } = [];

    /// <summary>By node, what passing through it adds; empty unless the sites are junctions.</summary>
    public double[] Tolls { get; } = new double[network.Sites.Kind == SiteKind.Junctions ? network.NodeCount : 0];

    /// <summary>By site, what the others buy.</summary>
    public double[] Loads { get; } = new double[network.Sites.Count];

    public double AmountAt(int site) =>
        links.Find(site) is var link && link > Links.Unspent && link < applied.Length ? applied[link] : 0;

    /// <summary>What a discrete purchase adds at a site that nobody holds.</summary>
    public double Extension(int site) => Math.Min(Numbers.Sites.Extensions[site], closure);

    public void Enter(Network scenario)
    {
        if (scenario == Numbers && Lengths.Length > 0)
            return;

        (Numbers, Lengths) = (scenario, Lengths.Length > 0 ? Lengths : new double[scenario.ArcCount]);
        for (int arc = 0; arc < Lengths.Length; arc++)
            Lengths[arc] = evades ? 1 - scenario.Evasions[arc] : scenario.Lengths[arc];
        loaded.ForEach(Refresh);
        for (int link = 1; link < applied.Length; link++)
        {
            if (applied[link] > 0)
                Refresh(links.SiteOf(link));
        }
    }

    /// <summary>Takes the others' loads. A scenario must have been entered.</summary>
    public void Enter(LoadOutcome outcome, int version)
    {
        if (ReferenceEquals(outcome, entered.Outcome) && version == entered.Version)
            return;

        entered = (outcome, version);
        foreach (int site in loaded)
        {
            Loads[site] = 0;
            Refresh(site);
        }

        loaded.Clear();
        foreach (var layer in outcome.Layers)
        {
            foreach (var (site, load) in layer)
            {
                if (Loads[site] == 0)
                    loaded.Add(site);
                Loads[site] += load;
            }
        }

        loaded.ForEach(Refresh);
    }

    /// <summary>Takes the buyers' amounts by link.</summary>
    public void Apply(double[] amounts)
    {
        if (applied.Length < links.Count)
            applied = applied.Resized(2 * links.Count);

        var before = applied.AsSpan(0, links.Count);
        for (int link = 1; link < before.Length; link++)
        {
            double amount = link < amounts.Length ? amounts[link] : 0;
            if (amount == before[link])
                continue;
            before[link] = amount;
            Refresh(links.SiteOf(link));
        }
    }

    private void Refresh(int site)
    {
        var sites = Numbers.Sites;
        double total = Math.Max(0, AmountAt(site)) + Loads[site], share = Loads[site] > 0 ? 1 : Math.Min(1, total);
        double added = !rules.IsDiscrete ? Math.Min(total, Numbers.Sites.Cap(site))
            : evades || share == 0 ? 0 : share * Extension(site);
        if (sites.Kind == SiteKind.Junctions)
        {
            Tolls[sites.Layout!.Members[site][0]] = added;
            return;
        }

        foreach (int arc in sites.Layout is null ? [site] : sites.Layout.Members[site])
        {
            Lengths[arc] = evades
                ? 1 - (((1 - share) * Numbers.Evasions[arc]) + (share * Numbers.EvasionsInterdicted[arc]))
                : Numbers.Lengths[arc] + added;
        }
    }
}
