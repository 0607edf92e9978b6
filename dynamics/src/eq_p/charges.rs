//! Which cut each edge charges, and the class of tree that this makes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use shapcast_duals::{Cut, Duals, Level};
use shapcast_metric::Vertex;
use shapcast_routing::Tree;

use crate::named::named_enum;

named_enum! {
    /// The narrowest of the paper's four classes that a tree is in. Each holds those before it.
    Class {
        /// No cut is charged twice, and no agent can improve.
        BalancedEquilibrium = "balanced-equilibrium",
        /// No cut is charged twice.
        Balanced = "balanced",
        /// No cut is charged by two non-leaves.
        LeafUnbalanced = "leaf-unbalanced",
        /// Just one cut is charged by two non-leaves, and one of them moved last.
        NonLeafUnbalanced = "non-leaf-unbalanced",
        /// None of the four.
        Unclassified = "unclassified",
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Charges {
    cuts: Vec<Option<Cut>>,
    /// Each charged cut is in one of these two. Only the few that are overcharged decide the class.
    once: FxHashMap<Cut, Vertex>,
    overcharged: BTreeMap<Cut, Vec<Vertex>>,
}

impl Charges {
    pub(super) fn new(count: usize) -> Self {
        Self { cuts: vec![None; count], once: FxHashMap::default(), overcharged: BTreeMap::new() }
    }

    pub(crate) fn of(&self, v: Vertex) -> Option<Cut> {
        self.cuts.get(v.index()).copied().flatten()
    }

    /// Every vertex that charges the same cut as `v`, if `v` is not alone there.
    pub(super) fn sharing(&self, v: Vertex) -> &[Vertex] {
        self.of(v).and_then(|cut| self.overcharged.get(&cut)).map_or(&[], Vec::as_slice)
    }

    /// Whether some non-leaf charges an overcharged cut.
    pub(super) fn has_sharing_non_leaf(&self, tree: &Tree) -> bool {
        self.overcharged.values().flatten().any(|&v| !tree.is_leaf(v))
    }

    /// Takes note that the edge above `v` is new, changed or gone.
    pub(super) fn update(&mut self, v: Vertex, tree: &Tree, duals: &mut Duals) {
        let level = tree.edge(v).and_then(|edge| Level::charged_by(edge.length()));
        let new = level.and_then(|level| duals.cut(level, v));
        if let Some(old) = std::mem::replace(&mut self.cuts[v.index()], new) {
            let mut others = self.take(old);
            others.retain(|&w| w != v);
            self.put(old, others);
        }
        if let Some(new) = new {
            let mut all = self.take(new);
            all.push(v);
            self.put(new, all);
        }
    }

    fn take(&mut self, cut: Cut) -> Vec<Vertex> {
        self.overcharged
            .remove(&cut)
            .unwrap_or_else(|| self.once.remove(&cut).into_iter().collect())
    }

    fn put(&mut self, cut: Cut, vertices: Vec<Vertex>) {
        match vertices[..] {
            [] => {}
            [only] => drop(self.once.insert(cut, only)),
            _ => drop(self.overcharged.insert(cut, vertices)),
        }
    }

    /// The class, equilibrium aside; and on the special cut, the last mover and the other non-leaf.
    pub(super) fn class(
        &self,
        tree: &Tree,
        last_mover: Option<Vertex>,
    ) -> (Class, Option<[Vertex; 2]>) {
        if self.overcharged.is_empty() {
            return (Class::Balanced, None);
        }
        let mut special = None;
        for vertices in self.overcharged.values() {
            let mut non_leaves = vertices.iter().copied().filter(|&v| !tree.is_leaf(v));
            match [(); 3].map(|()| non_leaves.next()) {
                [_, None, _] => {}
                [Some(u), Some(v), None] | [Some(v), Some(u), None]
                    if special.is_none() && last_mover == Some(u) =>
                {
                    special = Some([u, v]);
                }
                _ => return (Class::Unclassified, None),
            }
        }
        (if special.is_some() { Class::NonLeafUnbalanced } else { Class::LeafUnbalanced }, special)
    }
}
