using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>Limits as the reasons that results give.</summary>
internal static class Wording
{
    public static string Describe(this LimitKind limit) =>
        limit == LimitKind.Interrupted ? "it was interrupted" : "the time limit was reached";
}
