namespace Dspi.Core.Games;

/// <summary>A node's coordinates, with x to the east and y to the north. Only pictures use them.</summary>
internal readonly record struct Position(double X, double Y);
