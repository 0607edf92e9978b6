//! Minimum Steiner trees, as proven bounds.
//!
//! The *optimum* is the least cost of a network that joins some vertices, the *terminals*, and may
//! pass any others. Finding it is NP-hard, so the answer is a tree and a lower bound, which meet
//! where it is solved.
//!
//! Work is counted in steps and never timed, so a call always gives the same answer. `effort`
//! multiplies the steps allowed: 1 is the usual, and 0 gives only what spanning trees show.

mod ascent;
mod bottlenecks;
mod bounds;
mod budget;
mod complete;
mod dijkstra;
mod exact;
mod grow;
mod improve;
mod links;
mod reduce;
mod solve;
mod spanning;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::Arc;

pub use bounds::{Bounds, Certificate, Moat};
use budget::Budget;
use links::Links;

use crate::{MAX_DISTANCE, Metric, SpanningTree, Ticks, Vertex};

/// Why there is no Steiner tree to look for.
///
/// ```
/// use shapcast_metric::{Vertex, steiner};
///
/// let [a, b] = [0, 1].map(Vertex::new);
/// assert_eq!(steiner::in_graph(2, [], &[a, b], 1), Err(steiner::Error::Apart(a, b)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A terminal, or the end of an edge, is not among the vertices.
    #[error("{0:?} is not among the vertices")]
    NoSuchVertex(Vertex),
    /// An edge is longer than [`MAX_DISTANCE`].
    #[error("the edge from {0:?} to {1:?} is above 2^62 ticks; use a larger unit")]
    TooLong(Vertex, Vertex),
    /// No path joins two terminals.
    #[error("no path joins the terminals {0:?} and {1:?}; add an edge, or leave one out")]
    Apart(Vertex, Vertex),
}

/// Bounds on the cheapest tree of `edges` that joins the terminals.
///
/// Of parallel edges the shortest counts, and a repeated terminal counts once. Only the terminals
/// need be connected.
///
/// ```
/// use shapcast_metric::{Vertex, steiner};
///
/// let [a, b, c, hub] = [0, 1, 2, 3].map(Vertex::new);
/// let edges = [(a, b, 5), (b, c, 5), (a, hub, 3), (b, hub, 3), (c, hub, 3)];
/// let bounds = steiner::in_graph(4, edges, &[a, b, c], 1)?;
/// assert_eq!((bounds.lower(), bounds.upper()), (9, 9));
/// # Ok::<(), steiner::Error>(())
/// ```
///
/// # Complexity
/// `O(m log m)` for `m` edges, and for each unit of effort at most a few seconds' worth of steps.
pub fn in_graph(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (Vertex, Vertex, Ticks)>,
    terminals: &[Vertex],
    effort: u32,
) -> Result<Bounds, Error> {
    let edges: Vec<_> = edges.into_iter().collect();
    let mut named = edges.iter().flat_map(|&(u, v, _)| [u, v]).chain(terminals.iter().copied());
    if let Some(v) = named.find(|v| v.index() >= vertex_count) {
        return Err(Error::NoSuchVertex(v));
    }
    if let Some(&(u, v, _)) = edges.iter().find(|&&(_, _, length)| length > MAX_DISTANCE) {
        return Err(Error::TooLong(u, v));
    }
    let terminals = distinct(terminals);
    if terminals.len() < 2 {
        return Ok(Bounds::zero());
    }
    let budget = Budget::for_graph(terminals.len(), effort);
    Ok(solve::solve(&Links::new(edges, &terminals)?, budget))
}

/// Bounds on the cheapest tree that joins the terminals, in the complete graph on the vertices of
/// `spanning`. That must be a minimum spanning tree in the same metric.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_metric::{Geometry, Metric, Points, Vertex, minimum_spanning_tree, steiner};
///
/// let places = [[-1, 0], [1, 0], [0, 1], [0, 0], [7, 7]];
/// let metric: Arc<dyn Metric> = Arc::new(Points::from_ticks(Geometry::Manhattan, places)?);
/// let vertices: Vec<_> = Vertex::all(5).collect();
/// let spanning = minimum_spanning_tree(&*metric, &vertices);
/// let bounds = steiner::in_metric(&metric, &spanning, &vertices[..3], 1)?;
/// assert_eq!((bounds.lower(), bounds.upper()), (3, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Complexity
/// `O(n log n)` and up to `n` distances, for `n` vertices; a spanning tree of the terminals, if they
/// are at most a quarter of those; and for each unit of effort some milliseconds' worth of steps.
/// If the vertices are all those of a graph, it also allows some steps for each edge.
/// Up to 14 terminals among 3,000 vertices get as many steps as in [`in_graph`].
pub fn in_metric(
    metric: &Arc<dyn Metric>,
    spanning: &SpanningTree,
    terminals: &[Vertex],
    effort: u32,
) -> Result<Bounds, Error> {
    let terminals = distinct(terminals);
    if terminals.len() < 2 {
        return Ok(Bounds::zero());
    }
    let mut is_spanned = vec![false; metric.vertex_count()];
    for v in spanning.edges().iter().flat_map(|&(u, v, _)| [u, v]) {
        *is_spanned.get_mut(v.index()).ok_or(Error::NoSuchVertex(v))? = true;
    }
    if let Some(&v) = terminals.iter().find(|v| is_spanned.get(v.index()) != Some(&true)) {
        return Err(Error::NoSuchVertex(v));
    }
    let vertices: Vec<_> =
        Vertex::all(is_spanned.len()).filter(|v| is_spanned[v.index()]).collect();
    complete::solve(metric, spanning, &vertices, &terminals, effort)
}

fn distinct(vertices: &[Vertex]) -> Vec<Vertex> {
    let mut vertices = vertices.to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}
