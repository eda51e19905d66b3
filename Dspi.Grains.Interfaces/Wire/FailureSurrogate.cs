using Dspi.Core;

namespace Dspi.Grains.Interfaces.Wire;

/// <summary>A failure of the model on the wire. It keeps its type, and so its message and its exit code.</summary>
[GenerateSerializer, Alias("dspi.failure")]
internal readonly record struct FailureSurrogate(
    [property: Id(0)] string Cause, [property: Id(1)] string? Place = null, [property: Id(2)] string? File = null);

[RegisterConverter]
internal sealed class InputExceptionConverter : IConverter<InputException, FailureSurrogate>
{
    public InputException ConvertFromSurrogate(in FailureSurrogate surrogate) =>
        new(surrogate.Place, surrogate.Cause, surrogate.File);

    public FailureSurrogate ConvertToSurrogate(in InputException value) => new(value.Cause, value.Place, value.File);
}

[RegisterConverter]
internal sealed class SurroundingsExceptionConverter : IConverter<SurroundingsException, FailureSurrogate>
{
    public SurroundingsException ConvertFromSurrogate(in FailureSurrogate surrogate) => new(surrogate.Cause);

    public FailureSurrogate ConvertToSurrogate(in SurroundingsException value) => new(value.Message);
}

[RegisterConverter]
internal sealed class SolverExceptionConverter : IConverter<SolverException, FailureSurrogate>
{
    public SolverException ConvertFromSurrogate(in FailureSurrogate surrogate) => new(surrogate.Cause);

    public FailureSurrogate ConvertToSurrogate(in SolverException value) => new(value.Message);
}
