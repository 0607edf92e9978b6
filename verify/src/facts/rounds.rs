//! The schedule of the lower bound, followed record by record.
//!
//! It has `m` phases, each with a round for every canonical path, in one order that the run may choose.
//! In a round `m²` temporary agents come to each vertex of the path, from the root outward; then one agent
//! comes to its end vertex, and the temporary ones leave.

use shapcast_dynamics::{Arrival, Group, Record};
use shapcast_metric::Vertex;

use super::zigzag::Zigzag;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rounds {
    /// The auxiliary vertex of each round that has begun.
    begun: Vec<Vertex>,
    /// Who must arrive next in this round.
    due: Option<Group>,
    /// The temporary agents that have yet to leave.
    temporary: Vec<Group>,
    /// The first line that the schedule does not allow.
    strayed_at: Option<u64>,
}

impl Rounds {
    pub(crate) fn follow(&mut self, graph: &Zigzag, line: u64, record: &Record) {
        if self.strayed_at.is_some() {
            return;
        }
        let is_due = match record {
            Record::Arrive { groups, .. } => {
                groups.iter().all(|group| group.at() == groups[0].at() && self.arrive(graph, group))
            }
            Record::Depart { groups, .. } => groups.iter().all(|group| self.depart(group)),
            Record::Reroute { .. } => false,
            _ => true,
        };
        if !is_due {
            self.strayed_at = Some(line);
        }
    }

    fn arrive(&mut self, graph: &Zigzag, group: &Arrival) -> bool {
        let (at, crowd) = (group.at(), graph.m.pow(2) as u64);
        if self.due.is_none() && self.may_begin(graph, at) {
            self.begun.push(at);
            self.due = Some(Group::new(at, crowd));
        }
        let due = self.due.filter(|due| due.at() == at);
        let Some(lacking) = due.and_then(|due| due.agents().checked_sub(group.agents())) else {
            return false;
        };
        self.due = if lacking > 0 {
            Some(Group::new(at, lacking))
        } else if let Some(next) = graph.outward(at) {
            self.temporary.push(Group::new(at, crowd));
            Some(Group::new(next, if graph.outward(next).is_some() { crowd } else { 1 }))
        } else {
            None
        };
        true
    }

    fn may_begin(&self, graph: &Zigzag, auxiliary: Vertex) -> bool {
        let is_its_turn = match self.begun.len().checked_sub(graph.m.pow(2)) {
            Some(last_phase) => self.begun[last_phase] == auxiliary,
            None => graph.inward(auxiliary) == Some(graph.root) && !self.begun.contains(&auxiliary),
        };
        is_its_turn && self.temporary.is_empty() && self.begun.len() != graph.m.pow(3)
    }

    fn depart(&mut self, group: &Group) -> bool {
        let Some(present) = self.temporary.iter_mut().find(|present| present.at() == group.at())
        else {
            return false;
        };
        let Some(staying) = present.agents().checked_sub(group.agents()) else { return false };
        *present = Group::new(group.at(), staying);
        self.temporary.retain(|present| present.agents() > 0);
        self.due.is_none()
    }

    /// At the end of a run: why it was not the whole schedule, if it was not.
    pub(crate) fn fault(&self, graph: &Zigzag) -> Option<String> {
        if let Some(line) = self.strayed_at {
            return Some(format!("line {line} is not what the paper's schedule has next"));
        }
        let is_between_rounds = self.due.is_none() && self.temporary.is_empty();
        let (done, rounds) = (self.begun.len() - usize::from(!is_between_rounds), graph.m.pow(3));
        (done != rounds).then(|| format!("it ends after {done} of the schedule's {rounds} rounds"))
    }
}
