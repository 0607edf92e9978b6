//! Bounds that a minimum spanning tree of all the vertices gives almost for nothing.

use petgraph::unionfind::UnionFind;

use super::bounds::{Bounds, Certificate, NamedEdge};
use crate::{Metric, SpanningTree, Vertex};

pub(super) fn bounds(metric: &dyn Metric, spanning: &SpanningTree, terminals: &[Vertex]) -> Bounds {
    let mut is_terminal = vec![false; metric.vertex_count()];
    terminals.iter().for_each(|v| is_terminal[v.index()] = true);
    let mut bounds = Bounds::of_tree(trimmed(metric, spanning, &is_terminal));
    bounds.certify(between_terminals(spanning, is_terminal), || Certificate::Spanning);
    bounds
}

/// The edges with which Kruskal's algorithm joins two components that both hold a terminal. The
/// others are the cheapest way to tie each vertex to a terminal.
fn between_terminals(spanning: &SpanningTree, mut holds_terminal: Vec<bool>) -> u128 {
    let mut edges = spanning.edges().to_vec();
    edges.sort_unstable_by_key(|&(_, _, length)| length);
    let (mut components, mut sum) = (UnionFind::new(holds_terminal.len()), 0);
    for (u, v, length) in edges {
        let [a, b] = [u, v].map(|end| components.find_mut(end.index()));
        if holds_terminal[a] && holds_terminal[b] {
            sum += u128::from(length);
        }
        components.union(a, b);
        holds_terminal[components.find(a)] = holds_terminal[a] || holds_terminal[b];
    }
    sum
}

/// What is known of a vertex while the tree is taken apart from its leaves.
#[derive(Clone, Copy, Default)]
struct Stump {
    degree: u32,
    /// The exclusive or of its neighbours, which is the last one when only that is left.
    neighbours: usize,
    /// The branches with a terminal that have come to it, and the vertex at the top of the first.
    branches: u32,
    first: usize,
}

/// The spanning tree without its dead ends, and straight past each other non-terminal that is no fork.
fn trimmed(metric: &dyn Metric, spanning: &SpanningTree, is_terminal: &[bool]) -> Vec<NamedEdge> {
    let mut stumps = vec![Stump::default(); is_terminal.len()];
    for (u, v) in spanning.edges().iter().flat_map(|&(u, v, _)| [(u, v), (v, u)]) {
        stumps[u.index()].degree += 1;
        stumps[u.index()].neighbours ^= v.index();
    }
    let root = is_terminal.iter().position(|&is| is);
    let mut tree = Vec::new();
    let mut add = |u: usize, v: usize| {
        let [u, v] = [u, v].map(Vertex::new);
        tree.push((u, v, metric.distance(u, v)));
    };
    for mut v in 0..stumps.len() {
        while stumps[v].degree == 1 && Some(v) != root {
            let Stump { neighbours: parent, branches, first, .. } = stumps[v];
            stumps[v].degree = 0;
            let above = &mut stumps[parent];
            above.degree -= 1;
            above.neighbours ^= v;
            if is_terminal[v] || branches > 0 {
                let top = if is_terminal[v] || branches > 1 { v } else { first };
                above.branches += 1;
                if is_terminal[parent] || above.branches > 2 {
                    add(parent, top);
                } else if above.branches == 2 {
                    add(parent, above.first);
                    add(parent, top);
                } else {
                    above.first = top;
                }
            }
            v = parent;
        }
    }
    tree
}
