using System.CommandLine;
using Dspi.Core.Runs;

namespace Dspi.Client.Input;

/// <summary>The options that say how equilibria are looked for.</summary>
internal sealed class MethodInput
{
    private readonly Choice<Method> method = new(
        "--method", "How to look for an equilibrium (default auto)",
        ("auto", Method.Auto), ("gauss-seidel", Method.GaussSeidel), ("regularized", Method.Regularized),
        ("lemke", Method.Lemke), ("paper", Method.Paper));

    private readonly NumberOption<int> maxRounds = new("--max-rounds", "N", "The most rounds over all stages");
    private readonly NumberOption<double> tau =
        new("--tau", "T", "The weight of a regularized step's penalty (default 0.01)");

    private readonly Choice<Penalty> penalty = new(
        "--penalty", "Penalise changes in move and potentials, or in the move alone (default full)",
        ("full", Penalty.Full), ("move", Penalty.Move));

    private readonly Choice<Schedule> schedule = new(
        "--schedule", "Agents answer in turn, or all at once and damped (default sequential)",
        ("sequential", Schedule.Sequential), ("simultaneous", Schedule.Simultaneous));

    private readonly Option<bool> decentralized =
        new("--decentralized") { Description = "Use only stages in which no agent's data leaves it" };

    public MethodInput(Command command) => command.AddOptions(method, maxRounds, tau, penalty, schedule, decentralized);

    public SolveOptions Read(ParseResult parsed)
    {
        var defaults = new SolveOptions();
        return defaults with
        {
            Method = method.Read(parsed) ?? defaults.Method,
            MaxRounds = maxRounds.Read(parsed),
            Tau = tau.Read(parsed) ?? defaults.Tau,
            Penalty = penalty.Read(parsed) ?? defaults.Penalty,
            Schedule = schedule.Read(parsed) ?? defaults.Schedule,
            Decentralized = parsed.GetValue(decentralized),
        };
    }
}
