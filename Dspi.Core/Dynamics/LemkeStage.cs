using Dspi.Core.Certificates;
using Dspi.Core.Complementarity;
using Dspi.Core.Complementarity.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Dynamics;

/// <summary>
/// The Lemke stage of a run. It follows one path after another until the checker accepts an end. A path that fails
/// numerically, or ends in an equilibrium of too small a part of the network, is followed by one with another
/// perturbation and a wider margin, from the best profile so far.
/// </summary>
internal sealed class LemkeStage(Run run)
{
    /// <summary>The limit of a run that does nothing but pivot.</summary>
    public const long AllPivots = 2_000_000;

    /// <summary>Up to this many arcs it is quicker to keep the whole network than to risk a second path.</summary>
    private const int SmallNetwork = 1000;
    private const double FirstMargin = 0.05;
    private const int MostPaths = 16;
    private const int PivotsBetweenReports = 500;

    private double margin = run.Game.Network.ArcCount <= SmallNetwork ? double.PositiveInfinity : FirstMargin;

    /// <summary>Pivots from near a profile. Leaves in the session the best profile that it saw.</summary>
    /// <exception cref="SolverException">No path ended in an equilibrium.</exception>
    public async Task<StageOutcome> SolveAsync(Profile prior, long mostPivots)
    {
        run.Begin(Stage.Lemke);
        var best = await run.CertifyAsync(prior);
        if (!best.IsEquilibrium && !LemkePath.Covers(run.Game))
            throw new SolverException($"the pivots take at most {LemkePath.MostAgents:N0} agents; use --method auto");
        string failure = "the pivots do not reach the tolerance";
        for (int paths = 0; !best.IsEquilibrium; paths++, margin *= 3)
        {
            if (paths == MostPaths)
                throw new SolverException(failure);
            IHomotopyPath? path = null;
            try
            {
                path = run.Game.HasLonePaths
                    ? new LemkePath(run.Session.PlainGame, prior, Values(best), margin, run.Random, run.Control.Token)
                    : new CutLemkePath(run.Game, prior, Values(best), run.Random, run.Control.Token);
                bool ended = Follow(path, mostPivots, best.Regret);
                var profile = path.Profile();
                var reached = await run.CertifyAsync(profile);
                if (reached.IsEquilibrium || reached.Regret < best.Regret)
                    (prior, best) = (profile, reached);
                if (!ended && !best.IsEquilibrium)
                {
                    run.Session.Play(prior);
                    return StageOutcome.OutOfWork;
                }
            }
            catch (SolverException numerical)
            {
                failure = numerical.Message;
            }
            finally
            {
                run.AddPivots(path?.Pivots ?? 0);
                mostPivots -= path?.Pivots ?? 0;
                path?.Dispose();
            }
        }

        return StageOutcome.Certified;
    }

    private static double[] Values(Certificate certificate) =>
        [.. certificate.Agents.SelectMany(agent => agent.Players())
            .Select(player => player.BestResponse.GetValueOrDefault())];

    private bool Follow(IHomotopyPath path, long mostPivots, double? regret)
    {
        while (!path.Follow(Math.Min(mostPivots, path.Pivots + PivotsBetweenReports), run.Control.Token))
        {
            if (path.Pivots >= mostPivots)
                return false;
            run.Control.Report(new($"{Stage.Lemke}, pivot {path.Pivots}", run.Rounds, regret));
        }

        return true;
    }
}
