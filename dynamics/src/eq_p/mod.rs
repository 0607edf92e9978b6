//! EQ-P: the routing tree, its charges, and the events and moves that change them.

mod change;
mod charges;
mod fast;
mod finder;
mod move_kind;
mod rulebook;
mod select;

use std::sync::Arc;

use change::Change;
use charges::Charges;
pub use charges::Class;
use finder::Finder;
use move_kind::MoveKind;
use rulebook::Rulebook;
use shapcast_duals::Duals;
use shapcast_metric::{Metric, Vertex};
use shapcast_routing::Tree;

use crate::census::admitted;
use crate::choice::Picker;
use crate::start::Hung;
use crate::{Arrival, Candidate, Engine, Group, Options};

/// The state of a game under EQ-P.
#[derive(Clone, Debug)]
pub(crate) struct TreeState {
    pub(crate) tree: Tree,
    pub(crate) duals: Duals,
    pub(crate) charges: Charges,
    rulebook: Rulebook,
    last_mover: Option<Vertex>,
    finder: Finder,
}

impl TreeState {
    pub(crate) fn new(
        metric: Arc<dyn Metric>,
        root: Vertex,
        revealed: impl Iterator<Item = Vertex>,
        top_down: &[Hung],
        options: Options,
    ) -> Self {
        let tree = admitted(Tree::new(metric.clone(), root));
        let mut state = Self {
            charges: Charges::new(metric.vertex_count()),
            duals: match options.engine() {
                Engine::Fast => Duals::indexed(metric),
                Engine::Reference => Duals::new(metric),
            },
            finder: Finder::new(options.engine(), &tree),
            tree,
            rulebook: Rulebook::of(options.rules()),
            last_mover: None,
        };
        for v in std::iter::once(root).chain(revealed) {
            state.duals.reveal(v);
        }
        // A stand-in agent holds each empty vertex in the tree until its children hang from it.
        for hung in top_down {
            state.attach(hung.vertex, hung.parent, hung.agents.max(1));
        }
        for hung in top_down.iter().filter(|hung| hung.agents == 0) {
            state.depart(&hung.vertex.into());
        }
        state
    }

    /// Every newcomer takes its best response to the tree as it was before the batch.
    pub(crate) fn arrive(&mut self, batch: &[Group], picker: &mut Picker<'_>) -> Vec<Arrival> {
        let mut arrivals = Vec::with_capacity(batch.len());
        for group in batch {
            self.duals.reveal(group.at());
            let parent = self.best_parent(group.at(), picker);
            arrivals.push(Arrival { at: group.at(), agents: group.agents(), parent, path: None });
        }
        for &Arrival { at, agents, parent, .. } in &arrivals {
            match parent {
                Some(parent) => self.attach(at, parent, agents),
                None => {
                    admitted(self.tree.join(at, agents));
                    self.update(Change { rose: Some(at), ..Change::below(self.tree.root()) });
                }
            }
        }
        arrivals
    }

    /// In an equilibrium a newcomer in the tree takes its vertex's path, and any other takes one new
    /// edge (Lemma 9).
    fn best_parent(&mut self, v: Vertex, picker: &mut Picker<'_>) -> Option<Vertex> {
        if self.tree.contains(v) {
            return None;
        }
        let parents = self.finder.best_parents(&self.tree, v);
        let candidates = self.candidates(v, parents);
        picker.pick(None, &candidates, &self.tree).map(|candidate| candidate.to)
    }

    /// The edges from `vertex` to these targets, in the order of `first`.
    fn candidates(&self, vertex: Vertex, targets: Vec<Vertex>) -> Vec<Candidate> {
        let candidate =
            |to| Candidate { vertex, to, length: self.tree.metric().distance(vertex, to) };
        let mut candidates: Vec<_> = targets.into_iter().map(candidate).collect();
        candidates
            .sort_unstable_by_key(|candidate| (candidate.length, self.duals.rank(candidate.to)));
        candidates
    }

    pub(crate) fn depart(&mut self, group: &Group) {
        let (pruned, fell) = self.vacated(group.at(), group.agents(), self.tree.root());
        admitted(self.tree.leave(group.at(), group.agents()));
        self.update(Change { fell: Some(fell), pruned, ..Change::below(self.tree.root()) });
    }

    fn attach(&mut self, v: Vertex, parent: Vertex, agents: u64) {
        admitted(self.tree.attach(v, parent, agents));
        self.update(Change {
            attached: Some(v),
            rose: Some(parent),
            ..Change::below(self.tree.root())
        });
    }

    fn follow(&mut self, u: Vertex, v: Vertex) {
        let (Some(old), Some(top)) = (self.tree.edge(u), self.tree.common_ancestor(u, v)) else {
            unreachable!("a move joins two vertices of the tree, and the root never moves");
        };
        let (pruned, fell) = self.vacated(old.parent(), old.load(), top);
        admitted(self.tree.follow(u, v));
        self.last_mover = Some(u);
        self.update(Change {
            moved: Some(u),
            rose: Some(v),
            fell: Some(fell),
            pruned,
            ..Change::below(top)
        });
    }

    /// What leaves the tree when this many agents stop passing from `v` to `top`, and the lowest that stays.
    fn vacated(&self, v: Vertex, agents: u64, top: Vertex) -> (Vec<Vertex>, Vertex) {
        let edges = self.tree.path_to(v, top).take_while(|edge| edge.load() == agents);
        let stays = edges.clone().last().map_or(v, |edge| edge.parent());
        (edges.map(|edge| edge.child()).collect(), stays)
    }

    fn update(&mut self, change: Change) {
        for &v in change.pruned.iter().chain(&change.attached).chain(&change.moved) {
            self.charges.update(v, &self.tree, &mut self.duals);
        }
        self.finder.update(&self.tree, &self.duals, &change);
    }

    pub(crate) fn class(&mut self) -> Class {
        let Self { tree, duals, charges, finder, last_mover, .. } = self;
        let (class, _) = charges.class(tree, *last_mover);
        if class == Class::Balanced
            && finder.improving(tree, duals, 1, MoveKind::ANY, |_, _| true).is_empty()
        {
            return Class::BalancedEquilibrium;
        }
        class
    }
}
