namespace Dspi.Core;

/// <summary>The input is sound, but something around it failed: a native library, the store or the cluster.</summary>
/// <param name="message">What failed, in words for the user.</param>
/// <param name="innerException">The underlying failure.</param>
public sealed class SurroundingsException(string message, Exception? innerException = null)
    : Exception(message, innerException);
