using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Dynamics;

/// <summary>Remembers the end-of-round profiles of one stage, and compares them whole, so a repeat is exact.</summary>
internal sealed class CycleDetector(Profile start, bool isDiscrete)
{
    /// <summary>Continuous rounds can drift for ever, so their memory is bounded. Discrete ones must repeat.</summary>
    private const int LongestContinuousCycle = 10_000;

    private readonly Dictionary<Profile, int> stepsBefore = new() { [start] = 0 };
    private readonly List<CycleStep> steps = [];

    /// <summary>Notes a round, and returns the steps of the cycle that it closes, if it does.</summary>
    public List<CycleStep>? Add(Round round, Profile end)
    {
        if (!isDiscrete && stepsBefore.Count > LongestContinuousCycle)
        {
            stepsBefore.Clear();
            steps.Clear();
        }

        steps.AddRange(round.Steps);
        return stepsBefore.TryAdd(end, steps.Count) ? null : steps[stepsBefore[end]..];
    }
}
