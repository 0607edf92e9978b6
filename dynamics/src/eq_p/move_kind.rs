//! The kinds of move that the steps of SELECT TREE MOVE ask for, and the order in which they are offered.

use shapcast_duals::Duals;
use shapcast_metric::{Stop, Ticks, Vertex};
use shapcast_routing::Tree;
use smallvec::SmallVec;

use crate::choice::Picker;
use crate::{Candidate, Decision, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mover {
    Any,
    Leaf,
    NonLeaf,
    Only(Vertex),
}

impl Mover {
    pub(super) fn admits(self, tree: &Tree, u: Vertex) -> bool {
        match self {
            Self::Any => true,
            Self::Leaf => tree.is_leaf(u),
            Self::NonLeaf => !tree.is_leaf(u),
            Self::Only(only) => u == only,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Any,
    NonLeaf,
}

impl Target {
    pub(super) const ALL: [Self; 2] = [Self::Any, Self::NonLeaf];

    pub(super) fn admits(self, tree: &Tree, v: Vertex) -> bool {
        match self {
            Self::Any => true,
            Self::NonLeaf => !tree.is_leaf(v),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct MoveKind {
    pub(super) mover: Mover,
    pub(super) target: Target,
}

impl MoveKind {
    pub(super) const ANY: Self = Self { mover: Mover::Any, target: Target::Any };
}

pub(super) type Candidates = SmallVec<[Candidate; 4]>;

/// The place of a vertex in reveal order.
pub(super) fn rank(duals: &Duals, v: Vertex) -> usize {
    duals.rank(v).expect("a vertex is revealed before it takes an edge")
}

/// The order of [`Choice::First`](crate::Choice::First).
pub(super) fn order(duals: &Duals, candidate: &Candidate) -> (Ticks, usize, usize) {
    (candidate.length, rank(duals, candidate.vertex), rank(duals, candidate.to))
}

/// The candidate that a picker takes. Only a user's rule needs them all in order.
pub(super) fn pick(
    picker: &mut Picker<'_>,
    step: Option<Step>,
    mut candidates: Candidates,
    tree: &Tree,
    duals: &Duals,
) -> Option<Candidate> {
    // Lengths seldom tie, and only then are the ranks looked up.
    let compare = |a: &Candidate, b: &Candidate| {
        // A large batch can bring millions of moves.
        Stop::checkpoint();
        a.length.cmp(&b.length).then_with(|| order(duals, a).cmp(&order(duals, b)))
    };
    match picker {
        Picker::Random(dice) if candidates.len() > 1 => {
            let drawn = dice.below(candidates.len());
            Some(*candidates.select_nth_unstable_by(drawn, compare).1)
        }
        Picker::Custom(chooser) if candidates.len() > 1 => {
            candidates.sort_unstable_by(compare);
            Some(candidates[chooser.choose(&Decision { step, candidates: &candidates, tree })])
        }
        _ => candidates.into_iter().min_by(compare),
    }
}
