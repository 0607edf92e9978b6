//! The evidence for an upper bound.

use petgraph::unionfind::UnionFind;
use shapcast_metric::{Ticks, Vertex};

use super::instance::{Instance, Refusal, require};

/// The cost of these edges, if they are the instance's, have no cycle, and join its terminals.
pub(super) fn cost(
    instance: &Instance,
    edges: &[(Vertex, Vertex, Ticks)],
) -> Result<u128, Refusal> {
    let (mut parts, mut cost) = (UnionFind::new(instance.metric.vertex_count()), 0);
    for &(u, v, length) in edges {
        require(instance.length(u, v) == Some(length), || {
            format!("the graph has no edge of {length} ticks from {u:?} to {v:?}")
        })?;
        require(parts.union(u.index(), v.index()), || {
            format!("the edge from {u:?} to {v:?} closes a cycle")
        })?;
        cost += u128::from(length);
    }
    let first = instance.terminals[0];
    for &v in instance.terminals {
        require(parts.equiv(first.index(), v.index()), || {
            format!("the tree does not join {v:?} to {first:?}")
        })?;
    }
    Ok(cost)
}
