//! The edges whose lengths the linear program chooses, and the distances that they give.
//!
//! Only the edges of the cheap tree and those that agents take are variables. Every other pair is as far
//! apart as the triangle inequality allows, since a longer edge tempts nobody more.

use super::simplex::Term;
use crate::worst::distances::Distances;

/// Far above the rounding error of a distance, and below the simplex method's tolerance.
const PATH_SLACK: f64 = 1e-13;

#[derive(Clone, Debug)]
pub(super) struct Edges {
    count: usize,
    pub(super) ends: Vec<[usize; 2]>,
    /// By pair of vertices.
    variables: Vec<Option<u16>>,
}

impl Edges {
    pub(super) fn new(count: usize) -> Self {
        Self { count, ends: Vec::with_capacity(3 * count), variables: vec![None; count * count] }
    }

    /// The number of vertices.
    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn find(&self, u: usize, v: usize) -> Option<usize> {
        self.variables[u * self.count + v].map(usize::from)
    }

    /// The variable of an edge, which is made if it is new.
    pub(super) fn variable(&mut self, u: usize, v: usize) -> usize {
        self.find(u, v).unwrap_or_else(|| {
            let variable = Some(self.ends.len() as u16);
            self.variables[u * self.count + v] = variable;
            self.variables[v * self.count + u] = variable;
            self.ends.push([u, v]);
            self.ends.len() - 1
        })
    }
}

/// Some lengths of the edges, with their distances.
pub(super) struct Trial<'a> {
    pub(super) edges: &'a Edges,
    pub(super) lengths: &'a [f64],
    pub(super) distances: Distances,
}

impl<'a> Trial<'a> {
    pub(super) fn new(edges: &'a Edges, lengths: &'a [f64]) -> Self {
        Self { edges, lengths, distances: Distances::of(edges.count, &edges.ends, lengths) }
    }

    /// Adds a shortest path from `from` to `to` to a row.
    pub(super) fn add_path(&self, from: usize, to: usize, row: &mut Vec<Term>) {
        let is_found = self.extend_path(from, to, &mut (1 << from), row);
        assert!(is_found, "the cheap tree joins all vertices");
    }

    /// Edges of length zero may lead into a dead end, so this is a search that can turn back.
    fn extend_path(&self, at: usize, to: usize, visited: &mut u64, row: &mut Vec<Term>) -> bool {
        if at == to {
            return true;
        }
        let (count, rest) = (self.edges.count, self.distances.from(to));
        for (next, variable) in self.edges.variables[at * count..][..count].iter().enumerate() {
            let Some(variable) = variable.map(usize::from) else { continue };
            if *visited >> next & 1 == 0
                && self.lengths[variable] + rest[next] <= rest[at] + PATH_SLACK
            {
                *visited |= 1 << next;
                row.push((variable, 1.0));
                if self.extend_path(next, to, visited, row) {
                    return true;
                }
                row.pop();
            }
        }
        false
    }
}
