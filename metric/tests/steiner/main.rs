//! Minimum Steiner trees: against brute force, on known pitfalls, and on published optima.

mod brute_force;
mod pitfalls;
mod public_data;

use std::collections::BTreeSet;

use shapcast_metric::steiner::{self, Bounds};
use shapcast_metric::{Ticks, Vertex};

type Edge = (usize, usize, Ticks);

fn vertices(indices: &[usize]) -> Vec<Vertex> {
    indices.iter().map(|&index| Vertex::new(index)).collect()
}

fn try_solve(
    count: usize,
    edges: &[Edge],
    terminals: &[usize],
    effort: u32,
) -> Result<Bounds, steiner::Error> {
    let edges = edges.iter().map(|&(u, v, length)| (Vertex::new(u), Vertex::new(v), length));
    steiner::in_graph(count, edges, &vertices(terminals), effort)
}

/// Solves, and tests that the tree is one, of these edges.
#[track_caller]
fn solve(count: usize, edges: &[Edge], terminals: &[usize], effort: u32) -> Bounds {
    let bounds = try_solve(count, edges, terminals, effort).unwrap();
    assert_tree(&bounds, terminals, |(u, v, c)| {
        edges.contains(&(u, v, c)) || edges.contains(&(v, u, c))
    });
    bounds
}

#[track_caller]
fn assert_tree(bounds: &Bounds, terminals: &[usize], is_edge: impl Fn(Edge) -> bool) {
    assert!(bounds.certified() <= bounds.lower() && bounds.lower() <= bounds.upper());
    let mut left: Vec<_> =
        bounds.tree().iter().map(|&(u, v, c)| (u.index(), v.index(), c)).collect();
    assert!(left.iter().all(|&edge| is_edge(edge)), "{left:?}");
    assert_eq!(left.iter().map(|&(_, _, c)| u128::from(c)).sum::<u128>(), bounds.upper());
    let mut joined: BTreeSet<_> = terminals.first().copied().into_iter().collect();
    while let Some(next) =
        left.iter().position(|(u, v, _)| joined.contains(u) != joined.contains(v))
    {
        let (u, v, _) = left.swap_remove(next);
        joined.extend([u, v]);
    }
    assert!(left.is_empty() && terminals.iter().all(|v| joined.contains(v)), "{:?}", bounds.tree());
}
