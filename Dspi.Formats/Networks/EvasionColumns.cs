using Dspi.Core.Games;

namespace Dspi.Formats.Networks;

/// <summary>Reads an evader's chances to pass each arc unseen.</summary>
internal static class EvasionColumns
{
    /// <summary>The network with those chances. An arc without a number keeps the one that the network has.</summary>
    /// <param name="network">The network.</param>
    /// <param name="evasion">The chance without a sensor.</param>
    /// <param name="interdicted">The chance with one.</param>
    /// <param name="isInterdictable">By arc, whether it can have a sensor, and so needs the second chance.</param>
    public static Network Apply(
        Network network, ArcColumn evasion, ArcColumn interdicted, Func<int, bool> isInterdictable)
    {
        var (bare, sensed) = (new double[network.ArcCount], new double[network.ArcCount]);
        bool hasChances = !network.Evasions.IsEmpty;
        for (int arc = 0; arc < bare.Length; arc++)
        {
            double? whole = evasion.Of(arc), withSensor = interdicted.Of(arc);
            if (whole is { } given && Limits.FaultOfEvasion(given, 0) is { } wrong)
                throw evasion.Error(arc, wrong);

            // The parts of a line share its chance to be passed unseen, and a sensor on any part does its whole work.
            double part = whole is { } chance && evasion.ShareOf(arc) is not 1 and var share
                ? Math.Pow(chance, share - 1)
                : 1;
            bare[arc] = whole * part ?? (hasChances
                ? network.Evasions[arc]
                : throw evasion.Error(arc, "the evasion is missing"));
            sensed[arc] = withSensor * part ?? (!isInterdictable(arc) ? bare[arc]
                : hasChances ? network.EvasionsInterdicted[arc]
                : throw interdicted.Error(
                    arc, "the evasionInterdicted is missing, and an arc that may have a sensor needs one"));
            if (Limits.FaultOfEvasion(bare[arc] = Math.Min(1, bare[arc]), sensed[arc]) is { } fault)
                throw (withSensor is null ? evasion : interdicted).Error(arc, fault);
        }

        return network.WithEvasions(bare, sensed);
    }
}
