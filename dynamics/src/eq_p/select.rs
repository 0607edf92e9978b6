//! SELECT TREE MOVE and the rehang.

use std::iter::once;

use rustc_hash::FxHashMap;
use shapcast_metric::Vertex;
use shapcast_routing::{Edge, Share, Term};

use super::move_kind::MoveKind;
use super::{Class, TreeState};
use crate::choice::Picker;
use crate::{Candidate, Record, Step};

impl TreeState {
    /// Makes the next move, or returns `None` in an equilibrium.
    pub(crate) fn next_move(&mut self, epoch: u64, picker: &mut Picker<'_>) -> Option<Record> {
        let (step, candidates) = self.select(picker.wanted())?;
        let Candidate { vertex, to, .. } = picker.pick(Some(step), &candidates, &self.tree)?;
        self.follow(vertex, to);
        let mut rehang = Vec::new();
        if self.rulebook.rehangs {
            rehang.extend(std::iter::from_fn(|| self.rehang(picker)));
        }
        Some(Record::Move { epoch, step, vertex, to, rehang })
    }

    /// The first step that permits a move, and the first `wanted` of the moves that it permits.
    fn select(&mut self, wanted: usize) -> Option<(Step, Vec<Candidate>)> {
        let Self { tree, duals, charges, finder, rulebook, last_mover } = self;
        let (class, special) = charges.class(tree, *last_mover);
        let steps: &[Step] = match class {
            Class::Balanced | Class::BalancedEquilibrium => &[Step::Balanced],
            Class::LeafUnbalanced => &[
                Step::LeafToNonLeaf,
                Step::NonLeafToNonLeaf,
                Step::NonLeafToLeaf,
                Step::LeafToLeaf,
                Step::Fallback,
            ],
            Class::NonLeafUnbalanced => &[Step::SpecialCut, Step::Fallback],
            Class::Unclassified => &[Step::Fallback],
        };
        let special_mover = special.map(|[u, v]| if tree.improves(u, v) { u } else { v });
        for &step in steps {
            let kind = match step {
                Step::Balanced | Step::Fallback => MoveKind::ANY,
                Step::LeafToNonLeaf => MoveKind::LEAF_TO_NON_LEAF,
                Step::NonLeafToNonLeaf => MoveKind::NON_LEAF_TO_NON_LEAF,
                Step::NonLeafToLeaf if !charges.has_sharing_non_leaf(tree) => continue,
                Step::NonLeafToLeaf => MoveKind::NON_LEAF_TO_LEAF,
                Step::LeafToLeaf => rulebook.step_3d,
                Step::SpecialCut => rulebook.step_4,
            };
            let mut moves = finder.improving(tree, duals, wanted, kind, |u, v| match step {
                Step::NonLeafToLeaf => charges.of(u).is_some() && charges.of(u) == charges.of(v),
                Step::SpecialCut => special_mover == Some(u),
                _ => true,
            });
            if matches!(step, Step::Balanced | Step::NonLeafToNonLeaf | Step::SpecialCut) {
                keep_closest(&mut moves);
            }
            if !moves.is_empty() {
                return Some((step, moves));
            }
        }
        None
    }

    /// Rehangs the non-leaf below the last mover that charges its cut and would not move to it, if
    /// there is one. The printed proof of Claim 8 overlooks such a vertex.
    fn rehang(&mut self, picker: &mut Picker<'_>) -> Option<(Vertex, Vertex)> {
        let (u, tree) = (self.last_mover?, &self.tree);
        let is_below = |v| v != u && tree.common_ancestor(u, v) == Some(u);
        let is_stuck = |&v: &Vertex| !tree.is_leaf(v) && is_below(v) && !tree.improves(v, u);
        let v = self
            .charges
            .sharing(u)
            .iter()
            .copied()
            .filter(is_stuck)
            .min_by_key(|&v| self.duals.rank(v))?;
        self.follow(v, u);

        let tree = &self.tree;
        let detour = tree.edge(v)?.length();
        let mut targets = self.finder.within(tree, v, detour);
        targets.retain(|&z| {
            let Some(top) = tree.common_ancestor(v, z).filter(|&top| top != v) else {
                return false;
            };
            let edge = Term::new(tree.metric().distance(v, z), 1);
            let through_z = once(edge).chain(tree.path_to(z, top).map(Edge::price));
            let through_u = once(Term::new(detour, 1)).chain(tree.path_to(u, top).map(Edge::share));
            !tree.is_leaf(z) && Share::compare(through_z, through_u).is_lt()
        });
        let mut candidates = self.candidates(v, targets);
        keep_closest(&mut candidates);
        let Some(closer) = picker.pick(None, &candidates, tree) else { return Some((v, u)) };
        self.follow(v, closer.to);
        Some((v, closer.to))
    }
}

/// Of moves in order of length, keeps each mover's shortest.
fn keep_closest(moves: &mut Vec<Candidate>) {
    if moves.len() > 1 {
        let mut shortest = FxHashMap::default();
        moves.retain(|m| *shortest.entry(m.vertex).or_insert(m.length) == m.length);
    }
}
