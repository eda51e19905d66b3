using System.Runtime.InteropServices;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>
/// A network as it was read, with its sites and the costs that came with them. A reader knows only arcs; this makes
/// numbers by site of theirs. Equal costs share one array.
/// </summary>
internal abstract class LoadedNetwork(InputFile file, NetworkOptions options)
{
    private readonly Dictionary<ColumnOrNumber, ImmutableArray<double>> shared = [];
    private readonly HashSet<string> warned = [];
    private JunctionNumbers? junctions;
    private NodeLookup? lookup;

    /// <summary>A reader's constructor sets it, by <see cref="PlaceSites"/>.</summary>
    public Network Network { get; private set; } = null!;

    /// <summary>The costs of an agent that has none of its own and that no site names.</summary>
    public ImmutableArray<double> Costs { get; private set; }

    public NetworkOptions Options => options;

    public InputFile File => file;

    public virtual Terminals Terminals => default;

    /// <summary>What lengths are counted in, if the file or the user says.</summary>
    public virtual string? Unit => options.NeedsLengths ? options.Unit : null;

    /// <summary>The name of an arc's street, if it has one.</summary>
    public abstract string? StreetOf(int arc);

    /// <summary>An arc's line from its tail to its head, as the file draws it; empty if it does not.</summary>
    public virtual Position[] GeometryOf(int arc) => [];

    /// <summary>That line, or else the straight one; empty if an end has no coordinates.</summary>
    public Position[] ShapeOfArc(int arc) => GeometryOf(arc) is { Length: > 1 } drawn ? drawn
        : ShapeOfNode(Network.Tails[arc]) is [var start] && ShapeOfNode(Network.Heads[arc]) is [var end] ? [start, end]
        : [];

    public Position[] ShapeOfNode(int node) =>
        !Network.Positions.IsEmpty && Network.Positions[node] is { } at ? [at] : [];

    public Position[] ShapeOfSite(int site) =>
        Network.Sites.Node(site) is { } node ? ShapeOfNode(node) : ShapeOfArc(Network.Sites.FirstArc(site));

    /// <summary>The costs of an agent that has none of its own.</summary>
    public ImmutableArray<double> CostsOf(string agent) =>
        junctions?.OwnCostsOf(agent) is { Count: > 0 } own ? CostsBy(site => own.GetValueOrDefault(site, Costs[site]))
        : junctions is null && OwnArcCosts(agent) is { } ofArc ? CostsByArc(ofArc)
        : Costs;

    public bool IsInterdictable(int site) =>
        junctions?.IsInterdictable(site) ?? IsArcInterdictable(Network.Sites.FirstArc(site));

    /// <summary>The network's name for a node that a user may know by another.</summary>
    public virtual string NodeNamed(string name) =>
        Network.FindNode(name) is null ? (lookup ??= new NodeLookup(Network.NodeNames)).Resolve(name) : name;

    /// <summary>The costs of an agent that has its own. Sites that nobody may interdict stay so.</summary>
    public ImmutableArray<double> CostsFrom(ColumnOrNumber source)
    {
        if (shared.TryGetValue(source, out var known))
            return known;
        if (source.Column is null && Limits.FaultOfCost(source.Number) is { } fault)
            throw new InputException(null, fault);
        return shared[source] = source.Column is null ? CostsBy(_ => source.Number)
            : junctions is null ? CostsByArc(CostColumn(source.Column))
            : CostsBy(junctions.Costs(source));
    }

    public ImmutableArray<double> CostsBy(Func<int, double> costOfSite)
    {
        double[] costs = new double[Network.Sites.Count];
        for (int site = 0; site < costs.Length; site++)
            costs[site] = IsInterdictable(site) ? costOfSite(site) : double.PositiveInfinity;
        return ImmutableCollectionsMarshal.AsImmutableArray(costs);
    }

    /// <summary>
    /// Refuses a cost for an agent that the game lacks, since a misspelt name would bar the real one.
    /// </summary>
    public virtual void CheckAgents(IReadOnlySet<string> names) => junctions?.CheckAgents(names);

    /// <summary>Reads the numbers of a column, for a key such as a length.</summary>
    public abstract ArcColumn ColumnOfArcs(string name, string key);

    /// <summary>The same by site, for an extension or a cap; null where a site has none.</summary>
    public Func<int, double?> ColumnOfSites(string name, string key)
    {
        if (junctions is not null)
            return junctions.Column(key, name);

        var column = ColumnOfArcs(name, key);
        double[] numbers = BySite(key, arc => column.Of(arc) is not { } number ? -1
            : !double.IsPositiveInfinity(number) && Limits.FaultOfAmount(key, number) is { } fault
                ? throw column.Error(arc, fault)
            : number * (name == options.Length?.Column && key == "extension" ? column.ShareOf(arc) : 1));
        return site => numbers[site] < 0 ? null : numbers[site];
    }

    /// <summary>Gives the network its scenarios, before any agent is placed on it.</summary>
    public void TakeScenarios(IEnumerable<Scenario> scenarios) => Network = Network.WithScenarios(scenarios);

    /// <summary>The numbers that the arcs have under a key's own name.</summary>
    protected abstract ArcColumn OwnColumn(string key);

    protected abstract bool HasOwnCapacities();

    protected abstract bool IsArcInterdictable(int arc);

    /// <summary>Reads valid costs by arc from a column.</summary>
    protected abstract Func<int, double> CostColumn(string name);

