//! How well two columns fit as the ends of edges.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::rows::Row;
use crate::read::number::integer;

/// The graph that two columns would give, on some rows.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    /// The vertices that stand in both columns.
    pub(super) shared: usize,
    pub(super) vertices: usize,
    pub(super) has_loop: bool,
    /// Whether some pair comes twice in the same order.
    pub(super) has_repeat: bool,
    pub(super) is_connected: bool,
}

impl Fit {
    pub(super) fn of(rows: &[Row], columns: [usize; 2]) -> Self {
        let mut places = BTreeMap::new();
        let mut place = |cell: &str| {
            let key = integer(cell).map_or_else(|| cell.to_owned(), |value| value.to_string());
            let fresh = places.len();
            *places.entry(key).or_insert(fresh)
        };
        let pairs: BTreeSet<_> =
            rows.iter().map(|row| columns.map(|c| place(row.cell(c)))).collect();
        let vertices = places.len();
        let [first, second] =
            [0, 1].map(|end| pairs.iter().map(|pair| pair[end]).collect::<BTreeSet<_>>());
        let mut sets = UnionFind::new(vertices);
        let joins = pairs.iter().filter(|&&[u, v]| sets.union(u, v)).count();
        Self {
            shared: first.intersection(&second).count(),
            vertices,
            has_loop: pairs.iter().any(|[u, v]| u == v),
            has_repeat: pairs.len() < rows.len(),
            is_connected: joins + 1 == vertices,
        }
    }

    pub(super) fn is_simple(self) -> bool {
        !self.has_loop && !self.has_repeat
    }

    /// Whether this is just what a list of edges looks like.
    pub(super) fn is_convincing(self) -> bool {
        self.is_simple() && self.is_connected && self.shared > 0
    }

    /// Whether a larger part of its vertices stands in both columns.
    pub(super) fn shares_more_than(self, other: Self) -> bool {
        self.shared * other.vertices > other.shared * self.vertices
    }
}
