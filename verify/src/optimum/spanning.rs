//! Lower bounds from minimum spanning trees.

use petgraph::unionfind::UnionFind;
use shapcast_metric::minimum_spanning_tree;

use super::instance::{Edges, Instance, Refusal};

/// The MST of all vertices, less their MST once the terminals are merged into one. The second tree
/// and any Steiner tree together span all vertices.
pub(super) fn all_less_ties(instance: &Instance) -> Result<u128, Refusal> {
    let Edges::Complete { spanning, .. } = instance.edges else {
        return Err(Refusal("a spanning tree of the metric bounds nothing on links".into()));
    };
    let mut parts = UnionFind::new(instance.metric.vertex_count());
    for terminal in instance.terminals {
        parts.union(instance.terminals[0].index(), terminal.index());
    }
    // Merging vertices brings no new edge into a minimum spanning tree.
    let mut edges = spanning.edges().to_vec();
    edges.sort_unstable_by_key(|&(_, _, length)| length);
    edges.retain(|&(u, v, _)| parts.union(u.index(), v.index()));
    Ok(spanning.cost() - edges.iter().map(|&(_, _, length)| u128::from(length)).sum::<u128>())
}

/// A walk round a Steiner tree costs twice the tree, and has `k` stretches between its `k` terminals.
/// Without the longest it still spans them.
pub(super) fn tour(instance: &Instance) -> u128 {
    let k = instance.terminals.len() as u128;
    if k == 1 {
        return 0;
    }
    (k * minimum_spanning_tree(&**instance.metric, instance.terminals).cost()).div_ceil(2 * (k - 1))
}
