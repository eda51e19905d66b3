using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.ShortestPath.Search;

/// <summary>
/// The exact search for an <see cref="InterdictionProblem"/>, which has a good move and a bound at every moment.
/// <para>
/// It asks a series of questions "can the budgets reach this goal?". A yes raises the best value, and a no lowers the
/// bound. Greedy purchases and short dives come first. Then the goals descend from the bound, in steps chosen so that
/// each proof takes a few times the work of the one before, while a share of the work looks for better moves near the
/// best. The last goal is just above the best value. A fixed goal lets each question drop the arcs and the parts of
/// rises that cannot matter to it.
/// </para>
/// <para>All choices depend on counts of work, so it can stop and go on, and gives the same bytes on any
/// machine.</para>
/// </summary>
internal sealed class InterdictionSearch
{
    /// <summary>The work of a dive, for up to ten purchases. It grows with their square.</summary>
    private const long DiveWork = 1_000_000;

    /// <summary>The work that goes to better moves for each unit on proofs; twice this once those prove hard.</summary>
    private const double HeuristicShare = 0.15;

    /// <summary>A search runs at least this long before the heuristics have their turn.</summary>
    private const long LeastSlice = 20_000_000;

    /// <summary>Later it runs for this part of the work so far.</summary>
    private const int Slices = 8;

    /// <summary>More work than is ever done, with room to add to it.</summary>
    private const long Unlimited = long.MaxValue / 2;

    private readonly InterdictionProblem problem;
    private readonly GoalFactory goals;
    private readonly NeighbourhoodSearch neighbourhoods;
    private readonly bool proves;
    private readonly long workAtStart;
    private readonly GoalSchedule schedule = new();

    /// <summary>Searches that took too long and were put aside, the latest last.</summary>
    private readonly List<GoalSearch> suspended = [];
    private GoalSearch? current;
    private GoalSearch? latest;
    private bool hasOpened;
    private long searchWork;
    private long heuristicWork;
    private long fruitlessWork;

    /// <param name="problem">The problem, which it improves.</param>
    /// <param name="finder">A finder of corridors on the problem's network.</param>
    /// <param name="options">How to work.</param>
    /// <param name="proves">Whether the bound of a response needs a proof for the checker.</param>
    public InterdictionSearch(InterdictionProblem problem, CorridorFinder finder, SearchOptions options, bool proves)
    {
        (this.problem, this.proves, goals) = (problem, proves, new GoalFactory(problem, finder, options));
        (neighbourhoods, workAtStart) = (new NeighbourhoodSearch(problem, goals), goals.Work);
    }

    /// <summary>The proof of <see cref="Bound"/>.</summary>
    public ProofLog? Proof { get; private set; }

    /// <summary>What no purchases pass, by the lowest goal that is refuted.</summary>
    public double Bound => double.IsInfinity(schedule.Lowest) ? schedule.Lowest
        : schedule.Lowest <= goals.GoalAbove(problem.Value) ? problem.Value
        : goals.BoundBelow(schedule.Lowest);

    public long Work => searchWork + heuristicWork + goals.Work - workAtStart;

    private bool UsesHeuristics => goals.Options.Uses(SearchDevices.Heuristics);

    /// <summary>Goes on until the value is within the tolerance of the bound, or the effort is spent.</summary>
    /// <param name="accuracy">Those two. The first move and bound are found whatever they take.</param>
    /// <param name="cancellation">Ends it by an exception. The problem keeps its best purchases and its bound.</param>
    /// <param name="held">A value that is to be shown within the tolerance or beyond it; or 0.</param>
    public void Run(Accuracy accuracy, CancellationToken cancellation, double held = 0)
    {
        long mostWork = accuracy.Effort > 0 ? accuracy.Effort : Unlimited;
        using var claim = Workers.Enter();
        if (!hasOpened)
            Open(cancellation);
        while (schedule.Lowest > goals.GoalFor(Target()) && Work < mostWork)
        {
            double share = schedule.IsHard ? 2 * HeuristicShare : HeuristicShare;
            if (UsesHeuristics && neighbourhoods.IsOfUse && fruitlessWork < share * searchWork)
            {
                Improve(cancellation);
                continue;
            }

            current = NextSearch(Target(), mostWork - Work, cancellation);
            long allowed = Math.Min(mostWork - Work, schedule.Allowance - current.Work);
            Advance(current, current.Work + Math.Clamp(allowed, 1, Math.Max(LeastSlice, Work / Slices)), cancellation);
        }

        double Target() => problem.Enough(held, accuracy.Tolerance);
    }

