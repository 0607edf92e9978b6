//! The paths of agents that were found to have no cheaper one, since the loads last changed.
//!
//! Let `B` share the end of its path, from `z` on, with such an agent `A`. Then `B` has no cheaper way
//! from `z` either: from the last point where that way meets the rest of `A`'s path, `A` could follow
//! it for no more than `B` pays. So a search for `B` may stop wherever it meets that common end.

use shapcast_metric::Vertex;

use super::edges::EdgeLoads;

#[derive(Clone, Debug)]
pub(super) struct StablePaths {
    /// The steps from any vertex spell the end of one such path.
    steps: Vec<Option<Step>>,
    passed: Vec<Vertex>,
}

#[derive(Clone, Copy, Debug)]
struct Step {
    next: Vertex,
    /// The float sum of what an agent pays from here to the root.
    share: f64,
}

impl StablePaths {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self { steps: vec![None; vertex_count], passed: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        for v in self.passed.drain(..) {
            self.steps[v.index()] = None;
        }
    }

    /// The first place on a path from which it is the end of a stable one; at the latest, the root's.
    pub(super) fn joint(&self, path: &[Vertex]) -> usize {
        let is_step = |&[u, v]: &[Vertex; 2]| self.steps[u.index()].is_some_and(|s| s.next == v);
        path.array_windows().rposition(|hop| !is_step(hop)).map_or(0, |place| place + 1)
    }

    /// What an agent pays from `v` on, where `v` is at or after the joint of its path.
    #[inline]
    pub(super) fn share_from(&self, v: Vertex) -> f64 {
        self.steps[v.index()].map_or(0.0, |step| step.share)
    }

    /// Adds a path, given from its start to its joint.
    pub(super) fn add(&mut self, to_joint: &[Vertex], edges: &EdgeLoads) {
        for &[u, next] in to_joint.array_windows().rev() {
            if self.steps[u.index()].is_some() {
                return;
            }
            let share = self.share_from(next) + edges.term(u, next, true).to_f64();
            self.steps[u.index()] = Some(Step { next, share });
            self.passed.push(u);
        }
    }
}
