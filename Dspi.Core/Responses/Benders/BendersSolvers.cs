using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The solvers for any adversary that can state its replies as cuts. A response, a response to a mix or to types, and
/// both plans are one problem: the best use of some budgets against a weighted list of commodities.
/// </summary>
internal abstract class BendersSolvers(GameRules rules) : AdversarySolvers
{
    public GameRules Rules => rules;

    /// <summary>The commodities of some views on one network, with cuts on the sites that pass a test.</summary>
    public abstract Subproblems Decompose(IReadOnlyList<Commodity> views, Func<int, bool> isOpen);

    /// <summary>The check to which a search hands its proof.</summary>
    public abstract CutCheck CheckOn(Network network);

    public override Reduction Reduce(Game game) => new(game, witness => witness);

    public override AgentView CreateView(Network network, Agent agent, int player) =>
        new BendersView(this, network, agent, player);

    public override void Maximize(
        InterdictionProblem problem, Engine engine, Accuracy accuracy, CancellationToken cancellation)
    {
        var subproblems = Decompose(problem);
        if (engine == Engine.OrTools && accuracy.Effort == 0)
        {
            // The solver cannot see a finer gap than its own tolerance, so the search closes that.
            problem.TightenBound(
                CompactMip.Solve(problem, subproblems, accuracy.Tolerance, LinearProgram.Scip, cancellation));
            if (Precision.Regret(problem.Value, problem.Bound) <= accuracy.Tolerance)
                return;
        }

        CreateSearch(problem, subproblems, null, cancellation).Run(accuracy, cancellation);
    }

    /// <summary>The exact search for a problem that is not concave.</summary>
    public virtual IBoundedSearch CreateSearch(
        InterdictionProblem problem, Subproblems subproblems, BranchProof? proof, CancellationToken cancellation) =>
        new BranchAndCut(problem, new CutRelaxation(problem, subproblems, cancellation), proof);

    /// <summary>The native best response in a concave game.</summary>
    public virtual IResponder CreateResponder(BendersView view) =>
        new MasterResponder(view, view.Decompose(_ => true));

    /// <summary>The commodities, which the network does not tell, may be many.</summary>
    public override bool IsBrief(Network network, Engine engine) => false;

    public Subproblems Decompose(InterdictionProblem problem) => Decompose(problem.Commodities, problem.Buyers);

    /// <summary>The commodities of some views, with cuts on the sites that some buyer can afford.</summary>
    public Subproblems Decompose(IReadOnlyList<Commodity> views, IReadOnlyList<BudgetConstraint> buyers) =>
        Decompose(views, site => !rules.IsDiscrete || buyers.Any(buyer => buyer.CanBuy(site)));

    public override IReadOnlyList<Func<PlanCandidate?>> ContinuousPlanners(
        Game game, ImmutableArray<BudgetConstraint> buyers, Engine engine, CancellationToken cancellation)
    {
        Func<PlanCandidate?>[] compact = [() => Compact(LinearProgram.Clp), () => Compact(LinearProgram.Glop)];
        return engine == Engine.Native ? [Native, .. compact] : compact;

        Subproblems Welfare() =>
            Decompose([.. game.Agents.Select(agent => new Commodity(CreateView(game.Network, agent, -1)))], _ => true);

        PlanCandidate Native()
        {
            var master = MasterProgram.Continuous(Welfare(), buyers, cancellation);
            try
            {
                master.Solve(cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // The amounts of the moment are a plan, and the flow is a bound.
            }

            return new([.. buyers.Select((_, buyer) => master.MoveOf(buyer))], new ReplyPlanWitness(master.Evidence()));
        }

        PlanCandidate? Compact(string backend)
        {
            using var program = new CompactLp(game.Network, Welfare(), buyers, backend, isKept: false, cancellation);
            return program.Solve(cancellation) ? new(program.Moves(), new ReplyPlanWitness(program.Evidence())) : null;
        }
    }
}
