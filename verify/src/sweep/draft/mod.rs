//! A scenario in a form that is easy to edit, for the generators, the guide and the shrinker.

mod mutate;
mod space;

use shapcast_dynamics::{Epoch, Group, Scenario, Start};
use shapcast_metric::{Unit, Vertex};
pub(super) use space::{Link, Space};

/// Departures say who stays, so that no edit to the arrivals can make one impossible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Leave {
    pub(super) at: usize,
    pub(super) stay: u64,
    /// The number of the first to go, if they are not the latest.
    pub(super) first: Option<u64>,
}

impl Leave {
    pub(super) fn all_but(at: usize, stay: u64) -> Self {
        Self { at, stay, first: None }
    }
}

/// An epoch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Beat {
    pub(super) arrive: Vec<(usize, u64)>,
    pub(super) depart: Vec<Leave>,
    pub(super) respond: Vec<(usize, u64)>,
    pub(super) settles: bool,
}

impl Beat {
    pub(super) fn arrival(at: usize, agents: u64) -> Self {
        Self { arrive: vec![(at, agents)], ..Self::default() }
    }

    pub(super) fn departures(depart: impl IntoIterator<Item = Leave>) -> Self {
        Self { depart: depart.into_iter().collect(), ..Self::default() }
    }
}

/// A vertex of the tree that a run starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Seat {
    pub(super) at: usize,
    pub(super) parent: Option<usize>,
    pub(super) agents: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) space: Space,
    pub(super) root: usize,
    pub(super) start: Vec<Seat>,
    pub(super) beats: Vec<Beat>,
    names: Vec<String>,
    unit: Unit,
}

impl Draft {
    /// The empty game on a space of `count` vertices. The root is the first.
    pub(super) fn new(space: Space, count: usize) -> Self {
        let names = (0..count).map(|v| if v == 0 { "r".to_owned() } else { format!("v{v}") });
        let (start, beats) = (Vec::new(), Vec::new());
        Self { space, root: 0, start, beats, names: names.collect(), unit: Unit::default() }
    }

    pub(super) fn of(scenario: &Scenario) -> Self {
        let network = scenario.network();
        let seat = |&(v, parent, agents): &(Vertex, Option<Vertex>, u64)| Seat {
            at: v.index(),
            parent: parent.map(Vertex::index),
            agents,
        };
        let mut draft = Self {
            space: Space::of(network),
            root: scenario.root().index(),
            start: scenario.start().vertices().iter().map(seat).collect(),
            beats: Vec::new(),
            names: network.names().to_vec(),
            unit: network.unit().clone(),
        };
        let mut present = draft.seated();
        for epoch in scenario.epochs() {
            let mut beat = Beat { settles: epoch.settles(), ..Beat::default() };
            for group in epoch.arrivals() {
                present[group.at().index()] += group.agents();
                beat.arrive.push((group.at().index(), group.agents()));
            }
            for group in epoch.departures() {
                let at = group.at().index();
                present[at] -= group.agents();
                beat.depart.push(Leave { at, stay: present[at], first: group.first() });
            }
            beat.respond.extend(epoch.responders().iter().map(|&(v, agent)| (v.index(), agent)));
            draft.beats.push(beat);
        }
        draft
    }

    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    fn seated(&self) -> Vec<u64> {
        let mut present = vec![0; self.count()];
        self.start.iter().for_each(|seat| present[seat.at] = seat.agents);
        present
    }

    /// The scenario, less any departure or response that finds nobody. It is `None` if edits have left
    /// no metric or no tree.
    pub(super) fn scenario(&self) -> Option<Scenario> {
        let network = self.space.network(self.names.clone(), self.unit.clone())?;
        let start = self.start.iter().fold(Start::new(), |start, seat| match seat.parent {
            Some(parent) => start.hang(Vertex::new(seat.at), Vertex::new(parent), seat.agents),
            None => start.reveal(Vertex::new(seat.at)),
        });
        let (mut present, mut epochs) = (self.seated(), Vec::with_capacity(self.beats.len()));
        for beat in &self.beats {
            let mut epoch = if beat.settles { Epoch::new().settle() } else { Epoch::new() };
            for &(at, agents) in beat.arrive.iter().filter(|group| group.1 > 0) {
                present[at] = present[at].checked_add(agents)?;
                epoch = epoch.arrive(Group::new(Vertex::new(at), agents));
            }
            for &Leave { at, stay, first } in &beat.depart {
                if present[at] > stay {
                    let group = Group::new(Vertex::new(at), present[at] - stay);
                    epoch = epoch.depart(first.map_or(group, |n| group.with_first(n.min(stay))));
                    present[at] = stay;
                }
            }
            for &(at, agent) in beat.respond.iter().filter(|turn| present[turn.0] > 0) {
                epoch = epoch.respond(Vertex::new(at), agent % present[at]);
            }
            if epoch != Epoch::new() {
                epochs.push(epoch);
            }
        }
        Scenario::from_start(network, Vertex::new(self.root), start, epochs).ok()
    }

