//! What agents pay within a subtree, and whether they would leave it.

use std::iter::once;

use super::SmallGame;
use super::packed::{Parents, SLOTS, Set};
use crate::Term;
use crate::share::{Estimate, compare_exactly};

/// Vertices that hang below `top`, with the shares of the way from each up to `top`.
pub(super) struct Shares<'a> {
    game: &'a SmallGame,
    top: usize,
    set: Set,
    parents: Parents,
    loads: [u64; SLOTS],
    /// `Σ c/N`: what an agent on the way pays.
    paid: [Estimate; SLOTS],
    /// `Σ c/(N+1)`: what one more would pay.
    offered: [Estimate; SLOTS],
}

impl<'a> Shares<'a> {
    #[inline]
    pub(super) fn new(game: &'a SmallGame, top: usize, set: Set, parents: Parents) -> Self {
        let none = [Estimate::default(); SLOTS];
        let mut shares =
            Self { game, top, set, parents, loads: [0; SLOTS], paid: none, offered: none };
        for v in set.iter() {
            let agents = game.agents(v);
            climb(parents, v, top).for_each(|at| shares.loads[at] += agents);
        }
        let mut open = set;
        while open != Set::EMPTY {
            for v in open.iter() {
                let parent = parents.of(v);
                if !open.contains(parent) {
                    shares.paid[v] = shares.paid[parent].plus(shares.term(v, 0));
                    shares.offered[v] = shares.offered[parent].plus(shares.term(v, 1));
                    open = open.without(Set::only(v));
                }
            }
        }
        shares
    }

    pub(super) fn parents(&self) -> Parents {
        self.parents
    }

    /// Whether no vertex gains by an edge of its own to the top.
    pub(super) fn resists_shortcuts(&self) -> bool {
        let is_deep = |&u: &usize| self.parents.of(u) != self.top;
        !self.set.iter().filter(is_deep).any(|u| self.gains(u, self, self.top))
    }

    /// Whether no vertex gains by a move to or from `other`, which has the same top and no edge in common.
    pub(super) fn stands_beside(&self, other: &Self) -> bool {
        let clash = |u, v| self.gains(u, other, v) || other.gains(v, self, u);
        !self.set.iter().any(|u| other.set.iter().any(|v| clash(u, v)))
    }

    /// Whether `u` improves by moving to `v` of `other`, where their paths first meet at the top.
    #[inline]
    fn gains(&self, u: usize, other: &Self, v: usize) -> bool {
        let edge = Term::new(self.game.length(u, v), 1);
        (other.offered[v].plus(edge).compare(self.paid[u]))
            .unwrap_or_else(|| compare_exactly(other.way(v, 1).chain(once(edge)), self.way(u, 0)))
            .is_lt()
    }

    fn way(&self, v: usize, newcomers: u64) -> impl Iterator<Item = Term> + Clone {
        climb(self.parents, v, self.top).map(move |at| self.term(at, newcomers))
    }

    #[inline]
    fn term(&self, v: usize, newcomers: u64) -> Term {
        Term::new(self.game.length(v, self.parents.of(v)), self.loads[v] + newcomers)
    }
}

/// `v` and its ancestors below `top`.
fn climb(parents: Parents, v: usize, top: usize) -> impl Iterator<Item = usize> + Clone {
    std::iter::successors(Some(v), move |&at| Some(parents.of(at))).take_while(move |&at| at != top)
}
