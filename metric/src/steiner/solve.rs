//! The order of work on a graph: a first tree, rounds of moats, trees and reductions, then the search.

use std::borrow::Cow;

use super::ascent::Dual;
use super::bounds::Bounds;
use super::budget::{Budget, FEW_TERMINALS};
use super::exact::{Outcome, Programme};
use super::grow;
use super::improve::improve;
use super::links::Links;
use super::reduce::Prices;

const ROOTS_IN_A_ROUND: usize = 4;
/// With many terminals, each this many steps of the budget allow one more round that gains nothing.
const STEPS_FOR_AN_IDLE_ROUND: u64 = 50_000_000;
/// A reduction counts as a gain if it removes this part of the edges.
const GAINFUL_PART: usize = 20;

pub(super) fn solve(whole: &Links, mut budget: Budget) -> Bounds {
    let (first, terminal_mst) = grow::by_regions(whole, &mut budget);
    let mut bounds = Bounds::of_tree(first.named(whole));
    bounds.certify_tour(terminal_mst, whole.terminals.len());
    let has_few_terminals = whole.terminals.len() <= FEW_TERMINALS;
    let patience = if has_few_terminals { 1 } else { 2 + budget.left() / STEPS_FOR_AN_IDLE_ROUND };
    let kept_for_search = budget.left() / 2;
    let mut solver = Solver { links: Cow::Borrowed(whole), bounds, budget, turns: 0, best_root: 0 };
    let mut idle_rounds = 0;
    while idle_rounds < patience && !solver.is_done() {
        if Programme::fits(&solver.links) && solver.budget.left() < kept_for_search {
            break;
        }
        idle_rounds = if solver.round() { 0 } else { idle_rounds + 1 };
    }
    if !solver.is_done() {
        solver.search();
    }
    solver.bounds
}

struct Solver<'a> {
    /// If some tree is cheaper than the best one known, an optimal tree is in this graph.
    links: Cow<'a, Links>,
    bounds: Bounds,
    budget: Budget,
    /// How many roots have been tried.
    turns: usize,
    /// Which of the terminals gave the best bound, as the root.
    best_root: usize,
}

impl Solver<'_> {
    fn is_done(&self) -> bool {
        self.bounds.is_exact() || self.budget.is_spent()
    }

    /// Tries some roots, and reduces the graph. Returns whether that gained anything.
    fn round(&mut self) -> bool {
        let (lower, upper, arcs) =
            (self.bounds.lower(), self.bounds.upper(), self.links.arcs.len());
        let mut prices = Prices::new(&self.links);
        for _ in 0..ROOTS_IN_A_ROUND.min(self.links.terminals.len()) {
            let dual = self.next_dual();
            self.grow_trees(&dual);
            if self.is_done() {
                return false;
            }
            prices.raise(&self.links, &dual, &mut self.budget);
        }
        match prices.reduce(&self.links, self.bounds.upper(), &mut self.budget) {
            Some(reduced) => self.links = Cow::Owned(reduced),
            None => self.bounds.raise(self.bounds.upper()),
        }
        let has_shrunk = self.links.arcs.len() < arcs - arcs / GAINFUL_PART;
        has_shrunk || self.bounds.lower() > lower || self.bounds.upper() < upper
    }

    fn next_dual(&mut self) -> Dual {
        /// A prime above any number of terminals: its multiples visit each, and far apart.
        const STRIDE: u128 = 4_294_967_311;
        let links = &*self.links;
        let root = (self.turns as u128 * STRIDE % links.terminals.len() as u128) as usize;
        self.turns += 1;
        let dual = Dual::ascend(links, links.terminals[root], &mut self.budget);
        if dual.bound > self.bounds.lower() {
            self.best_root = root;
        }
        match &self.links {
            Cow::Borrowed(whole) => self.bounds.certify(dual.bound, || dual.certificate(whole)),
            Cow::Owned(_) => self.bounds.raise(dual.bound),
        }
        dual
    }

    /// One tree along the arcs that the moats have paid for, and one on shaken lengths.
    fn grow_trees(&mut self, dual: &Dual) {
        let (links, seed) = (&*self.links, self.turns);
        let length = |arc: usize| links.arcs[arc].length;
        let guided = |arc: usize| if dual.unpaid[arc] == 0 { length(arc) } else { u64::MAX / 4 };
        let shaken = |arc: usize| shake(length(arc), arc.min(links.arcs[arc].twin), seed);
        for weight in [&guided as &dyn Fn(usize) -> u64, &shaken] {
            if !self.bounds.is_exact()
                && let Some(tree) =
                    grow::by_nearest_terminals(links, dual.root, weight, &mut self.budget)
            {
                self.bounds.offer_tree(improve(links, tree, &mut self.budget).named(links));
            }
        }
    }

    /// The work grows steeply with the gap, so narrow gaps go first: each raises the lower bound.
    fn search(&mut self) {
        let (links, budget) = (&*self.links, &mut self.budget);
        if !Programme::fits(links) {
            return;
        }
        let dual = Dual::ascend(links, links.terminals[self.best_root], budget);
        self.bounds.raise(dual.bound);
        let Some(programme) = Programme::new(links, &dual, budget) else { return };
        let whole_gap = self.bounds.upper().saturating_sub(dual.bound);
        for part in [4, 2, 1] {
            let gap = u64::try_from(whole_gap / part).unwrap_or(u64::MAX);
            if dual.bound + u128::from(gap) <= self.bounds.lower() {
                continue;
            }
            match programme.search(gap, budget) {
                Outcome::Optimal(tree) => {
                    self.bounds.offer_tree(tree.named(links));
                    self.bounds.raise(tree.cost);
                    return;
                }
                Outcome::NoneWithinGap => self.bounds.raise(dual.bound + u128::from(gap)),
                Outcome::TooMuchWork => return,
            }
        }
    }
}

/// The length, made up to a half longer and one tick more, by a draw that the edge and the seed fix.
fn shake(length: u64, edge: usize, seed: usize) -> u64 {
    /// 2^64 over the golden ratio, whose multiples are well spread.
    const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (edge as u64 ^ (seed as u64).wrapping_mul(SPREAD)).wrapping_mul(SPREAD);
    let draw = (mixed ^ (mixed >> 32)).wrapping_mul(SPREAD) >> 56;
    length + ((u128::from(length) * u128::from(draw)) >> 9) as u64 + draw % 2
}