    /// Adds a vertex to a graph, at this distance from `anchor`.
    pub(super) fn sprout(&mut self, anchor: usize, length: u64) -> usize {
        let v = self.count();
        let mut names = (v..).map(|i| format!("v{i}"));
        self.names.extend(names.find(|name| !self.names.contains(name)));
        self.link(anchor, v, length);
        v
    }

    /// Adds an edge to a graph.
    pub(super) fn link(&mut self, a: usize, b: usize, length: u64) {
        if let Space::Graph(links) | Space::Matrix(links) = &mut self.space {
            links.push(Link { ends: [a, b], length });
        }
    }

    /// Joins an epoch to the next.
    pub(super) fn join(&mut self, i: usize) {
        let next = self.beats.remove(i + 1);
        let beat = &mut self.beats[i];
        beat.arrive.extend(next.arrive);
        beat.depart.extend(next.depart);
        beat.respond.extend(next.respond);
        beat.settles |= next.settles;
    }

    /// Sends the arrivals at `v` to `heir`, or drops them, so that `v` is never revealed. In the start,
    /// its children hang from its parent.
    pub(super) fn abandon(&mut self, v: usize, heir: Option<usize>) {
        let gone = self.start.iter().find(|seat| seat.at == v).copied();
        self.start.retain(|seat| seat.at != v);
        for seat in &mut self.start {
            if seat.parent == Some(v) {
                seat.parent = gone.and_then(|gone| gone.parent);
            }
            if Some(seat.at) == heir && seat.parent.is_some() {
                seat.agents += gone.map_or(0, |gone| gone.agents);
            }
        }
        for beat in &mut self.beats {
            for group in beat.arrive.iter_mut().filter(|group| group.0 == v) {
                group.0 = heir.unwrap_or(v);
            }
            beat.arrive.retain(|group| group.0 != v);
            beat.depart.retain(|leave| leave.at != v);
            beat.respond.retain(|turn| turn.0 != v);
        }
    }

    /// Keeps only the revealed vertices, numbered in reveal order, with the distances that they had.
    /// Points stay points, unless `as_graph`.
    pub(super) fn revealed(&self, as_graph: bool) -> Option<Self> {
        let scenario = self.scenario()?;
        let kept: Vec<_> = scenario.final_agents().iter().map(Group::at).collect();
        let mut draft = Self::of(&scenario);
        draft.space = self.space.restricted(&**scenario.network().metric(), &kept, as_graph)?;
        draft.names = kept.iter().map(|v| self.names[v.index()].clone()).collect();
        let mut ranks = vec![0; self.count()];
        kept.iter().enumerate().for_each(|(rank, v)| ranks[v.index()] = rank);
        draft.root = 0;
        for seat in &mut draft.start {
            (seat.at, seat.parent) = (ranks[seat.at], seat.parent.map(|parent| ranks[parent]));
        }
        for beat in &mut draft.beats {
            let groups = beat.arrive.iter_mut().chain(&mut beat.respond).map(|group| &mut group.0);
            let leaves = beat.depart.iter_mut().map(|leave| &mut leave.at);
            groups.chain(leaves).for_each(|at| *at = ranks[*at]);
        }
        Some(draft)
    }

    /// Every number of agents that arrive, stay or start.
    pub(super) fn crowds(&mut self) -> Vec<&mut u64> {
        let events = self.beats.iter_mut().flat_map(|beat| {
            let arrivals = beat.arrive.iter_mut().map(|group| &mut group.1);
            arrivals.chain(beat.depart.iter_mut().map(|leave| &mut leave.stay))
        });
        self.start.iter_mut().map(|seat| &mut seat.agents).chain(events).collect()
    }
}
