//! Neighbour search that looks at every member.

use std::sync::Arc;

use crate::{Metric, Ticks, Vertex};

#[derive(Clone, Debug)]
pub(super) struct Scan {
    metric: Arc<dyn Metric>,
    /// Each member with its reach.
    members: Vec<(Vertex, Ticks)>,
    slots: Vec<Option<u32>>,
}

impl Scan {
    pub(super) fn new(metric: Arc<dyn Metric>) -> Self {
        let count = metric.vertex_count();
        Self { members: Vec::new(), slots: vec![None; count], metric }
    }

    pub(super) fn insert(&mut self, v: Vertex) {
        if self.slots[v.index()].is_none() {
            self.slots[v.index()] = Some(self.members.len() as u32);
            self.members.push((v, 0));
        }
    }

    pub(super) fn remove(&mut self, v: Vertex) {
        if let Some(slot) = self.slots[v.index()].take() {
            self.members.swap_remove(slot as usize);
            if let Some((moved, _)) = self.members.get(slot as usize) {
                self.slots[moved.index()] = Some(slot);
            }
        }
    }

    pub(super) fn set_reach(&mut self, v: Vertex, reach: Ticks) {
        if let Some(slot) = self.slots[v.index()] {
            self.members[slot as usize].1 = reach;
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

    pub(super) fn reaching(&self, to: Vertex, spare: Ticks, mut visit: impl FnMut(Vertex, Ticks)) {
        for &(v, reach) in self.members.iter().filter(|&&(_, reach)| reach > spare) {
            let distance = self.metric.distance(to, v);
            if distance < reach - spare {
                visit(v, distance);
            }
        }
    }
}
