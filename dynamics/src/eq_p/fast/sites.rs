//! Vertices that edges of length zero join, taken as one *site*.
//!
//! The highest of them is the site's *head*, and the others are its *twins*. They all have one share, one
//! price and the same distances, so a move improves exactly when the move between the two heads does.

use rustc_hash::FxHashMap;
use shapcast_duals::Duals;
use shapcast_metric::Vertex;
use shapcast_routing::Tree;

use crate::eq_p::change::{Change, Vertices};
use crate::eq_p::move_kind::rank;

#[derive(Clone, Debug, Default)]
pub(super) struct Sites {
    /// Each head that may have twins, with the earliest revealed vertex of its site if that is known.
    earliest: FxHashMap<Vertex, Option<Vertex>>,
}

#[inline]
pub(super) fn is_twin(tree: &Tree, v: Vertex) -> bool {
    tree.edge(v).is_some_and(|edge| edge.length() == 0)
}

#[inline]
pub(super) fn is_head(tree: &Tree, v: Vertex) -> bool {
    tree.contains(v) && !is_twin(tree, v)
}

#[inline]
pub(super) fn head(tree: &Tree, v: Vertex) -> Vertex {
    tree.path(v).take_while(|edge| edge.length() == 0).last().map_or(v, |edge| edge.parent())
}

impl Sites {
    pub(super) fn update(&mut self, tree: &Tree, duals: &Duals, change: &Change) {
        for v in &change.pruned {
            self.earliest.remove(v);
        }
        if let Some(fell) = change.fell
            && let Some(earliest) = self.earliest.get_mut(&head(tree, fell))
            && (change.hung.is_some() || earliest.is_some_and(|v| !tree.contains(v)))
        {
            *earliest = None;
        }
        let Some(v) = change.hung else { return };
        let has_twins = tree.children(v).iter().any(|&child| is_twin(tree, child));
        if has_twins {
            self.earliest.insert(head(tree, v), None);
        } else if !is_twin(tree, v) {
            self.earliest.remove(&v);
        } else if let Some(earliest) = self.earliest.entry(head(tree, v)).or_default()
            && rank(duals, v) < rank(duals, *earliest)
        {
            *earliest = v;
        }
    }

    /// Whether it is known that no vertex is a twin.
    #[inline]
    pub(super) fn are_all_single(&self) -> bool {
        self.earliest.is_empty()
    }

    #[inline]
    pub(super) fn may_have_twins(&self, head: Vertex) -> bool {
        self.earliest.contains_key(&head)
    }

    /// The head and its twins.
    pub(super) fn members(&self, tree: &Tree, head: Vertex) -> Vertices {
        let mut members = Vertices::from_slice(&[head]);
        if self.may_have_twins(head) {
            let mut next = 0;
            while let Some(&v) = members.get(next) {
                members
                    .extend(tree.children(v).iter().copied().filter(|&child| is_twin(tree, child)));
                next += 1;
            }
        }
        members
    }

    /// The earliest revealed vertex of a site.
    pub(super) fn earliest(&mut self, tree: &Tree, duals: &Duals, head: Vertex) -> Vertex {
        match self.earliest.get(&head) {
            None => head,
            Some(&Some(earliest)) => earliest,
            Some(None) => {
                let earliest = self.members(tree, head).into_iter().min_by_key(|&v| rank(duals, v));
                self.earliest.insert(head, earliest);
                earliest.unwrap_or(head)
            }
        }
    }
}
