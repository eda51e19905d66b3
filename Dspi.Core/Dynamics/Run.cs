using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Core.Dynamics;

/// <summary>
/// One search for an equilibrium, as a series of stages. It plays the rounds, keeps count, remembers the profile
/// nearest to rest, and ends in a result whose status the checker decides.
/// </summary>
internal sealed class Run
{
    private readonly int maxRounds;
    private readonly long messagesBefore;
    private readonly List<StageResult> stages = [];
    private readonly List<RoundTrace> trace = [];
    private (double Distance, Profile Before, Profile After) nearest;
    private (Certificate? Certificate, Profile Profile) bestChecked;
    private Certificate? certified;
    private List<CycleStep>? cycle;

    public Run(GameSession session, SolveOptions options, RunControl control, int defaultMaxRounds)
    {
        (Session, Options, Control) = (session, options, control);
        Accuracy = options.AccuracyIn(Game);
        maxRounds = options.MaxRounds ?? defaultMaxRounds;
        messagesBefore = session.Messages;
        Random = new SeededRandom(options.Seed);
        Order = options.Order is { } names
            ? [.. names.SelectMany(name => PlayersOf(Game.IndexOfAgent(name, "--order")))]
            : options.RandomOrder ? RandomOrder()
            : [.. Enumerable.Range(0, Game.Players.Length)];
        var start = options.Start ?? Profile.Zero(Game);
        nearest = (double.PositiveInfinity, start, start);
        bestChecked = (null, start);
        session.Play(start);
    }

    public GameSession Session { get; }

    public Game Game => Session.Game;

    public SolveOptions Options { get; }

    public RunControl Control { get; }

    /// <summary>The source of every random choice of the run.</summary>
    public SeededRandom Random { get; }

    /// <summary>The order of turns that the user asked for.</summary>
    public ImmutableArray<int> Order { get; }

    /// <summary>What every turn and check asks of the agents.</summary>
    public Accuracy Accuracy { get; set; }

    /// <summary>Whether more effort might have changed the last round or check.</summary>
    public bool NeedsEffort { get; private set; }

    public int Rounds { get; private set; }

    public bool IsDecentralized => Options.IsDecentralizedIn(Game);

    /// <summary>Whether responses may be too hard to finish, so that checks are dear and end in bounds.</summary>
    private bool IsBounded => !Game.Rules.IsConcave;

    public ImmutableArray<int> RandomOrder() => [.. Random.Permutation(Game.Players.Length)];

    /// <summary>Plays rounds from the profile in the session until the stage ends.</summary>
    public async Task<StageOutcome> PlayAsync(Stage stage)
    {
        if (Rounds >= maxRounds)
            return StageOutcome.OutOfRounds;
        Begin(stage.Method);
        var profile = Session.Profile;
        var cycles = stage.CanCycle ? new CycleDetector(profile, Game.IsDiscrete) : null;
        var (goal, deadline) = (double.PositiveInfinity, long.MaxValue);
        for (int played = 1; Rounds < maxRounds; played++)
        {
            Control.Token.ThrowIfCancellationRequested();
            var round = await Round.PlayAsync(Session, stage, Accuracy, Control.Token);

            // In the first round the spare core serves the agents.
            if (Rounds == 0)
                Session.Checker.Prepare();
            double distance = Record(round, stage, profile, profile = Session.Profile);
            if (round.AllContent && (await CertifyAsync(profile)).IsEquilibrium)
                return StageOutcome.Certified;
            if (round.Steps.Count == 0 && stage.Step.Tau == 0)
                return StageOutcome.Stuck;
            if ((cycle = cycles?.Add(round, profile)) is not null)
                return StageOutcome.Cycled;
            if (distance < goal)
                (goal, deadline) = (distance / 2, (long)played + stage.Patience);
            if (played >= deadline || played >= stage.MostRounds)
                return StageOutcome.Stalled;
        }

        return StageOutcome.OutOfRounds;
    }

    /// <summary>Notes that a stage begins. Stages of one method in a row count as one.</summary>
    public void Begin(string method)
    {
        if (stages.Count == 0 || stages[^1].Method != method)
            stages.Add(new StageResult(method, 0, 0));
        Report(method, null);
    }

    /// <summary>Counts complementary pivots to the current stage.</summary>
    public void AddPivots(long pivots) => stages[^1] = stages[^1] with { Pivots = stages[^1].Pivots + pivots };

    /// <summary>
    /// Has the checker judge a profile. It becomes the answer if accepted, and is remembered if it is the best yet.
    /// </summary>
    public async Task<Certificate> CertifyAsync(Profile profile)
    {
        var certificate = await Session.CertifyAsync(profile, Accuracy, Control.Token);
        certified = certificate.IsEquilibrium ? certificate : null;
        NeedsEffort |= certificate.IsBounded;
        if ((!IsDecentralized || IsBounded)
            && certificate.Regret < (bestChecked.Certificate?.Regret ?? double.PositiveInfinity))
        {
            bestChecked = (certificate, profile);
        }

        return certificate;
    }

