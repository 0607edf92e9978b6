//! All that differs between the engines: how improving moves and best responses are found.

use shapcast_duals::Duals;
use shapcast_metric::{Ticks, Vertex};
use shapcast_routing::Tree;

use super::change::Change;
use super::fast::Fast;
use super::move_kind::MoveKind;
use crate::{Candidate, Engine};

#[derive(Clone, Debug)]
pub(super) enum Finder {
    /// Every improving move of the present tree, once they have been listed.
    Reference(Option<Vec<Candidate>>),
    Fast(Box<Fast>),
}

impl Finder {
    pub(super) fn new(engine: Engine, tree: &Tree) -> Self {
        match engine {
            Engine::Reference => Self::Reference(None),
            Engine::Fast => Self::Fast(Box::new(Fast::new(tree))),
        }
    }

    pub(super) fn update(&mut self, tree: &Tree, duals: &Duals, change: &Change) {
        match self {
            Self::Reference(moves) => *moves = None,
            Self::Fast(fast) => fast.update(tree, duals, change),
        }
    }

    /// The first `wanted` improving moves of this kind that pass `allows`, in the order of `first`.
    pub(super) fn improving(
        &mut self,
        tree: &Tree,
        duals: &Duals,
        wanted: usize,
        kind: MoveKind,
        allows: impl Fn(Vertex, Vertex) -> bool,
    ) -> Vec<Candidate> {
        match self {
            Self::Reference(moves) => {
                let moves = moves.get_or_insert_with(|| every_move(tree, duals));
                let fits = |u, v| kind.admits(tree.is_leaf(u), tree.is_leaf(v)) && allows(u, v);
                moves.iter().filter(|m| fits(m.vertex, m.to)).take(wanted).copied().collect()
            }
            Self::Fast(fast) => fast.improving(tree, duals, wanted, kind, allows),
        }
    }

    /// The parents that cost a newcomer at `v` least, in any order.
    pub(super) fn best_parents(&mut self, tree: &Tree, v: Vertex) -> Vec<Vertex> {
        match self {
            Self::Reference(_) => tree.best_parents(v),
            Self::Fast(fast) => fast.best_parents(tree, v),
        }
    }

    /// The vertices of the tree that are closer to `v` than `bound`, in any order.
    pub(super) fn within(&mut self, tree: &Tree, v: Vertex, bound: Ticks) -> Vec<Vertex> {
        match self {
            Self::Reference(_) => tree
                .vertices()
                .iter()
                .copied()
                .filter(|&z| tree.metric().distance(v, z) < bound)
                .collect(),
            Self::Fast(fast) => fast.within(v, bound),
        }
    }
}

fn every_move(tree: &Tree, duals: &Duals) -> Vec<Candidate> {
    let candidate =
        |(vertex, to)| Candidate { vertex, to, length: tree.metric().distance(vertex, to) };
    let mut moves: Vec<_> = tree.improving_moves().map(candidate).collect();
    moves.sort_unstable_by_key(|m| (m.length, duals.rank(m.vertex), duals.rank(m.to)));
    moves
}
