using System.Runtime.InteropServices;
using Dspi.Core.Games;

namespace Dspi.Grains.Interfaces.Wire;

/// <summary>
/// An agent on the wire: binary, since it has a cost for every arc, and costs that agents share go once.
/// </summary>
[GenerateSerializer, Alias("dspi.agent")]
internal readonly record struct AgentSurrogate(
    [property: Id(0)] string Name,
    [property: Id(5)] Adversary? Adversary,
    [property: Id(3)] double Budget,
    [property: Id(4)] double[]? Costs,
    [property: Id(6)] bool HasTrips,
    [property: Id(7)] (string Name, double Probability, Agent Agent)[] Types);

[RegisterConverter]
internal sealed class AgentConverter : IConverter<Agent, AgentSurrogate>
{
    public Agent ConvertFromSurrogate(in AgentSurrogate surrogate) => new(
        surrogate.Name, surrogate.Adversary, surrogate.Budget,
        ImmutableCollectionsMarshal.AsImmutableArray(surrogate.Costs ?? []))
    {
        HasTrips = surrogate.HasTrips,
        Types = [.. surrogate.Types.Select(type => new AgentType(type.Name, type.Probability, type.Agent))],
    };

    public AgentSurrogate ConvertToSurrogate(in Agent value) =>
        new(value.Name, value.Adversary, value.Budget, ImmutableCollectionsMarshal.AsArray(value.Costs), value.HasTrips,
            [.. value.Types.Select(type => (type.Name, type.Probability, type.Agent))]);
}
