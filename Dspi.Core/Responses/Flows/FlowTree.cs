namespace Dspi.Core.Responses.Flows;

/// <summary>The spanning tree of a <see cref="FlowSimplex"/>. Its root is the last node.</summary>
internal sealed class FlowTree
{
    public const int None = -1;

    public FlowTree(int nodeCount)
    {
        Nodes = new TreeNode[nodeCount];
        Array.Fill(Nodes, new TreeNode { Parent = None, Edge = None, Child = None, Next = None, Previous = None });
    }

    public TreeNode[] Nodes { get; }

    public int Root => Nodes.Length - 1;

    /// <summary>Where the ways from two nodes to the root meet.</summary>
    public int Apex(int one, int other)
    {
        for (var nodes = Nodes; one != other;)
        {
            if (nodes[one].Depth >= nodes[other].Depth)
                one = nodes[one].Parent;
            else
                other = nodes[other].Parent;
        }

        return one;
    }

    /// <summary>The node after one in a walk over a subtree, parents first; or none.</summary>
    public int After(int node, int top)
    {
        var nodes = Nodes;
        if (nodes[node].Child != None)
            return nodes[node].Child;
        while (node != top && nodes[node].Next == None)
            node = nodes[node].Parent;
        return node == top ? None : nodes[node].Next;
    }

    /// <summary>Hangs a node from another, and turns the path from it up to the last one round.</summary>
    public void Rehang(int node, int parent, int edge, int last)
    {
        while (parent != last)
        {
            var old = Nodes[node];
            (old.Previous == None ? ref Nodes[old.Parent].Child : ref Nodes[old.Previous].Next) = old.Next;
            if (old.Next != None)
                Nodes[old.Next].Previous = old.Previous;
            Hang(node, parent, edge);
            (parent, edge, node) = (node, old.Edge, old.Parent);
        }
    }

    public void Hang(int node, int parent, int edge)
    {
        int sibling = Nodes[parent].Child;
        Nodes[node] = Nodes[node] with { Parent = parent, Edge = edge, Next = sibling, Previous = None };
        Nodes[parent].Child = node;
        if (sibling != None)
            Nodes[sibling].Previous = node;
    }
}

/// <summary>A node's parent with the edge to it, its first child, and its siblings on either side.</summary>
internal struct TreeNode
{
    public int Parent;
    public int Edge;
    public int Depth;
    public int Child;
    public int Next;
    public int Previous;
}