    /// <summary>Plays a method's stages. Limits and solver failures end in a result, not an exception.</summary>
    public async Task<Result> ConcludeAsync(Func<Run, Task<StageOutcome>> play)
    {
        try
        {
            return await FinishAsync(await play(this));
        }
        catch (OperationCanceledException stop) when (Control.IsStop(stop))
        {
            return await StopAsync(Control.Limit);
        }
        catch (SolverException failure)
        {
            return await FailAsync(failure.Message);
        }
    }

    /// <summary>The result of a run whose last stage ended so.</summary>
    private async Task<Result> FinishAsync(StageOutcome outcome) => outcome switch
    {
        StageOutcome.Certified when certified is not null => ResultOf(certified, Status.Failed),
        StageOutcome.Cycled => await CycleAsync(),
        StageOutcome.Stuck => await FailAsync("no agent can gain, yet the certificate does not reach the tolerance"),
        StageOutcome.OutOfWork => await StopAsync(LimitKind.Work),
        _ => await StopAsync(LimitKind.Rounds),
    };

    /// <summary>The result of a run that a limit has cut short: the best profile seen, with its true regret.</summary>
    private async Task<Result> StopAsync(LimitKind limit)
    {
        var result = ResultOf(await BestSeenAsync(), Status.Limit);
        return result.Status == Status.Limit || limit == LimitKind.Interrupted ? result with { Limit = limit } : result;
    }

    /// <summary>The result of a run in which a solver has failed.</summary>
    private async Task<Result> FailAsync(string reason)
    {
        var result = ResultOf(await BestSeenAsync(), Status.Failed);
        return result.Status == Status.Failed ? result with { Reason = reason } : result;
    }

    /// <summary>The certificate as a result, with the counts of this run.</summary>
    private Result ResultOf(Certificate certificate, Status otherwise) =>
        certificate.ToResult(stages.Count > 0 ? stages[^1].Method : Stage.GaussSeidel, otherwise) with
        {
            Gap = Options.StatedGap,
            Rounds = Rounds,
            Stages = [.. stages],
            Messages = Session.Messages - messagesBefore,
            Trace = trace,
        };

    /// <summary>Counts a round, and returns how far from rest it found the agents.</summary>
    private double Record(Round round, Stage stage, Profile before, Profile after)
    {
        (Rounds, NeedsEffort) = (Rounds + 1, round.NeedsEffort);
        stages[^1] = stages[^1] with { Rounds = stages[^1].Rounds + 1 };
        if (Options.Trace)
        {
            trace.Add(new RoundTrace(
                Rounds, stage.Method, round.Steps.Count, round.Movement, round.Regret, round.Welfare));
        }

        Report(stage.Method, round.Regret);
        double distance = IsDecentralized ? round.Movement / stage.Step.Share : round.Regret.GetValueOrDefault();
        if (distance <= nearest.Distance)
            nearest = (distance, before, after);
        return distance;
    }

    private void Report(string method, double? regret) =>
        Control.Report(new RunProgress(method, Rounds, regret, IsBounded ? bestChecked.Certificate?.Regret : null));

    private async Task<Result> CycleAsync()
    {
        var result = ResultOf(await JudgeAsync(Session.Profile), Status.Cycle);
        return result.Status == Status.Cycle ? result with { Cycle = cycle?.ConvertAll(ByAgent) } : result;

        CycleStep ByAgent(CycleStep step) =>
            step with { Agent = Game.Roles[step.Agent].Agent, Type = Game.Roles[step.Agent].Type };
    }

    private IEnumerable<int> PlayersOf(int agent) =>
        Game.HasTypes
            ? Enumerable.Range(0, Game.Players.Length).Where(player => Game.Roles[player].Agent == agent)
            : [agent];

    private async Task<Certificate> BestSeenAsync()
    {
        if (IsBounded && Control.Token.IsCancellationRequested)
            return bestChecked.Certificate ?? await JudgeAsync(await QuickProfileAsync());
        if (IsDecentralized)
            return await JudgeAsync(nearest.After);
        Certificate? best = null;
        Profile[] candidates = [nearest.After, nearest.Before, bestChecked.Profile, Session.Profile];
        foreach (var profile in candidates.Distinct())
        {
            if (best is not null && Control.IsGraceHalfSpent)
                break;
            var certificate = await JudgeAsync(profile);
            if (best is null || certificate.Regret < (best.Regret ?? double.PositiveInfinity))
                best = certificate;
        }

        return best!;
    }

    /// <summary>
    /// The moves as they stand, in <c>auto</c> after a round of little effort, so that everybody has one.
    /// </summary>
    private async Task<Profile> QuickProfileAsync()
    {
        Accuracy = Accuracy with { Effort = Accuracy.FirstEffort };
        try
        {
            if (Options.Method == Method.Auto)
            {
                await Round.PlayAsync(
                    Session, new Stage(Stage.GaussSeidel, Step.Best, Order), Accuracy, Control.GraceToken);
            }
        }
        catch (Exception failure) when (Checker.IsUnfinished(failure, Control.GraceToken))
        {
            // The agents who had their turn keep their moves.
        }

        return Session.Profile;
    }

    /// <summary>The last check of a run, which may pass the time limit by a little.</summary>
    private Task<Certificate> JudgeAsync(Profile profile) =>
        Session.CertifyOrMeasureAsync(profile, Accuracy, Control.GraceToken);
}
