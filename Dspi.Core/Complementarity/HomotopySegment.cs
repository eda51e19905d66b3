using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath.Continuous;

namespace Dspi.Core.Complementarity;

/// <summary>
/// The line on which the equilibria of the present basis lie: its direction, and the lengths and potentials along it.
/// The inverse only proposes it. The equations themselves check it, so that rounding cannot build up.
/// </summary>
/// <param name="network">The whole network.</param>
/// <param name="bases">The players, who are told of each new line.</param>
/// <param name="system">Their equations.</param>
/// <param name="sharedLengths">By network arc, the length with all purchases, which the players read.</param>
/// <param name="lengthScale">The unit of the share.</param>
internal sealed class HomotopySegment(
    Network network, AgentBasis[] bases, JointSystem system, AffineValue[] sharedLengths, double lengthScale)
{
    /// <summary>Relative to the scale of lengths, or to the fastest rate: a larger error is corrected.</summary>
    private const double Drift = 1e-13;

    /// <summary>Relative to the fastest rate: a larger error shows that the inverse must be computed afresh.</summary>
    private const double ReinversionThreshold = 1e-8;

    private readonly List<double> rates = [];
    private readonly List<AffineValue> errors = [];
    private readonly List<int> lengthened = [];

    /// <summary>By player, the sum of the coefficients in its budget's row.</summary>
    private readonly double[] budgetWeights = new double[bases.Length];

    /// <summary>The rates of the unknowns, of which the fastest is 1 or -1.</summary>
    public Span<double> Direction => CollectionsMarshal.AsSpan(rates);

    /// <summary>What is left of the way, from 1 to 0.</summary>
    public AffineValue Share => 1 / lengthScale * Unknown(JointSystem.Share);

    public AffineValue Unknown(int index) => new(system.Point[index], rates[index]);

    /// <summary>Takes the direction from the inverse, and corrects it and the point where they have drifted.</summary>
    /// <exception cref="SolverException">The basis is singular.</exception>
    public void Start()
    {
        TakeDirection();
        var largest = Load();
        if (largest.Rate > ReinversionThreshold)
        {
            int fastest = rates.FindIndex(rate => Math.Abs(rate) == 1);
            system.Invert(new Term(fastest, rates[fastest]));
            TakeDirection();
            largest = Load();
        }

        if (Math.Max(largest.Start / lengthScale, largest.Rate) <= Drift)
            return;
        for (int row = JointSystem.ValueOf(0); row < errors.Count; row++)
        {
            system.Correct(system.Point, row, errors[row].Start);
            system.Correct(Direction, row, errors[row].Rate);
        }

        Load();
    }

    private void TakeDirection()
    {
        rates.Clear();
        rates.AddRange(system.Direction);
        double fastest = Vectors.LargestMagnitude(Direction);
        if (!double.IsNormal(fastest))
            throw new SolverException("the basis became singular");
        Vectors.Divide(Direction, fastest);
    }

    /// <summary>Gives every player its lengths along the line. Returns the largest errors in the equations.</summary>
    private AffineValue Load()
    {
        SumLengths();
        CollectionsMarshal.SetCount(errors, rates.Count);
        var error = CollectionsMarshal.AsSpan(errors);
        Span<double> point = system.Point, direction = Direction;
        var (share, largest) = (Share, default(AffineValue));
        for (int index = 0; index < bases.Length; index++)
        {
            bases[index].Reset(share, Unknown(JointSystem.ValueOf(index)));
            error[JointSystem.ValueOf(index)] = bases[index].Agent.Budget * (share - new AffineValue(1, 0));
            budgetWeights[index] = bases[index].Agent.Budget / lengthScale;
        }

        foreach (var purchase in system.Purchases)
        {
            var amount = new AffineValue(point[purchase.Index], direction[purchase.Index]);
            var surplus = (purchase.Arc == ResidualArcs.Return ? amount : default)
                - bases[purchase.Player].ReducedCost(purchase);
            largest = largest.MaxMagnitude(error[purchase.Index] = surplus);
            error[JointSystem.ValueOf(purchase.Player)] += purchase.Cost * amount;
            budgetWeights[purchase.Player] += purchase.Cost;
        }

        for (int index = 0; index < bases.Length; index++)
            largest = largest.MaxMagnitude(1 / budgetWeights[index] * error[JointSystem.ValueOf(index)]);
        return largest;
    }

    private void SumLengths()
    {
        var bare = network.Lengths.AsSpan();
        foreach (int arc in CollectionsMarshal.AsSpan(lengthened))
            sharedLengths[arc] = new AffineValue(bare[arc], 0);
        lengthened.Clear();
        Span<double> point = system.Point, direction = Direction;
        foreach (var purchase in system.Purchases)
        {
            if (purchase.NetworkArc < 0)
                continue;
            sharedLengths[purchase.NetworkArc] += new AffineValue(point[purchase.Index], direction[purchase.Index]);
            lengthened.Add(purchase.NetworkArc);
        }
    }
}
