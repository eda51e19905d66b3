using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Discrete;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection;

/// <summary>How to list the pure equilibria of a discrete game.</summary>
public sealed record ListOptions : RunOptions
{
    /// <summary>The most equilibria to list. Useless purchases count, so even a small game can have millions.</summary>
    public int Limit { get; init; } = 1000;

    internal override void Check(Game game)
    {
        base.Check(game);
        game.RequireOpenAgents("the exact search");
        if (!game.IsDiscrete)
            throw new InputException("interdiction", "a continuous game can have a continuum of equilibria, so only a discrete game's are listed; try solve --select");
        if (Limit < 1)
            throw new InputException("--limit", $"it is {Limit}, but it must be at least 1");
    }
}

/// <summary>Pure equilibria of a discrete game, each one certified.</summary>
/// <param name="Complete">Whether it is proved that there are no others.</param>
/// <param name="Equilibria">Those found, from the highest welfare down.</param>
/// <param name="Limit">What cut the list short; <see cref="LimitKind.Work"/> if it was <see cref="ListOptions.Limit"/>.</param>
/// <param name="Reason">Why the list is not complete.</param>
public sealed record EquilibriumList(bool Complete, IReadOnlyList<Result> Equilibria, LimitKind? Limit, string? Reason)
{
    /// <summary>A range that holds the welfare of every equilibrium, listed or not; null if the list is complete.</summary>
    public Interval? Bound { get; init; }
}

/// <summary>Lists the pure equilibria of a discrete game.</summary>
internal sealed record EquilibriaJob(ListOptions Options) : Job<EquilibriumList>
{
    public override RunOptions Settings() => Options;

    public override async Task<EquilibriumList> RunAsync(Table table, RunControl control)
    {
        var found = new List<Result>();
        var (limit, reason) = ((LimitKind?)null, (string?)null);
        try
        {
            if (!await new ProfileTree(table, TakeAsync, control.Token).ListAsync())
                (limit, reason) = (LimitKind.Work, $"there are more than {Options.Limit:N0}");
        }
        catch (OperationCanceledException stop) when (control.IsStop(stop))
        {
            (limit, reason) = (control.Limit, control.Limit.Describe());
        }
        catch (SolverException failure)
        {
            reason = failure.Message;
        }

        return new EquilibriumList(reason is null, [.. found.OrderByDescending(result => result.Welfare)], limit, reason)
        {
            Bound = reason is null ? null : Welfares(table.Game),
        };

        async Task<bool> TakeAsync(Profile profile)
        {
            if (found.Count == Options.Limit)
                return false;
            var certificate = await table.CertifyAsync(profile, Options.Tolerance, control.Token);
            if (!certificate.IsEquilibrium)
                throw new SolverException(ExactSearch.Refused);
            found.Add(certificate.ToResult(ExactSearch.Method, Status.Failed));
            control.Report(new RunProgress(ExactSearch.Method, found.Count, null));
            return true;
        }
    }

    private static Interval Welfares(Game game)
    {
        var lift = Lift.OfWelfare(game, [.. game.Agents.Select(Buyer.Of)]);
        lift.TightenCeilings();
        return new Interval(lift.Value, lift.Bound);
    }
}
