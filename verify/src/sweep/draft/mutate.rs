//! Small random changes to a draft.

use shapcast_metric::MAX_DISTANCE;

use super::{Departure, Draft, EpochDraft, Link, MAX_COORDINATE, Space, StartVertex};
use crate::sweep::Dice;

/// The guide adds no vertex to a draft that has this many.
const MOST_VERTICES: usize = 22;

impl Draft {
    /// Makes one change that adds no vertex. It may change nothing, or leave no scenario.
    pub(in crate::sweep) fn shake(&mut self, dice: &mut Dice) {
        match dice.below(10) {
            0..=3 => self.stretch(dice),
            4 | 5 => {
                if let Some(agents) = dice.pick_mut(&mut self.crowds()) {
                    **agents = nudged(**agents, dice);
                }
            }
            6 => self.rewire(dice),
            _ if self.has_own_start() => self.reseat(dice),
            _ => self.reschedule(dice),
        }
    }

    /// Makes one change, which may add a vertex.
    pub(in crate::sweep) fn mutate(&mut self, dice: &mut Dice) {
        if dice.chance(20) && self.count() < MOST_VERTICES {
            self.grow(dice)
        } else {
            self.shake(dice)
        }
    }

    fn stretch(&mut self, dice: &mut Dice) {
        if let Space::Plane(_, places) = &mut self.space {
            let [v, near] = [(); 2].map(|()| dice.below(places.len()));
            let apart = (0..2).map(|axis| places[v][axis].abs_diff(places[near][axis]));
            let reach = dice.spread(1..=apart.fold(2, u64::max));
            let from = places[if dice.chance(25) { near } else { v }];
            places[v] = from.map(|c| (c + dice.between(0..=2 * reach)).saturating_sub(reach));
        } else if let Some(length) = dice.pick_mut(&mut self.space.numbers()) {
            **length = nudged(**length, dice);
        }
    }

    fn rewire(&mut self, dice: &mut Dice) {
        let [a, b] = [(); 2].map(|()| dice.below(self.count()));
        let Some(links) = self.space.links().filter(|links| !links.is_empty()) else { return };
        let i = dice.below(links.len());
        if dice.chance(50) {
            links[i].ends[dice.below(2)] = a;
        } else {
            links.push(Link { ends: [a, b], length: nudged(links[i].length, dice) });
        }
    }

    fn reschedule(&mut self, dice: &mut Dice) {
        if self.epochs.is_empty() {
            return;
        }
        let [i, j] = [(); 2].map(|()| dice.below(self.epochs.len()));
        let (v, has_next) = (dice.below(self.count()), i + 1 < self.epochs.len());
        match dice.below(6) {
            0 if has_next => self.join(i),
            1 if has_next => self.epochs.swap(i, i + 1),
            2 => {
                let epoch = self.epochs.remove(i);
                self.epochs.insert(j, epoch);
            }
            3 => {
                dice.shuffle(&mut self.epochs[i].depart);
                let departure = self.epochs[i].depart.pop();
                self.epochs.insert(j.max(i) + 1, EpochDraft::departures(departure));
            }
            4 => self.epochs[i.max(j)].depart.push(Departure::all_but(v, dice.spread(0..=15))),
            _ => self.epochs[i.max(j)].arrive.push((v, dice.spread(1..=100))),
        }
    }

    fn reseat(&mut self, dice: &mut Dice) {
        let [i, j] = [(); 2].map(|()| dice.below(self.start.len()));
        match dice.below(3) {
            0 => self.start.swap(i, j),
            _ => self.start[i].parent = Some(if i == j { self.root } else { self.start[j].at }),
        }
    }

    /// Adds a vertex near an old one, with a few agents.
    fn grow(&mut self, dice: &mut Dice) {
        let [near, other] = [(); 2].map(|()| dice.below(self.count()));
        let lengths =
            self.space.links().map(|links| links.iter().map(|link| link.length).collect());
        let lengths: Vec<_> = lengths.filter(|all: &Vec<_>| !all.is_empty()).unwrap_or(vec![64]);
        let [short, long] = [(); 2].map(|()| dice.pick(&lengths));
        let v = self.sprout(near, dice.part(short.min(long), 10..=120));
        if dice.chance(50) {
            self.link(v, other, nudged(short.max(long), dice));
        }
        if let Space::Plane(_, places) = &mut self.space {
            let reach = dice.spread(1..=1 << 10);
            places.push(places[near].map(|c| c + dice.between(0..=reach)));
        }
        let agents = dice.spread(1..=31);
        if self.has_own_start() {
            let entry = StartVertex { at: v, parent: Some(other), agents };
            self.start.insert(dice.below(self.start.len() + 1), entry);
        } else {
            self.epochs.insert(dice.below(self.epochs.len() + 1), EpochDraft::arrival(v, agents));
        }
    }

    /// Doubles every length or coordinate for as long as one and a half times the largest is within the limits.
    pub(in crate::sweep) fn enlarge(&mut self) {
        let most = match self.space {
            Space::Plane(..) => MAX_COORDINATE / 2,
            Space::Graph(_) | Space::Matrix(_) => MAX_DISTANCE / 4 / self.count() as u64,
            Space::Given(_) => return,
        };
        let numbers = self.space.numbers();
        let largest = numbers.iter().map(|number| **number).fold(1, u64::max);
        let doublings = (most / largest).max(1).ilog2();
        numbers.into_iter().for_each(|number| *number <<= doublings);
    }
}

fn nudged(number: u64, dice: &mut Dice) -> u64 {
    match dice.below(4) {
        0 => (number.saturating_add(dice.between(0..=4))).saturating_sub(2),
        1 => dice.part(number, 95..=105),
        2 => dice.part(number, 75..=130),
        _ => dice.part(number.max(1), 40..=250),
    }
}
