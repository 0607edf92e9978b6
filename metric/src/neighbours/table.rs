//! Neighbour search among a few vertices, whose distances are all worked out at the start.

use std::sync::Arc;

use super::bits::ones;
use crate::{Metric, Ticks, Vertex};

/// Up to this many vertices a table beats any index. They must fit in the bits of a word.
pub(super) const MAX_VERTICES: usize = 48;

#[derive(Clone, Debug)]
pub(super) struct Table {
    /// Row by row. Clones share it.
    distances: Arc<[Ticks]>,
    members: u64,
    /// Zero for a vertex that is no member.
    reaches: Vec<Ticks>,
}

impl Table {
    pub(super) fn new(metric: &dyn Metric) -> Self {
        let count = metric.vertex_count();
        let mut distances = vec![0; count * count];
        for u in Vertex::all(count) {
            for v in Vertex::all(u.index()) {
                let distance = metric.distance(u, v);
                distances[u.index() * count + v.index()] = distance;
                distances[v.index() * count + u.index()] = distance;
            }
        }
        Self { distances: distances.into(), members: 0, reaches: vec![0; count] }
    }

    fn row(&self, v: Vertex) -> &[Ticks] {
        let count = self.reaches.len();
        &self.distances[v.index() * count..][..count]
    }

    pub(super) fn insert(&mut self, v: Vertex) {
        self.members |= 1 << v.index();
    }

    pub(super) fn remove(&mut self, v: Vertex) {
        self.reaches[v.index()] = 0;
        self.members &= !(1 << v.index());
    }

    pub(super) fn set_reach(&mut self, v: Vertex, reach: Ticks) {
        self.reaches[v.index()] = reach;
    }

    pub(super) fn search(
        &self,
        from: Vertex,
        mut bound: Ticks,
        mut visit: impl FnMut(Vertex, Ticks) -> Ticks,
    ) {
        let row = self.row(from);
        for v in ones(self.members) {
            if row[v] < bound {
                bound = bound.min(visit(Vertex::new(v), row[v]));
            }
        }
    }

    pub(super) fn reaching(&self, to: Vertex, spare: Ticks, mut visit: impl FnMut(Vertex, Ticks)) {
        let row = self.row(to);
        for v in ones(self.members) {
            if row[v] < self.reaches[v].saturating_sub(spare) {
                visit(Vertex::new(v), row[v]);
            }
        }
    }
}
