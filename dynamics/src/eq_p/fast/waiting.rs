//! The heads that may have an improving move, in the order of the shortest edge that it could take.
//!
//! A batch of `k` newcomers can bring `k²` improving moves. Only the shortest is wanted, so each mover
//! keeps one length for each kind of target, and its longer moves are never listed.

use std::collections::BTreeSet;
use std::ops::Bound::{self, Unbounded};

use rustc_hash::FxHashMap;
use shapcast_metric::{Neighbours, Ticks, Vertex};

use crate::eq_p::move_kind::{MoveKind, Mover, Target};

/// A mover has no improving move that is shorter than its horizon for that kind of target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Horizon {
    pub(super) any: Ticks,
    pub(super) non_leaf: Ticks,
}

impl Horizon {
    /// That of a mover with no improving move.
    pub(super) const CLEAR: Self = Self { any: Ticks::MAX, non_leaf: Ticks::MAX };

    pub(super) fn toward(self, target: Target) -> Ticks {
        match target {
            Target::Any => self.any,
            Target::NonLeaf => self.non_leaf,
        }
    }

    /// Draws it in to an improving move, whose target is of this kind and no narrower.
    pub(super) fn meet(&mut self, length: Ticks, target: Target) {
        self.any = self.any.min(length);
        if target == Target::NonLeaf {
            self.non_leaf = self.non_leaf.min(length);
        }
    }
}

/// A place in a queue. No move from this head's site comes before it in the order of `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) length: Ticks,
    pub(super) rank: usize,
    pub(super) head: Vertex,
}

/// What decides a head's places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ticket {
    pub(super) horizon: Horizon,
    /// At most the reveal rank of each vertex of the site.
    pub(super) rank: usize,
    pub(super) may_hold_leaf: bool,
    pub(super) may_hold_non_leaf: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    tickets: FxHashMap<Vertex, Ticket>,
    /// By the kind of target, in the order of [`Target::ALL`].
    leaves: [BTreeSet<Place>; 2],
    non_leaves: [BTreeSet<Place>; 2],
    /// Each head reaches no farther than its horizon.
    heads: [Neighbours; 2],
}

impl Waiting {
    /// Takes a set with no members.
    pub(super) fn new(empty: Neighbours) -> Self {
        Self {
            tickets: FxHashMap::default(),
            leaves: Default::default(),
            non_leaves: Default::default(),
            heads: [empty.clone(), empty],
        }
    }

    #[inline]
    pub(super) fn contains(&self, head: Vertex) -> bool {
        self.tickets.contains_key(&head)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.tickets.is_empty()
    }

    #[inline]
    pub(super) fn horizon(&self, head: Vertex) -> Horizon {
        self.tickets.get(&head).map_or(Horizon::CLEAR, |ticket| ticket.horizon)
    }

    /// A target that is `reach` or more away is of no concern to the head.
    pub(super) fn insert(&mut self, head: Vertex, ticket: Ticket, reach: Ticks) {
        let old = self.tickets.insert(head, ticket);
        if old != Some(ticket) {
            if let Some(old) = old {
                self.at_places(head, old, |queue, place| queue.remove(&place));
            }
            self.at_places(head, ticket, BTreeSet::insert);
        }
        for target in Target::ALL {
            self.heads[target as usize].set_reach(head, reach.min(ticket.horizon.toward(target)));
        }
    }

    pub(super) fn remove(&mut self, head: Vertex) {
        if let Some(old) = self.tickets.remove(&head) {
            self.at_places(head, old, |queue, place| queue.remove(&place));
            self.heads.iter_mut().for_each(|heads| heads.remove(head));
        }
    }

    /// Visits the heads that have `to`, a target of this kind, within their reach and their horizon.
    pub(super) fn reaching(
        &mut self,
        to: Vertex,
        target: Target,
        visit: impl FnMut(Vertex, Ticks),
    ) {
        if !self.is_empty() {
            self.heads[target as usize].reaching(to, visit);
        }
    }

    fn at_places(
        &mut self,
        head: Vertex,
        ticket: Ticket,
        act: impl Fn(&mut BTreeSet<Place>, Place) -> bool,
    ) {
        for target in Target::ALL {
            let place = Place { length: ticket.horizon.toward(target), rank: ticket.rank, head };
            if place.length == Ticks::MAX {
                continue;
            }
            if ticket.may_hold_leaf {
                act(&mut self.leaves[target as usize], place);
            }
            if ticket.may_hold_non_leaf {
                act(&mut self.non_leaves[target as usize], place);
            }
        }
    }

    /// The first place from `start` on, among the heads that may have a move of this kind.
    pub(super) fn next(&self, kind: MoveKind, start: Bound<Place>) -> Option<Place> {
        let first = |queues: &[BTreeSet<Place>; 2]| {
            queues[kind.target as usize].range((start, Unbounded)).next().copied()
        };
        match kind.mover {
            Mover::Leaf => first(&self.leaves),
            Mover::NonLeaf => first(&self.non_leaves),
            Mover::Any | Mover::Only(_) => {
                first(&self.leaves).into_iter().chain(first(&self.non_leaves)).min()
            }
        }
    }
}
