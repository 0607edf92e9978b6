//! The longest edge on the path between any two vertices of a tree.

use crate::{SpanningTree, Ticks, Vertex};

/// The unions of Kruskal's algorithm, by size. Unlike a union-find's, these paths are never shortened,
/// since they remember the length at which each two vertices were joined.
pub(super) struct Bottlenecks {
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    /// The vertex that this one's set was put under, or itself.
    above: u32,
    joined_at: Ticks,
    size: u32,
}

impl Bottlenecks {
    pub(super) fn new(vertex_count: usize, tree: &SpanningTree) -> Self {
        let alone = |v| Node { above: v as u32, joined_at: 0, size: 1 };
        let mut nodes: Vec<_> = (0..vertex_count).map(alone).collect();
        let mut edges = tree.edges().to_vec();
        edges.sort_unstable_by_key(|&(_, _, length)| length);
        for (u, v, length) in edges {
            let mut leaders = [u, v].map(|end| {
                let mut at = end.index();
                while nodes[at].above as usize != at {
                    at = nodes[at].above as usize;
                }
                at
            });
            leaders.sort_by_key(|&leader| nodes[leader].size);
            let [small, large] = leaders;
            nodes[large].size += nodes[small].size;
            (nodes[small].above, nodes[small].joined_at) = (large as u32, length);
        }
        Self { nodes }
    }

    /// Both vertices must be in the tree.
    pub(super) fn between(&self, u: Vertex, v: Vertex) -> Ticks {
        let (mut u, mut v, mut longest) = (u.index(), v.index(), 0);
        while u != v {
            // A node is smaller than all above it, so the smaller one is not where the two ways meet.
            if self.nodes[u].size > self.nodes[v].size {
                std::mem::swap(&mut u, &mut v);
            }
            longest = longest.max(self.nodes[u].joined_at);
            u = self.nodes[u].above as usize;
        }
        longest
    }
}
