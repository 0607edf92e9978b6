//! Minimum spanning trees over chosen vertices of a metric.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;

use crate::metric::Shape;
use crate::neighbours::KdTree;
use crate::{Graph, Metric, Points, Stop, Ticks, Vertex};

type Edge = (Vertex, Vertex, Ticks);

/// A spanning tree, from [`minimum_spanning_tree`].
///
/// ```
/// use shapcast_metric::{Graph, Vertex, minimum_spanning_tree};
///
/// let [a, b, c] = [0, 1, 2].map(Vertex::new);
/// let graph = Graph::new(3, [(a, b, 3), (b, c, 4), (a, c, 10)])?;
/// let tree = minimum_spanning_tree(&graph, &[a, b, c]);
/// assert_eq!((tree.edges().len(), tree.cost()), (2, 7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpanningTree(Vec<Edge>);

impl SpanningTree {
    /// The total length, in ticks.
    pub fn cost(&self) -> u128 {
        self.0.iter().map(|edge| u128::from(edge.2)).sum()
    }

    /// The edges, each with its length.
    pub fn edges(&self) -> &[(Vertex, Vertex, Ticks)] {
        &self.0
    }
}

/// A minimum spanning tree of the complete graph on `vertices`, with the metric's lengths.
/// A repeated vertex counts once.
///
/// # Panics
/// May panic if a vertex is not of the metric.
///
/// # Complexity
/// For `n` vertices: about `n log n` for well-spread points, `O(m log m)` for a graph of `m` edges,
/// and `O(n²)` distances otherwise.
pub fn minimum_spanning_tree(metric: &dyn Metric, vertices: &[Vertex]) -> SpanningTree {
    let mut vertices = vertices.to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    SpanningTree(match metric.structure().0 {
        Shape::Points(points) if vertices.len() > 32 => by_nearest_neighbours(points, &vertices),
        Shape::Graph(graph) => by_regions(graph, &vertices),
        _ => by_all_pairs(metric, &vertices),
    })
}

/// Prim's algorithm.
fn by_all_pairs(metric: &dyn Metric, vertices: &[Vertex]) -> Vec<Edge> {
    let Some((&first, rest)) = vertices.split_first() else { return Vec::new() };
    let mut links: Vec<Edge> =
        rest.iter().map(|&v| (first, v, metric.distance(first, v))).collect();
    let mut edges = Vec::with_capacity(rest.len());
    while let Some(best) = (0..links.len()).min_by_key(|&i| links[i].2) {
        Stop::checkpoint();
        let edge = links.swap_remove(best);
        for link in &mut links {
            let length = metric.distance(edge.1, link.1);
            if length < link.2 {
                *link = (edge.1, link.1, length);
            }
        }
        edges.push(edge);
    }
    edges
}

/// Prim's algorithm, where each vertex inside offers its nearest outside, renewed when it goes stale.
fn by_nearest_neighbours(points: &Points, vertices: &[Vertex]) -> Vec<Edge> {
    let mut outside = KdTree::new(points.boxes());
    let mut joined = vec![false; points.vertex_count()];
    vertices[1..].iter().for_each(|&v| outside.insert(v));
    // Among equal offers the newest wins; else coincident points would all be renewed at each step.
    let mut offers = BinaryHeap::new();
    let mut edges = Vec::with_capacity(vertices.len());
    let mut asking = vec![vertices[0]];
    while edges.len() + 1 < vertices.len() {
        Stop::checkpoint();
        for u in asking.drain(..) {
            let mut nearest = None;
            outside.search(u, Ticks::MAX, |v, length| nearest.insert((v, length)).1);
            offers.extend(nearest.map(|(v, length)| (Reverse(length), edges.len(), u, v)));
        }
        let Some((Reverse(length), _, u, v)) = offers.pop() else { break };
        asking.push(u);
        if !std::mem::replace(&mut joined[v.index()], true) {
            outside.remove(v);
            edges.push((u, v, length));
            asking.push(v);
        }
    }
    edges
}

/// Mehlhorn's method: only chosen vertices whose Voronoi regions touch need be joined.
fn by_regions(graph: &Graph, vertices: &[Vertex]) -> Vec<Edge> {
    let (distances, owners) = graph.nearest_sources(vertices);
    let mut links: Vec<_> = graph
        .edges()
        .filter(|(u, v, _)| !vertices.is_empty() && owners[u.index()] != owners[v.index()])
        .map(|(u, v, length)| {
            let [u, v] = [u.index(), v.index()];
            (distances[u] + length + distances[v], owners[u], owners[v])
        })
        .collect();
    links.sort_unstable();
    let mut joined = UnionFind::new(graph.vertex_count());
    links.retain(|&(_, u, v)| joined.union(u.index(), v.index()));
    links.into_iter().map(|(length, u, v)| (u, v, length)).collect()
}