    /// <summary>Proves that nothing beats the best purchases, which some other search has found to be so.</summary>
    public void Prove(CancellationToken cancellation)
    {
        hasOpened = true;
        while (Bound > problem.Value)
            Advance(goals.Pose(goals.GoalAbove(problem.Value), null, proves), Unlimited, cancellation);
    }

    /// <summary>
    /// Raises a goal until it is refuted at once, with a short dive for each, and one more in between.
    /// </summary>
    private void Open(CancellationToken cancellation)
    {
        if (UsesHeuristics)
            GreedyPurchases.Offer(problem, cancellation);
        double step =
            (problem.Value > problem.Baseline ? problem.Value - problem.Baseline : problem.Bound - problem.Value) / 4;
        double tooHigh = double.PositiveInfinity;
        for (; double.IsInfinity(Bound); step = Math.Max(2 * step, double.Epsilon))
        {
            // The problem's bound may come from a long search before this one, and only a proof must find it again.
            if (!proves && problem.Value + step >= problem.Bound)
                schedule.Assume(goals.GoalAbove(Math.Max(problem.Bound, problem.Value)));
            else
                Dive(Math.Min(problem.Value + step, problem.Bound * (1 + Precision.Gain)));
        }

        hasOpened = true;
        problem.TightenBound(Bound);
        if (UsesHeuristics && Bound > problem.Value)
            Dive((problem.Value + Math.Min(tooHigh, Bound)) / 2);

        void Dive(double value)
        {
            var search = goals.Pose(goals.GoalAbove(Math.Max(value, problem.Value)), null, proves, dives: true);
            long purchases = InterdictionProblem.ArcsOf(problem.Best).Count();
            long work = value >= problem.Bound ? Unlimited : DiveWork * (1 + (purchases * purchases / 100));
            Advance(search, work, cancellation);
            tooHigh = search.IsDecided ? tooHigh : Math.Min(tooHigh, value);
        }
    }

    private void Advance(GoalSearch search, long mostWork, CancellationToken cancellation)
    {
        long before = search.Work;
        search.Run(mostWork, cancellation);
        searchWork += search.Work - before;
        if (search.Found is { } found && !problem.Offer(found))
            throw new SolverException("the search lost a gain to rounding");
        search.Rounded.ForEach(moves => problem.Offer(moves));
        search.Rounded.Clear();
        if (!search.IsRefuted || schedule.Lowest <= search.Model.Goal)
            return;
        schedule.Record(search);
        Proof = search.Proof;
        problem.TightenBound(Bound);
    }

    private void Improve(CancellationToken cancellation)
    {
        var (before, value) = (goals.Work, problem.Value);
        long spent = neighbourhoods.Step(cancellation);

        // A step that succeeds does not count against the share, so a run of them goes on.
        heuristicWork += spent;
        fruitlessWork += problem.Value > value ? 0 : spent + goals.Work - before;
    }

    /// <summary>The present search, unless it is over or has taken too long.</summary>
    private GoalSearch NextSearch(double target, long workLeft, CancellationToken cancellation)
    {
        if (current is { IsDecided: false } && current.Model.Goal > problem.Value)
        {
            if (current.Work < schedule.Allowance)
                return current;
            if (!goals.SwitchesToPaths(current, cancellation))
                return schedule.Retreat(Bound, current) is { } easier ? SearchFor(easier) : current;
            current = null;
        }

        return SearchFor(schedule.Next(Bound, target, problem.Value, workLeft));
    }

    /// <summary>
    /// The search that would prove a bound: one that was put aside, if its goal is no lower, or a new one.
    /// </summary>
    private GoalSearch SearchFor(double bound)
    {
        double goal = goals.GoalFor(bound);
        if (current is not null && !suspended.Contains(current))
            suspended.Add(current);
        suspended.RemoveAll(
            one => one.IsDecided || one.Model.Goal <= problem.Value || one.Model.Goal >= schedule.Lowest);
        return suspended.FindLast(one => one.Model.Goal >= goal) ?? (latest = goals.Pose(goal, latest, proves));
    }
}
