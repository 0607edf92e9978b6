//! Paved roads: crowds make a long way nearly free, then leave, and the shares jump.
//!
//! A newcomer extends a road only if that is nearer than the tree is by way of the road's goal. So
//! from the goal back, each edge can be about as long as all that follow it, and the lengths double.

use shapcast_metric::Vertex;

use crate::sweep::Dice;
use crate::sweep::draft::{Departure, Draft, EpochDraft, Space};

/// A graph under construction, and the crowds that hold its roads.
pub(super) struct Roadworks {
    pub(super) draft: Draft,
    pub(super) crowd: u64,
    paving: Vec<usize>,
}

impl Roadworks {
    pub(super) fn new(dice: &mut Dice) -> Self {
        Self::with_crowd(dice.spread(1 << 13..=1 << 24))
    }

    pub(super) fn with_crowd(crowd: u64) -> Self {
        Self { draft: Draft::new(Space::Graph(Vec::new()), 1), crowd, paving: Vec::new() }
    }

    pub(super) fn arrive(&mut self, at: usize, agents: u64) {
        self.draft.epochs.push(EpochDraft::arrival(at, agents));
    }

    /// Brings a crowd that stays until the next release.
    pub(super) fn arrive_to_pave(&mut self, at: usize) {
        self.arrive(at, self.crowd);
        self.paving.push(at);
    }

    /// Lays a road of these edges, listed from the goal back, and fills it with crowds from its start.
    pub(super) fn pave(&mut self, from: usize, goal: usize, edges: &[u64]) {
        let mut end = from;
        for &length in edges[1..].iter().rev() {
            end = self.draft.sprout(end, length);
            self.arrive_to_pave(end);
        }
        self.draft.link(end, goal, edges[0]);
    }

    /// The departure of every crowd on a road.
    pub(super) fn release(&mut self) -> EpochDraft {
        EpochDraft::departures(self.paving.drain(..).map(|at| Departure::all_but(at, 0)))
    }
}

/// The edges of a road, from its goal back, where the goal is `gap` from the tree. `is_enough` sees
/// their number and their total length.
pub(super) fn doubling(
    dice: &mut Dice,
    gap: u64,
    is_enough: impl Fn(usize, u64) -> bool,
) -> Vec<u64> {
    let (mut edges, mut total, least) = (Vec::new(), 0, dice.pick(&[80, 95, 98]));
    while edges.is_empty() || !is_enough(edges.len(), total) {
        edges.push(dice.part(gap + total, least..=99).max(1));
        total += edges[edges.len() - 1];
    }
    edges
}

/// A few sites at mixed scales. Agents reach each directly or by a road, and the crowds come and go.
pub(super) fn town(dice: &mut Dice) -> Draft {
    let (mut works, mut sites) = (Roadworks::new(dice), vec![0]);
    let scale = dice.spread(1 << 9..=1 << 14);
    for _ in 0..dice.between(2..=7) {
        let (anchor, is_far) = (dice.pick(&sites), dice.chance(40));
        let gap = if is_far || anchor == 0 {
            dice.part(scale, 60..=200)
        } else {
            scale / dice.spread(4..=63)
        };
        let site = works.draft.sprout(anchor, gap);
        if dice.chance(60) {
            works.draft.link(
                dice.pick(&[0, sites[sites.len() - 1]]),
                site,
                dice.part(scale, 70..=160),
            );
        }
        if dice.chance(60) && works.draft.count() < 16 {
            let metric = works.draft.metric().expect("the graph is connected");
            let to_site = |&v| metric.distance(Vertex::new(v), Vertex::new(site));
            let (gap, length) =
                (sites.iter().map(to_site).fold(gap, u64::min), scale * dice.spread(1..=15));
            let edges = doubling(dice, gap, |hops, total| hops > 6 || total > length);
            works.pave(dice.pick(&sites), site, &edges);
        }
        sites.push(site);
        works.arrive(site, if dice.chance(20) { works.crowd } else { dice.spread(1..=31) });
        if dice.chance(25) {
            let release = works.release();
            works.draft.epochs.push(release);
        }
    }
    let release = works.release();
    let mut draft = works.draft;
    draft.epochs.push(release);
    for _ in 0..dice.below(4) {
        let late = draft.sprout(dice.pick(&sites[1..]), scale / dice.spread(4..=63));
        draft.link(late, 0, dice.part(scale, 50..=160));
        let departure = Departure::all_but(dice.pick(&sites), dice.spread(0..=7));
        draft.epochs.push(EpochDraft {
            depart: vec![departure],
            ..EpochDraft::arrival(late, dice.spread(1..=3))
        });
    }
    draft
}
