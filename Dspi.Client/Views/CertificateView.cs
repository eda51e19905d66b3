using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>The checker's verdict for a person: each agent's figures, then who should deviate and how.</summary>
internal sealed class CertificateView(Terminal terminal, GameWording wording)
{
    private const int MostArcs = 12;

    private readonly Game game = wording.Game;

    public void Show(Certificate certificate)
    {
        var table = new TextTable().Words("Agent")
            .Figures(wording.Heading("Value"), wording.Heading("Best response"), "Spent", "Budget").Words("Content");
        foreach (var (name, agent, result) in wording.Rows(certificate.Agents))
        {
            table.AddRow(
                name, GameWording.Value(result), Number(result.BestResponse), Number(result.Spent),
                Number(agent.IsPrivate || result.Types is not null ? null : agent.Budget),
                result.Content switch { true => "yes", false => "no", null => "-" });
        }

        table.Print(terminal);
        terminal.Say([.. wording.Assumptions(), Verdict(certificate)]);
    }

    public string Verdict(Certificate certificate)
    {
        if (certificate.IsEquilibrium)
        {
            if (certificate is { Gap: { } gap, Regret: { } within })
            {
                return $"Equilibrium within {RegretWords.Gap(gap)}, certified: welfare {Number(certificate.Welfare)}, "
                    + $"and {RegretWords.Bound(within)}.";
            }

            return certificate.Regret is { } regret
                ? $"Equilibrium, certified: welfare {Number(certificate.Welfare)}, regret {Share(regret)}."
                : "Equilibrium, certified: every agent is content.";
        }

        foreach (var (agent, result, role) in game.Players.Zip(
            certificate.Agents.SelectMany(one => one.Players()), game.Roles))
        {
            if ((result.Mix?.Where(entry => entry.Probability > 0).Max(entry => entry.Move.CostAt(agent.Costs))
                ?? result.Spent) is { } spent
                && !Precision.IsAffordable(spent, agent.Budget))
            {
                return double.IsFinite(spent)
                    ? $"Not an equilibrium: {wording.Who(role.Agent, role.Type)} spends {spent}, "
                        + $"which is more than its budget of {agent.Budget}."
                    : $"Not an equilibrium: {wording.Who(role.Agent, role.Type)} acts on a site where it may not.";
            }
        }

        if (certificate is { IsRefuted: true, Deviation: (var player, var move, var value) { Type: var type } })
            return Advice(wording.Who(player, type), certificate.Agents[player].Players()[type ?? 0], move, value);
        if (certificate.Agents.FirstOrDefault(agent => agent is { Content: false, Value: null }) is { } discontent)
            return $"Not certified: the check in {discontent.Name}'s own silo refuses the profile.";
        string cause = certificate.Limit is { } limit
            ? limit.Describe()
            : certificate.Reason ?? "the check could neither confirm nor rule out a gain beyond the tolerance";
        return certificate.Regret is { } bound and < 1
            ? $"Undecided: {cause}. It is certified that {RegretWords.Bound(bound)}."
            : $"Undecided: {cause}.";
    }

    private string Advice(string who, AgentResult agent, Move move, double value) =>
        $"Not an equilibrium: {who} can go from {Number(agent.Value)} to {wording.Length(value)} "
        + $"(regret {Share(Precision.Regret(agent.Value.GetValueOrDefault(), value))}) "
        + $"by buying {wording.Purchases(move, MostArcs)}.";
}
