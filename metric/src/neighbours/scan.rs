//! Neighbour search that looks at every member.

use std::sync::Arc;

use crate::{Metric, Ticks, Vertex};

#[derive(Clone, Debug)]
pub(super) struct Scan {
    metric: Arc<dyn Metric>,
    /// Each member with its reach.
    members: Vec<(Vertex, Ticks)>,
    slots: Vec<Option<usize>>,
}

impl Scan {
    pub(super) fn new(metric: Arc<dyn Metric>) -> Self {
        Self { members: Vec::new(), slots: vec![None; metric.vertex_count()], metric }
    }

    pub(super) fn insert(&mut self, v: Vertex) {
        if self.slots[v.index()].is_none() {
            self.slots[v.index()] = Some(self.members.len());
            self.members.push((v, 0));
        }
    }

    pub(super) fn remove(&mut self, v: Vertex) {
        if let Some(slot) = self.slots[v.index()].take() {
            self.members.swap_remove(slot);
            if let Some((moved, _)) = self.members.get(slot) {
                self.slots[moved.index()] = Some(slot);
            }
        }
    }

    pub(super) fn set_reach(&mut self, v: Vertex, reach: Ticks) {
        if let Some(slot) = self.slots[v.index()] {
            self.members[slot].1 = reach;
        }
    }

    pub(super) fn search(
        &self,
        from: Vertex,
        mut bound: Ticks,
        mut visit: impl FnMut(Vertex, Ticks) -> Ticks,
    ) {
        for &(v, _) in &self.members {
            let distance = self.metric.distance(from, v);
            if distance < bound {
                bound = bound.min(visit(v, distance));
            }
        }
    }

    pub(super) fn reaching(&self, to: Vertex, mut visit: impl FnMut(Vertex, Ticks)) {
        for &(v, reach) in &self.members {
            let distance = self.metric.distance(to, v);
            if distance < reach {
                visit(v, distance);
            }
        }
    }
}
