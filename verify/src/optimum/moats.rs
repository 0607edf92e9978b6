//! The lower bound of a dual solution.
//!
//! Direct an optimal tree away from the root. Its path to a moat's terminal descends from depth zero to
//! the terminal's depth. So if no edge is shorter than all its descents together, the tree costs at least
//! the sum of those depths.

use petgraph::unionfind::UnionFind;
use shapcast_metric::{Metric, Neighbours, Ticks, Vertex, minimum_spanning_tree};

use super::instance::{Edges, Instance, Refusal, require};

/// No tree of 2^32 longest edges is as long, and no sum of such depths overflows.
const DEEPEST: u128 = 1 << 94;

/// A terminal, and the vertices that have a depth in its moat.
pub(super) type Moat<'a> = (Vertex, &'a [(Vertex, u128)]);

type Edge = (Vertex, Vertex, Ticks);

/// An edge into some vertex, and the length that descents have left of it.
#[derive(Clone, Copy)]
struct Entry {
    from: Vertex,
    left: u128,
}

pub(super) fn bound(instance: &Instance, root: Vertex, moats: &[Moat]) -> Result<u128, Refusal> {
    require(instance.is_terminal(root), || format!("the moats' root {root:?} is no terminal"))?;
    let count = instance.metric.vertex_count();
    let mut entries = vec![Vec::new(); count];
    for (u, v, length) in edges_of_some_optimal_tree(instance) {
        entries[u.index()].push(Entry { from: v, left: length.into() });
        entries[v.index()].push(Entry { from: u, left: length.into() });
    }
    let (mut depths, mut bound) = (vec![0; count], 0);
    for &(terminal, members) in moats {
        require(instance.is_terminal(terminal), || {
            format!("{terminal:?} has a moat, but is no terminal")
        })?;
        for &(v, depth) in members {
            let is_new = instance.has(v) && v != root && depths[v.index()] == 0;
            require(is_new && (1..=DEEPEST).contains(&depth), || {
                format!("{v:?} cannot be {depth} ticks deep in the moat of {terminal:?}")
            })?;
            depths[v.index()] = depth;
        }
        for &(v, depth) in members {
            for Entry { from, left } in &mut entries[v.index()] {
                let descent = depth.saturating_sub(depths[from.index()]);
                require(descent <= *left, || {
                    format!(
                        "from {from:?} to {v:?} the moats descend by more than the edge's length"
                    )
                })?;
                *left -= descent;
            }
        }
        bound += depths[terminal.index()];
        members.iter().for_each(|(v, _)| depths[v.index()] = 0);
    }
    Ok(bound)
}

/// Edges among which there is a tree that costs the optimum.
fn edges_of_some_optimal_tree(instance: &Instance) -> Vec<Edge> {
    match (instance.edges, instance.metric.structure().graph()) {
        (Edges::Links(graph), _) => graph.edges().collect(),
        (Edges::Complete { vertices, .. }, Some(graph))
            if vertices.len() == graph.vertex_count() =>
        {
            graph.edges().collect()
        }
        (Edges::Complete { vertices, .. }, _) => irreplaceable_edges(instance, vertices),
    }
}

/// All edges but those whose ends are joined, from terminal to terminal, by hops that are each shorter.
/// In a tree, one of those hops could replace the edge.
fn irreplaceable_edges(instance: &Instance, vertices: &[Vertex]) -> Vec<Edge> {
    let count = instance.metric.vertex_count();
    let mut hops = minimum_spanning_tree(&**instance.metric, instance.terminals).edges().to_vec();
    let longest_hop = hops.iter().map(|&(_, _, length)| length).max().unwrap_or(0);
    let mut members = Neighbours::new(instance.metric.clone());
    instance.terminals.iter().for_each(|&v| members.insert(v));
    // Each other vertex hops to its nearest terminal, the lowest if several tie.
    let mut reaches = vec![longest_hop; count];
    for &v in vertices.iter().filter(|&&v| !instance.is_terminal(v)) {
        let mut nearest = (Ticks::MAX, v);
        members.search(v, Ticks::MAX, |terminal, distance| {
            nearest = nearest.min((distance, terminal));
            nearest.0 + 1
        });
        let (distance, terminal) = nearest;
        hops.push((v, terminal, distance));
        reaches[v.index()] = longest_hop.max(distance);
    }

    // An edge beyond the reach of both its ends is longer than every hop between them.
    vertices.iter().for_each(|&v| members.insert(v));
    let mut edges = Vec::new();
    for &u in vertices {
        members.within(u, reaches[u.index()] + 1, |v, length| {
            if u < v || length > reaches[v.index()] {
                edges.push((u, v, length));
            }
        });
    }
    edges.sort_unstable_by_key(|&(_, _, length)| length);
    hops.sort_unstable_by_key(|&(_, _, length)| length);
    let (mut hops, mut joined) = (hops.into_iter().peekable(), UnionFind::new(count));
    edges.retain(|&(u, v, length)| {
        while let Some((a, b, _)) = hops.next_if(|&(_, _, hop)| hop < length) {
            joined.union(a.index(), b.index());
        }
        !joined.equiv(u.index(), v.index())
    });
    edges
}
