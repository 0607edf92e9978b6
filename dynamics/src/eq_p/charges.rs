//! Which cut each edge charges, and the class of tree that this makes.

use std::collections::BTreeSet;

use rustc_hash::{FxBuildHasher, FxHashMap};
use shapcast_duals::{Cut, Duals, Level};
use shapcast_metric::Vertex;
use shapcast_routing::Tree;

use super::change::{Change, Vertices};
use crate::named::named_enum;

named_enum! {
    /// The narrowest of the paper's four classes that a tree is in. Each holds those before it.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use shapcast_dynamics::metric::{Graph, Vertex};
    /// use shapcast_dynamics::{Class, Epoch, Game, Options};
    ///
    /// let [r, a, b] = [0, 1, 2].map(Vertex::new);
    /// let metric = Graph::new(3, [(r, a, 100), (r, b, 100), (a, b, 1)])?;
    /// let mut game = Game::new(Arc::new(metric), r, Options::default())?;
    ///
    /// // Two neighbours each take a long edge, and so charge one cut. Then one moves to the other.
    /// game.begin(&Epoch::new().arrive(a).arrive(b))?;
    /// game.step();
    /// assert_eq!(game.class(), Some(Class::LeafUnbalanced));
    /// game.step();
    /// assert_eq!(game.class(), Some(Class::BalancedEquilibrium));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// Each charged cut is in one of these two.
    once: FxHashMap<Cut, Vertex>,
    overcharged: FxHashMap<Cut, Chargers>,
    /// The overcharged cuts that a non-leaf charges. Even in a large batch they are few.
    contested: BTreeSet<Cut>,
}

#[derive(Clone, Debug, Default)]
struct Chargers {
    leaves: Vertices,
    non_leaves: Vertices,
}

impl Chargers {
    fn add(&mut self, v: Vertex, tree: &Tree) {
        if tree.is_leaf(v) { self.leaves.push(v) } else { self.non_leaves.push(v) }
    }

    fn remove(&mut self, v: Vertex) {
        for list in [&mut self.leaves, &mut self.non_leaves] {
            if let Some(place) = list.iter().position(|&w| w == v) {
                list.swap_remove(place);
            }
        }
    }
}

impl Charges {
    pub(super) fn new(count: usize) -> Self {
        Self {
            cuts: vec![None; count],
            once: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            overcharged: FxHashMap::default(),
            contested: BTreeSet::new(),
        }
    }

    pub(crate) fn of(&self, v: Vertex) -> Option<Cut> {
        self.cuts.get(v.index()).copied().flatten()
    }

    /// The non-leaves that charge the same cut as `v`, if `v` is not alone there.
    pub(super) fn non_leaves_beside(&self, v: Vertex) -> &[Vertex] {
        let chargers = self.of(v).and_then(|cut| self.overcharged.get(&cut));
        chargers.map_or(&[], |chargers| &chargers.non_leaves)
    }

    fn contested(&self) -> impl Iterator<Item = &Chargers> {
        self.contested.iter().map(|cut| &self.overcharged[cut])
    }

    /// Each non-leaf, with each leaf that charges the same cut.
    pub(super) fn non_leaves_with_leaves(&self) -> impl Iterator<Item = (Vertex, Vertex)> {
        self.contested().flat_map(|Chargers { leaves, non_leaves }| {
            non_leaves.iter().flat_map(move |&u| leaves.iter().map(move |&v| (u, v)))
        })
    }

    pub(super) fn update(&mut self, tree: &Tree, duals: &mut Duals, change: &Change) {
        for &v in change.pruned.iter().chain(&change.hung) {
            let level = tree.edge(v).and_then(|edge| Level::charged_by(edge.length()));
            let new = level.and_then(|level| duals.cut(level, v));
            if let Some(old) = std::mem::replace(&mut self.cuts[v.index()], new) {
                self.withdraw(old, v);
            }
            if let Some(new) = new {
                self.charge(new, v, tree);
            }
        }
        for v in [change.became_leaf, change.became_non_leaf].into_iter().flatten() {
            if let Some(cut) = self.of(v)
                && let Some(mut chargers) = self.overcharged.remove(&cut)
            {
                chargers.remove(v);
                chargers.add(v, tree);
                self.file(cut, chargers);
            }
        }
    }

    fn charge(&mut self, cut: Cut, v: Vertex, tree: &Tree) {
        let mut chargers = self.overcharged.remove(&cut).unwrap_or_default();
        if chargers.leaves.is_empty() && chargers.non_leaves.is_empty() {
            let Some(other) = self.once.insert(cut, v) else { return };
            self.once.remove(&cut);
            chargers.add(other, tree);
        }
        chargers.add(v, tree);
        self.file(cut, chargers);
    }

    fn withdraw(&mut self, cut: Cut, v: Vertex) {
        match self.overcharged.remove(&cut) {
            Some(mut chargers) => {
                chargers.remove(v);
                self.file(cut, chargers);
            }
            None => drop(self.once.remove(&cut)),
        }
    }

    /// Files a cut that was overcharged, or has just become so.
    fn file(&mut self, cut: Cut, chargers: Chargers) {
        match (&chargers.leaves[..], &chargers.non_leaves[..]) {
            ([only], []) | ([], [only]) => {
                self.contested.remove(&cut);
                self.once.insert(cut, *only);
                return;
            }
            (_, []) => self.contested.remove(&cut),
            (_, _) => self.contested.insert(cut),
        };
        self.overcharged.insert(cut, chargers);
    }

    /// The class, equilibrium aside; and on the special cut, the last mover and the other non-leaf.
    pub(super) fn class(&self, last_mover: Option<Vertex>) -> (Class, Option<[Vertex; 2]>) {
        if self.overcharged.is_empty() {
            return (Class::Balanced, None);
        }
        let mut special = None;
        for chargers in self.contested() {
            match chargers.non_leaves[..] {
                [_] => {}
                [u, v] | [v, u] if last_mover == Some(u) => special = Some([u, v]),
                _ => return (Class::Unclassified, None),
            }
        }
        (if special.is_some() { Class::NonLeafUnbalanced } else { Class::LeafUnbalanced }, special)
    }
}
