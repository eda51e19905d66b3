using Dspi.Core.Games;

namespace Dspi.Formats.Games;

/// <summary>The numbers of an arc that each kind of adversary goes by, under their keys in a game file.</summary>
internal static class AdversaryNumbers
{
    public static (string Key, Func<int, double> Of)[] On(Network network, AdversaryKind kind)
    {
        (string, Func<int, double>) length = ("length", arc => network.Lengths[arc]);
        return kind switch
        {
            AdversaryKind.Evader =>
                [("evasion", arc => network.Evasions[arc]),
                    ("evasionInterdicted", arc => network.EvasionsInterdicted[arc])],
            AdversaryKind.MaxFlow => [("capacity", network.CapacityOf)],
            AdversaryKind.MinCostFlow => [length, ("capacity", network.CapacityOf)],
            _ => [length],
        };
    }
}
