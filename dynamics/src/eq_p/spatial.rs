//! The fast engine on many points. It plays on a copy of the tree in which near vertices have near numbers,
//! so that what one event touches lies together in memory.

use std::sync::Arc;

use shapcast_duals::Duals;
use shapcast_metric::{Points, Vertex};
use shapcast_routing::Tree;

use super::change::Edit;
use super::fast::Fast;
use super::move_kind::Candidates;
use crate::census::admitted;

/// Fewer points than this stay in the cache in any order.
pub(super) const MANY_POINTS: usize = 4000;

#[derive(Clone, Debug)]
pub(super) struct Spatial {
    fast: Fast,
    tree: Tree,
    /// Asked only for the order in which vertices were revealed.
    duals: Duals,
    inward: Arc<[Vertex]>,
    outward: Arc<[Vertex]>,
}

impl Spatial {
    pub(super) fn new(points: &Points, root: Vertex) -> Self {
        let (points, outward) = points.in_spatial_order();
        let mut inward = vec![root; outward.len()];
        for (new, old) in outward.iter().enumerate() {
            inward[old.index()] = Vertex::new(new);
        }
        let tree = admitted(Tree::new(Arc::new(points), inward[root.index()]));
        let duals = Duals::new(tree.metric().clone());
        Self { fast: Fast::new(&tree), tree, duals, inward: inward.into(), outward: outward.into() }
    }

    /// The number of a vertex in the copy.
    pub(super) fn inward(&self, v: Vertex) -> Vertex {
        self.inward[v.index()]
    }

    fn reveal(&mut self, duals: &Duals) {
        for &v in &duals.revealed()[self.duals.revealed().len()..] {
            self.duals.reveal(self.inward(v));
        }
    }

    pub(super) fn update(&mut self, duals: &Duals, edit: Edit) {
        self.reveal(duals);
        let change = edit.renumbered(|v| self.inward(v)).apply(&mut self.tree);
        self.fast.update(&self.tree, &self.duals, &change);
    }

    /// Puts a question about the copy, and gives the answer in the game's own numbers.
    pub(super) fn ask(
        &mut self,
        duals: &Duals,
        question: impl FnOnce(&mut Fast, &Tree, &Duals) -> Candidates,
    ) -> Candidates {
        self.reveal(duals);
        let mut answer = question(&mut self.fast, &self.tree, &self.duals);
        for edge in &mut answer {
            edge.vertex = self.outward[edge.vertex.index()];
            edge.to = self.outward[edge.to.index()];
        }
        answer
    }
}
