//! Proofs that a pair does not improve, which outlast small changes of load.

use std::iter::once;

use shapcast_metric::Vertex;
use shapcast_routing::{Edge, Share, Term, Tree};

use super::SLOP;
use super::watches::Range;
use crate::Candidate;

/// How far up the target's path to look for a short certificate.
const SHORT: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Examiner {
    ranges: Vec<(Vertex, Range)>,
    /// The edges that the mover would take, and those it would give up.
    taken: Vec<Edge>,
    given_up: Vec<Edge>,
}

fn price(edge: &Edge) -> f64 {
    edge.length() as f64 / (edge.load() + 1) as f64
}

fn share(edge: &Edge) -> f64 {
    edge.length() as f64 / edge.load() as f64
}

/// The fraction of `drifting` by which `dear` provably exceeds `cheap`; 0 if it does not.
fn tolerance(dear: f64, cheap: f64, drifting: f64) -> f64 {
    let slack = dear * (1.0 - SLOP) - cheap * (1.0 + SLOP);
    if slack > 0.0 { slack / drifting } else { 0.0 }
}

impl Examiner {
    /// Edges, each with a range of loads, such that the pair cannot improve while every one of them keeps
    /// its parent and stays in range, and the mover's share stays within `limit`. `None` if it improves now.
    pub(super) fn certify(
        &mut self,
        tree: &Tree,
        pair: Candidate,
        limit: f64,
    ) -> Option<&[(Vertex, Range)]> {
        self.ranges.clear();
        (self.by_limit(tree, pair, limit) || self.by_cycle(tree, pair)).then_some(&self.ranges)
    }

    /// The new edge and the start of the target's path already cost more than the mover's whole share.
    /// Edges that the two paths have in common only widen the gap, so the rest of the tree is of no concern.
    fn by_limit(&mut self, tree: &Tree, pair: Candidate, limit: f64) -> bool {
        let (length, mut onward) = (pair.length as f64, 0.0);
        self.taken.clear();
        for edge in tree.path(pair.to).take(SHORT) {
            onward += price(&edge);
            self.taken.push(edge);
            // With this to spare, the loads can double.
            if length + onward / 2.0 > limit {
                break;
            }
        }
        let tolerance = tolerance(length + onward, limit, onward);
        let holds = tolerance > 0.1 && onward > 0.0;
        if holds {
            self.allow_rise(tolerance);
        }
        holds
    }

    /// The comparison itself, with its slack spread over the cycle in proportion to the terms.
    fn by_cycle(&mut self, tree: &Tree, Candidate { vertex: u, to: v, length }: Candidate) -> bool {
        let top = tree.common_ancestor(u, v).expect("both ends are in the tree");
        self.taken.clear();
        self.taken.extend(tree.path_to(v, top));
        self.given_up.clear();
        self.given_up.extend(tree.path_to(u, top));
        if top == u || (top == v && self.given_up.len() == 1) {
            // No load makes a descendant or the present parent a gain.
            let edges = self.taken.iter().chain(&self.given_up);
            self.ranges.extend(edges.map(|edge| (edge.child(), Range::ANY)));
            return true;
        }
        let onward: f64 = self.taken.iter().map(price).sum();
        let present: f64 = self.given_up.iter().map(share).sum();
        let tolerance = tolerance(length as f64 + onward, present, onward + present);
        let new = once(Term::new(length, 1)).chain(self.taken.iter().map(|edge| edge.price()));
        if tolerance == 0.0
            && Share::compare(new, self.given_up.iter().map(|edge| edge.share())).is_lt()
        {
            return false;
        }
        self.allow_rise(tolerance);
        // `c/N` grows by the fraction `t` when `N` falls by `N·t/(1+t)`.
        let fall = if tolerance < 1e9 { tolerance / (1.0 + tolerance) } else { 1.0 } * (1.0 - SLOP);
        self.ranges.extend(self.given_up.iter().map(|edge| {
            let least = edge.load() - (edge.load() as f64 * fall) as u64;
            (edge.child(), Range::at_least(least))
        }));
        true
    }

    /// `c/(N+1)` shrinks by the fraction `t` when `N` rises by `(N+1)·t/(1-t)`.
    fn allow_rise(&mut self, tolerance: f64) {
        let tolerance = tolerance * (1.0 - SLOP);
        let rise = if tolerance < 1.0 { tolerance / (1.0 - tolerance) } else { f64::INFINITY };
        self.ranges.extend(self.taken.iter().map(|edge| {
            let most = edge.load().saturating_add(((edge.load() + 1) as f64 * rise) as u64);
            (edge.child(), Range::at_most(most))
        }));
    }
}
