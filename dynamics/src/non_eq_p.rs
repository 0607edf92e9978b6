//! NON-EQ-P: any paths, and moves only when they are asked for.

use std::collections::BTreeMap;

use shapcast_metric::Vertex;
use shapcast_routing::Routing;

use crate::census::admitted;
use crate::choice::Picker;
use crate::start::Hung;
use crate::{Arrival, Group, Record};

/// The state of a game outside EQ-P, or on links.
#[derive(Clone, Debug)]
pub(crate) struct PathState {
    pub(crate) routing: Routing,
    round: Round,
}

/// Whose turn it is in a round of best responses: vertices in reveal order, agents in arrival order.
#[derive(Clone, Copy, Debug, Default)]
struct Round {
    rank: usize,
    agent: u64,
    /// The rank of the last mover in this round, and in the round before.
    last_mover: Option<usize>,
    earlier_mover: Option<usize>,
}

impl PathState {
    pub(crate) fn new(
        mut routing: Routing,
        revealed: impl Iterator<Item = Vertex>,
        top_down: &[Hung],
    ) -> Self {
        revealed.for_each(|v| admitted(routing.reveal(v)));
        let parents: BTreeMap<_, _> =
            top_down.iter().map(|hung| (hung.vertex, hung.parent)).collect();
        for &Hung { vertex, agents, .. } in top_down.iter().filter(|hung| hung.agents > 0) {
            let path: Vec<_> =
                std::iter::successors(Some(vertex), |at| parents.get(at).copied()).collect();
            admitted(routing.arrive(&path, agents));
        }
        Self { routing, round: Round::default() }
    }

    /// A group travels together: once one agent has taken a best response, it is still one for the next.
    pub(crate) fn arrive(&mut self, batch: &[Group], picker: &mut Picker<'_>) -> Vec<Arrival> {
        batch.iter().for_each(|group| admitted(self.routing.reveal(group.at())));
        let mut paths = Vec::with_capacity(batch.len());
        for group in batch {
            self.shuffle(picker);
            paths.push(admitted(self.routing.best_response(group.at())));
        }
        let arrival = |(group, path): (&Group, Vec<Vertex>)| {
            admitted(self.routing.arrive(&path, group.agents()));
            Arrival::new(group.at(), group.agents()).with_path(path)
        };
        batch.iter().zip(paths).map(arrival).collect()
    }

    pub(crate) fn depart(&mut self, group: &Group) {
        let first = group.first().unwrap_or(self.routing.agents(group.at()) - group.agents());
        admitted(self.routing.depart(group.at(), first, group.agents()));
    }

    /// Moves a group that shares a path, if its first agent gains.
    pub(crate) fn respond(
        &mut self,
        epoch: u64,
        group: Group,
        picker: &mut Picker<'_>,
    ) -> Option<Record> {
        self.shuffle(picker);
        let first = group.first()?;
        let path = admitted(self.routing.improvement(group.at(), first))?.path().to_vec();
        admitted(self.routing.reroute(first, group.agents(), &path));
        Some(Record::Reroute { epoch, group, path })
    }

    /// The next move of the rounds, or `None` once a whole round has passed without one.
    pub(crate) fn next_move(&mut self, epoch: u64, picker: &mut Picker<'_>) -> Option<Record> {
        loop {
            let Round { rank, agent, last_mover, earlier_mover } = self.round;
            let Some(&at) = self.routing.revealed().get(rank) else {
                self.round = Round { earlier_mover: last_mover, ..Round::default() };
                if last_mover.is_some() {
                    continue;
                }
                return None;
            };
            let mut ends = self.routing.convoys(at).iter().scan(0, |end, convoy| {
                *end += convoy.agents();
                Some(*end)
            });
            let Some(end) = ends.find(|&end| end > agent) else {
                self.round = Round { rank: rank + 1, agent: 0, ..self.round };
                continue;
            };
            self.round.agent = end;
            if last_mover.is_none() && earlier_mover.is_some_and(|mover| mover < rank) {
                // They stayed at their last turn, and nothing has changed. Their turn still takes its draw.
                self.shuffle(picker);
                continue;
            }
            let record = self.respond(epoch, Group::new(at, end - agent).with_first(agent), picker);
            if record.is_some() {
                self.round.last_mover = Some(rank);
                return record;
            }
        }
    }

    fn shuffle(&mut self, picker: &mut Picker<'_>) {
        if let Picker::Random(dice) = picker {
            self.routing.shuffle_ties(dice.word());
        }
    }
}
