//! The agents on one vertex, stored as runs so that their number costs nothing.

use std::sync::Arc;

use shapcast_metric::Vertex;

/// Agents on one vertex that stand next to each other in order of arrival and take one path.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::Routing;
///
/// let [r, a] = [0, 1].map(Vertex::new);
/// let mut routing = Routing::new(Arc::new(Graph::new(2, [(r, a, 10)])?), r)?;
/// routing.reveal(a)?;
/// routing.arrive(&[a, r], 4)?;
/// routing.arrive(&[a, r], 2)?;
/// let [convoy] = routing.convoys(a) else { panic!("one path, so one convoy") };
/// assert_eq!((convoy.path(), convoy.agents()), (&[a, r][..], 6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Convoy {
    path: Arc<[Vertex]>,
    agents: u64,
}

impl Convoy {
    pub(super) fn new(path: &[Vertex], agents: u64) -> Self {
        Self { path: path.into(), agents }
    }

    /// Their path, from their vertex to the root.
    pub fn path(&self) -> &[Vertex] {
        &self.path
    }

    /// How many they are.
    pub fn agents(&self) -> u64 {
        self.agents
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue(Vec<Convoy>);

impl Queue {
    pub(super) fn convoys(&self) -> &[Convoy] {
        &self.0
    }

    pub(super) fn len(&self) -> u64 {
        self.0.iter().map(Convoy::agents).sum()
    }

    pub(super) fn path_of(&self, agent: u64) -> Option<Arc<[Vertex]>> {
        let (slot, _) = self.locate(agent);
        self.0.get(slot).map(|convoy| convoy.path.clone())
    }

    pub(super) fn insert(&mut self, first: u64, convoy: Convoy) {
        let slot = self.split(first);
        self.0.insert(slot, convoy);
        self.merge();
    }

    /// Takes out a range of agents, if they are all here.
    pub(super) fn remove(&mut self, first: u64, agents: u64) -> Option<Vec<Convoy>> {
        let end = first.checked_add(agents).filter(|&end| end <= self.len())?;
        let slots = self.split(first)..self.split(end);
        let removed = self.0.drain(slots).collect();
        self.merge();
        Some(removed)
    }

    /// An agent's convoy, and how many of that convoy stand before it.
    fn locate(&self, mut agent: u64) -> (usize, u64) {
        for (slot, convoy) in self.0.iter().enumerate() {
            if agent < convoy.agents {
                return (slot, agent);
            }
            agent -= convoy.agents;
        }
        (self.0.len(), 0)
    }

    /// Makes `agent` the first of a convoy, and returns that convoy's place.
    fn split(&mut self, agent: u64) -> usize {
        let (slot, before) = self.locate(agent);
        if before == 0 {
            return slot;
        }
        self.0[slot].agents -= before;
        self.0.insert(slot, Convoy { path: self.0[slot].path.clone(), agents: before });
        slot + 1
    }

    fn merge(&mut self) {
        self.0.dedup_by(|next, kept| {
            let is_same = next.path == kept.path;
            kept.agents += if is_same { next.agents } else { 0 };
            is_same
        });
    }
}
