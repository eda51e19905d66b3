namespace Dspi.Core;

/// <summary>A solver could not go on. A run turns this into the status <c>failed</c>, never into an answer.</summary>
internal sealed class SolverException(string reason) : Exception(reason);
