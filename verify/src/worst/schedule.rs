//! A schedule as the changes in the number of agents on each vertex.

use shapcast_dynamics::{Epoch, Group};
use shapcast_metric::Vertex;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Schedule {
    /// In order of time. An epoch names a vertex at most once.
    pub(super) events: Vec<Event>,
    epochs: usize,
}

/// Agents arrive or leave, until a vertex has this many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Event {
    pub(super) epoch: usize,
    pub(super) at: usize,
    pub(super) agents: u64,
}

impl Schedule {
    pub(super) fn begin_epoch(&mut self) {
        self.epochs += 1;
    }

    /// Sets the agents that a vertex has after the present epoch.
    pub(super) fn set(&mut self, at: usize, agents: u64) {
        let epoch = self.epochs;
        let present = self.events.iter_mut().rev().take_while(|event| event.epoch == epoch);
        match { present }.find(|event| event.at == at) {
            Some(event) => event.agents = agents,
            None => self.events.push(Event { epoch, at, agents }),
        }
    }

    /// Without the events and epochs that change nothing. `count` is the number of vertices.
    pub(super) fn epochs(&self, count: usize) -> Vec<Epoch> {
        let mut present = vec![0; count];
        let mut add = |epoch: Epoch, &Event { at, agents, .. }: &Event| {
            let before = std::mem::replace(&mut present[at], agents);
            let group = Group::new(Vertex::new(at), before.abs_diff(agents));
            match agents.cmp(&before) {
                std::cmp::Ordering::Greater => epoch.arrive(group),
                std::cmp::Ordering::Less => epoch.depart(group),
                std::cmp::Ordering::Equal => epoch,
            }
        };
        let epochs = self.events.chunk_by(|a, b| a.epoch == b.epoch);
        let epochs = epochs.map(|events| events.iter().fold(Epoch::new(), &mut add));
        epochs.filter(|epoch| *epoch != Epoch::new()).collect()
    }
}