    /// <summary>The costs of an agent that has none of its own, where the sites are arcs or roads.</summary>
    protected abstract ImmutableArray<double> CommonCosts();

    /// <summary>By arc, the costs of an agent that some arcs name; null if none does.</summary>
    protected virtual Func<int, double>? OwnArcCosts(string agent) => null;

    /// <summary>Makes the network of the arcs that were read.</summary>
    /// <param name="arcs">The arcs, with their extensions unless they are closed.</param>
    /// <param name="isClosed">By arc, whether a purchase closes it; null if none does.</param>
    /// <param name="capOf">By arc, its cap; null if none has one.</param>
    /// <param name="nodes">The columns of the nodes.</param>
    protected void PlaceSites(Network arcs, Func<int, bool>? isClosed, Func<int, double>? capOf, NodeTable? nodes)
    {
        if (options.Adversary.FaultOfSites(options.Sites, capOf is not null || options.Cap is not null) is { } fault)
            throw new InputException(null, fault);
        if (options.HasFlows)
            arcs = WithCapacities(arcs);
        else if (options.Capacity is not null)
            WarnOfUnused("the capacities", "moves no flow");
        if (options.Adversary == AdversaryKind.Evader)
            arcs = WithEvasions(arcs);
        else if ((options.Evasion ?? options.EvasionInterdicted) is not null)
            WarnOfUnused("the chances of evasion", "is no evader");
        Network = options.Sites == SiteKind.Arcs ? arcs : arcs.WithSites(options.Sites);
        if (options.HasJunctions)
        {
            junctions = new JunctionNumbers(this, nodes);
            Network = Network.WithExtensions(junctions.Extensions()).WithCaps(junctions.Caps());
        }
        else
        {
            if (isClosed is not null || (options.Sites == SiteKind.Roads && options.Discrete))
            {
                Network = Network.WithExtensions(
                    BySite("extension", arc => isClosed?.Invoke(arc) == true ? Sites.Closed : arcs.Extensions[arc]));
            }

            if (capOf is not null)
                Network = Network.WithCaps(BySite("cap", capOf));
        }

        if (options.Discrete && !Network.Sites.Caps.IsEmpty)
            file.Warn("a cap limits continuous amounts, so it does nothing in a discrete game");
        Costs = junctions is null ? CommonCosts() : CostsBy(junctions.Costs(options.Cost));
    }

    protected ImmutableArray<double> CostsByArc(Func<int, double> costOfArc) =>
        ImmutableCollectionsMarshal.AsImmutableArray(
            BySite("cost", arc => IsArcInterdictable(arc) ? costOfArc(arc) : double.PositiveInfinity));

    private void WarnOfUnused(string numbers, string why) => file.Warn(
        $"{numbers} are not used, since the adversary {why}; set it with --adversary, or \"adversary\" in a game file");

    /// <summary>A maximum flow needs every capacity. For a least cost, an arc without one has no limit.</summary>
    private Network WithCapacities(Network arcs)
    {
        bool areNeeded = options.Adversary == AdversaryKind.MaxFlow;
        if (!areNeeded && options.Capacity is null && !HasOwnCapacities())
            return arcs;
        var column = Chosen("capacity", options.Capacity);
        int blank = Enumerable.Range(0, arcs.ArcCount).Count(arc => column.Of(arc) is null);
        if (!areNeeded && blank > 0 && this is FileNetwork)
            file.Warn($"an empty capacity is taken as no limit, on {Words.Count(blank, "arc")}");
        return arcs.WithCapacities(column.Capacities(arcs.ArcCount, arc => areNeeded
            ? throw column.Error(arc, "the capacity is missing; write Infinity for an arc without a limit")
            : double.PositiveInfinity));
    }

    private Network WithEvasions(Network arcs)
    {
        var roads = options.Sites == SiteKind.Roads ? arcs.WithSites(SiteKind.Roads).Sites : arcs.Sites;
        return EvasionColumns.Apply(
            arcs, Chosen("evasion", options.Evasion), Chosen("evasionInterdicted", options.EvasionInterdicted),
            arc => IsArcInterdictable(roads.FirstArc(roads.OfArc(arc))));
    }

    /// <summary>The column or the number that the user gave for a key, or else the key's own.</summary>
    protected virtual ArcColumn Chosen(string key, ColumnOrNumber? given) => given switch
    {
        null => OwnColumn(key),
        { Column: { } name } => ColumnOfArcs(name, key),
        { Number: var number } => ArcColumn.Everywhere(number),
    };

    /// <summary>Each site's number is its first arc's.</summary>
    private double[] BySite(string name, Func<int, double> ofArc)
    {
        var (sites, uneven) = (Network.Sites, new List<string>());
        double[] numbers = new double[sites.Count];
        for (int site = 0; site < numbers.Length; site++)
        {
            numbers[site] = ofArc(sites.FirstArc(site));
            if (sites.Kind == SiteKind.Roads && ofArc(sites.Arcs(site)[^1]) != numbers[site])
                uneven.Add(sites.Id(site));
        }

        if (uneven.Count > 0 && warned.Add(name))
        {
            file.Warn(
                $"the {name} differs between the two directions of {Words.Count(uneven.Count, "road")} "
                + $"({Words.List(uneven, 3)}), and the first arc's is used");
        }

        return numbers;
    }
}
