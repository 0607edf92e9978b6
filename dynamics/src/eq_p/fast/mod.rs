//! The fast engine's set of improving moves, kept up to date as the tree changes.
//!
//! Every ordered pair `(u, v)` of tree vertices is at all times one of:
//!
//! - **far**: `c(u,v)` is at least `u`'s limit, which is at least `u`'s share ([`limits`]);
//! - **certified**: it cannot improve while the edges it rests on keep their place and their loads stay
//!   in range ([`certificate`]), and those edges watch for that ([`watches`]);
//! - **suspect**: it improved when last seen, and is tested again before it is offered ([`suspects`]).
//!
//! A float decides only where the gap exceeds its error bound, `SLOP`; exact arithmetic does the rest.

mod certificate;
mod limits;
mod slop;
mod suspects;
mod watches;

use std::ops::Bound::{Excluded, Unbounded};

use certificate::Examiner;
use limits::{CROWDED, Limits};
use shapcast_duals::Duals;
use shapcast_metric::{Neighbours, Ticks, Vertex};
use shapcast_routing::Tree;
use suspects::{Key, Suspects};
use watches::Watches;

use super::change::Change;
use super::move_kind::MoveKind;
use crate::Candidate;

#[derive(Clone, Debug)]
pub(super) struct Fast {
    /// The tree's vertices, each reaching as far as its limit.
    members: Neighbours,
    limits: Limits,
    watches: Watches,
    examiner: Examiner,
    suspects: Suspects,
    /// Pairs to examine, and vertices whose limit was passed, once a change has been taken in.
    due: Vec<Candidate>,
    passed: Vec<Vertex>,
}

impl Fast {
    pub(super) fn new(tree: &Tree) -> Self {
        let count = tree.metric().vertex_count();
        let mut members = Neighbours::new(tree.metric().clone());
        members.insert(tree.root());
        Self {
            members,
            limits: Limits::new(count),
            watches: Watches::new(count),
            examiner: Examiner::default(),
            suspects: Suspects::default(),
            due: Vec::new(),
            passed: Vec::new(),
        }
    }

    pub(super) fn update(&mut self, tree: &Tree, duals: &Duals, change: &Change) {
        for &v in &change.pruned {
            self.members.remove(v);
            self.watches.forget_mover(v);
            self.watches.wake_all(v, &mut self.due);
        }
        for v in [change.attached, change.rose, change.fell].into_iter().flatten() {
            self.suspects.refile(rank(duals, v), tree.is_leaf(v));
        }
        let (mut dearer, mut thinned) = (None, None);
        for from in [change.rose, change.fell].into_iter().flatten() {
            for edge in tree.path_to(from, change.top) {
                self.watches.wake(edge, &mut self.due);
                if let Some(floor) = self.limits.track(edge) {
                    dearer = Some(edge.child());
                    thinned = if floor >= CROWDED { dearer } else { thinned };
                }
            }
        }
        for v in [change.moved, thinned].into_iter().flatten().flat_map(|top| tree.subtree(top)) {
            self.watches.wake_all(v, &mut self.due);
        }
        for top in [dearer, change.moved, change.attached].into_iter().flatten() {
            self.limits.renew(tree, top, change.attached.is_some(), &mut self.passed);
        }
        if let Some(to) = change.attached {
            let due = &mut self.due;
            self.members.reaching(to, |vertex, length| due.push(Candidate { vertex, to, length }));
        }
        while let Some(pair) = self.due.pop() {
            // A mover whose limit was passed is about to have all its pairs examined.
            if !self.limits.is_passed(pair.vertex) {
                self.examine(tree, duals, pair);
            }
        }
        while let Some(u) = self.passed.pop() {
            self.survey(tree, duals, u);
        }
    }

    /// Gives `u` a new limit, and examines all its pairs afresh.
    fn survey(&mut self, tree: &Tree, duals: &Duals, vertex: Vertex) {
        self.watches.forget_mover(vertex);
        let reach = self.limits.reset(tree, vertex);
        self.members.set_reach(vertex, reach);
        let due = &mut self.due;
        self.members.within(vertex, reach, |to, length| due.push(Candidate { vertex, to, length }));
        while let Some(pair) = self.due.pop() {
            self.examine(tree, duals, pair);
        }
    }

    fn examine(&mut self, tree: &Tree, duals: &Duals, pair: Candidate) {
        if self.improves(tree, pair) {
            let key = Key {
                length: pair.length,
                mover: rank(duals, pair.vertex),
                target: rank(duals, pair.to),
            };
            self.suspects.insert(key, [pair.vertex, pair.to].map(|v| tree.is_leaf(v)));
        }
    }

    /// Whether a pair improves now. If not, it is left far or certified.
    fn improves(&mut self, tree: &Tree, pair: Candidate) -> bool {
        if pair.vertex == pair.to || !tree.contains(pair.vertex) || !tree.contains(pair.to) {
            return false;
        }
        if let Some(reach) = self.limits.tighten(tree, pair.vertex) {
            self.members.set_reach(pair.vertex, reach);
        }
        if pair.length >= self.limits.reach(pair.vertex) {
            return false;
        }
        let certificate = self.examiner.certify(tree, pair, self.limits.limit(pair.vertex));
        certificate.map(|needs| self.watches.add(pair, needs)).is_none()
    }

    pub(super) fn improving(
        &mut self,
        tree: &Tree,
        duals: &Duals,
        wanted: usize,
        kind: MoveKind,
        allows: impl Fn(Vertex, Vertex) -> bool,
    ) -> Vec<Candidate> {
        let vertex = |rank: u32| duals.revealed()[rank as usize];
        let (mut moves, mut after) = (Vec::new(), Unbounded);
        while moves.len() < wanted {
            let passes = |key: &Key| allows(vertex(key.mover), vertex(key.target));
            let Some(key) = self.suspects.next(kind, after, passes) else { break };
            let pair =
                Candidate { vertex: vertex(key.mover), to: vertex(key.target), length: key.length };
            if self.improves(tree, pair) {
                moves.push(pair);
            } else {
                self.suspects.remove(key);
            }
            after = Excluded(key);
        }
        moves
    }

    /// A parent farther than what another parent costs in all cannot be best.
    pub(super) fn best_parents(&mut self, tree: &Tree, v: Vertex) -> Vec<Vertex> {
        let (mut near, mut bound) = (Vec::new(), Ticks::MAX);
        self.members.search(v, bound, |parent, length| {
            near.push((length, parent));
            bound = bound.min(length.saturating_add(self.limits.above_price(tree, parent)));
            bound
        });
        tree.best_parents_among(
            v,
            near.into_iter().filter(|&(length, _)| length < bound).map(|(_, parent)| parent),
        )
    }

    pub(super) fn within(&mut self, v: Vertex, bound: Ticks) -> Vec<Vertex> {
        let mut near = Vec::new();
        self.members.within(v, bound, |z, _| near.push(z));
        near
    }
}

fn rank(duals: &Duals, v: Vertex) -> u32 {
    duals.rank(v).expect("every vertex of the tree is revealed") as u32
}
