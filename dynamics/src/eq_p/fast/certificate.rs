//! Proofs that a pair does not improve, which outlast small changes of load.
//!
//! A certificate always watches its target's edge, and its mover's if it needs more of the mover than its
//! limit. So waking those edges throughout a subtree revokes every certificate that its move could spoil.

use shapcast_metric::Vertex;
use shapcast_routing::{Edge, Tree};

use super::limits::{CROWDED, lowest_floor};
use super::slop::SLOP;
use super::watches::Need;
use crate::Candidate;

/// How far up the target's path to look for a short certificate.
const SHORT: usize = 4;
/// The part of a pair's slack that each side of its cycle may spend to leave its top edges unwatched.
const SPARE: f64 = 0.4;

#[derive(Clone, Debug, Default)]
pub(super) struct Examiner {
    needs: Vec<Need>,
    /// The edges that the mover would take, and those that it would give up.
    taken: Side,
    given_up: Side,
}

/// Edges from the bottom up, each with what the mover pays for it, and the sum of that.
#[derive(Clone, Debug, Default)]
struct Side {
    parts: Vec<Part>,
    total: f64,
}

#[derive(Clone, Copy, Debug)]
struct Part {
    below: Vertex,
    load: u64,
    /// The sum of the parts up to and with this one.
    so_far: f64,
}

/// Lengths and loads are below 2^63, and signed numbers convert faster.
#[inline]
fn float(number: u64) -> f64 {
    number as i64 as f64
}

#[inline]
fn whole(number: f64) -> u64 {
    number as i64 as u64
}

/// By how much `dear` provably exceeds `cheap`; not above 0 if it does not.
#[inline]
fn slack(dear: f64, cheap: f64) -> f64 {
    dear * (1.0 - SLOP) - cheap * (1.0 + SLOP)
}

impl Side {
    fn clear(&mut self) {
        self.parts.clear();
        self.total = 0.0;
    }

    #[inline]
    fn push(&mut self, edge: Edge, payers: u64) {
        self.total += float(edge.length()) / float(payers);
        self.parts.push(Part { below: edge.child(), load: edge.load(), so_far: self.total });
    }

    /// Drops edges from the top, never the first, while they `may_go` and add up to under `spare`. Returns
    /// the sum of those that are left.
    #[inline]
    fn shed(&mut self, spare: f64, may_go: impl Fn(u64) -> bool) -> f64 {
        while let [.., below, top] = self.parts[..]
            && self.total - below.so_far < spare
            && may_go(top.load)
        {
            self.parts.pop();
        }
        self.parts.last().map_or(0.0, |part| part.so_far)
    }
}

impl Examiner {
    /// What must stay true of some edges' loads for the pair not to improve, or `None` if it improves now.
    /// It also takes that neither end moves, and that `limits` raises no alarm for the mover.
    pub(super) fn certify(&mut self, tree: &Tree, pair: Candidate, limit: f64) -> Option<&[Need]> {
        self.needs.clear();
        (self.by_limit(tree, pair, limit) || self.by_cycle(tree, pair)).then_some(&self.needs)
    }

    /// The new edge and the start of the target's path already cost more than the mover's whole share.
    /// Edges that the two paths have in common only widen the gap, so the rest of the tree is of no concern.
    fn by_limit(&mut self, tree: &Tree, pair: Candidate, limit: f64) -> bool {
        self.taken.clear();
        for edge in tree.path(pair.to).take(SHORT) {
            self.taken.push(edge, edge.load() + 1);
            let onward = self.taken.total;
            let slack = slack(float(pair.length) + onward, limit);
            // With less to spare, the cycle gives a certificate that lasts longer.
            if onward > 0.0 && slack > 0.1 * onward {
                self.allow_rise(slack / onward);
                return true;
            }
        }
        false
    }

    /// The comparison itself, with its slack spread over the cycle in proportion to the terms.
    fn by_cycle(&mut self, tree: &Tree, Candidate { vertex: u, to: v, length }: Candidate) -> bool {
        let top = tree.common_ancestor(u, v).expect("both ends are in the tree");
        if top == u || tree.edge(u).is_some_and(|edge| edge.parent() == v) {
            // No load makes a descendant or the present parent a gain.
            self.needs.push(Need::at_most(if top == u { v } else { u }, u64::MAX));
            return true;
        }
        self.taken.clear();
        tree.path_to(v, top).for_each(|edge| self.taken.push(edge, edge.load() + 1));
        self.given_up.clear();
        tree.path_to(u, top).for_each(|edge| self.given_up.push(edge, edge.load()));
        let (new, present) = (float(length) + self.taken.total, self.given_up.total);
        let spare = SPARE * slack(new, present);
        if spare <= 0.0 && (slack(present, new) > 0.0 || tree.improves(u, v)) {
            return false;
        }
        // An unwatched edge that would be taken may become free. A crowded one that would be given up may
        // become a third dearer before it passes its floor, which wakes the mover's certificates.
        let onward = self.taken.shed(spare, |_| true);
        let watched = self.given_up.shed(3.0 * spare, |load| lowest_floor(load) >= CROWDED);
        let slack = slack(float(length) + onward, present + (present - watched) / 3.0);
        let tolerance = if slack > 0.0 { slack / (onward + watched) } else { 0.0 };
        self.allow_rise(tolerance);
        // `c/N` grows by the fraction `t` when `N` falls by `N·t/(1+t)`.
        let fall = if tolerance < 1e9 { tolerance / (1.0 + tolerance) } else { 1.0 } * (1.0 - SLOP);
        for part in &self.given_up.parts {
            let least = part.load - whole(float(part.load) * fall);
            if least > 1 || part.below == u {
                self.needs.push(Need::at_least(part.below, least));
            }
        }
        true
    }

    /// `c/(N+1)` shrinks by the fraction `t` when `N` rises by `(N+1)·t/(1-t)`.
    #[inline]
    fn allow_rise(&mut self, tolerance: f64) {
        let tolerance = tolerance * (1.0 - SLOP);
        let (rise, watched) = if tolerance < 1.0 {
            (tolerance / (1.0 - tolerance), usize::MAX)
        } else {
            (f64::INFINITY, 1)
        };
        for part in self.taken.parts.iter().take(watched) {
            self.needs
                .push(Need::at_most(part.below, part.load + whole(float(part.load + 1) * rise)));
        }
    }
}
