//! What agents on a tree would rather do, found by looking at every vertex.

use std::iter::once;

use shapcast_metric::{Stop, Vertex};
use smallvec::SmallVec;

use crate::share::Estimate;
use crate::{Deviation, Edge, Share, Term, Tree};

/// What an agent on a path pays, and what one more would.
#[derive(Clone, Copy, Default)]
struct PathCost {
    share: Estimate,
    price: Estimate,
}

impl Tree {
    /// Whether the tree-follow move from `u` to `v` improves: `v` is in the tree, not at or below `u`,
    /// and `c(u,v) + Σ[v..a] c/(N+1) < Σ[u..a] c/N`, where `a` is their lowest common ancestor.
    pub fn improves(&self, u: Vertex, v: Vertex) -> bool {
        self.common_ancestor(u, v).is_some_and(|top| {
            let new = self.offer(u, v, top);
            top != u && Share::compare(new, self.path_to(u, top).map(Edge::share)).is_lt()
        })
    }

    /// What one agent at `u` would pay to reach `top` by a new edge to `v`.
    fn offer(&self, u: Vertex, v: Vertex, top: Vertex) -> impl Iterator<Item = Term> + Clone + '_ {
        let edge = Term::new(self.metric().distance(u, v), 1);
        once(edge).chain(self.path_to(v, top).map(Edge::price))
    }

    /// What each vertex's path costs up to the root, in the order of [`Tree::vertices`].
    fn path_costs(&self) -> Vec<PathCost> {
        let mut costs = vec![PathCost::default(); self.vertices().len()];
        for edge in self.subtree(self.root()).filter_map(|v| self.edge(v)) {
            let PathCost { share, price } = costs[self.slot(edge.parent())];
            costs[self.slot(edge.child())] =
                PathCost { share: share.plus(edge.share()), price: price.plus(edge.price()) };
        }
        costs
    }

    /// Every improving tree-follow move `(u, v)`.
    ///
    /// # Complexity
    /// `O(n²)` distances for `n` vertices, and a walk of the tree for each pair that is near enough.
    pub fn improving_moves(&self) -> impl Iterator<Item = (Vertex, Vertex)> + '_ {
        let costs = self.path_costs();
        let least_prices: Vec<_> = costs.iter().map(|cost| cost.price.range()[0]).collect();
        self.vertices().iter().zip(costs).flat_map(move |(&u, cost)| {
            Stop::checkpoint();
            let (parent, [_, most_share]) = (self.edge(u).map(Edge::parent), cost.share.range());
            // `u` can gain only if the whole way through `v` costs a newcomer less than its whole share:
            // the edges that the two paths have in common add more to a share than to a price.
            let mut targets = SmallVec::<[Vertex; 4]>::new();
            for (&v, &least_price) in self.vertices().iter().zip(&least_prices) {
                if least_price < most_share
                    && v != u
                    && Some(v) != parent
                    && self.metric().distance(u, v) as f64 + least_price <= most_share
                    && self.improves(u, v)
                {
                    targets.push(v);
                }
            }
            targets.into_iter().map(move |v| (u, v))
        })
    }

    /// The parents that cost least for a newcomer at `v`, which takes one new edge and then the tree.
    /// In an equilibrium these are the best responses from outside the tree (Lemma 9).
    pub fn best_parents(&self, v: Vertex) -> Vec<Vertex> {
        Stop::checkpoint();
        let (parents, mut costs) = (self.vertices().iter().copied(), self.path_costs());
        for (parent, cost) in parents.clone().zip(&mut costs) {
            cost.price = cost.price.plus(Term::new(self.metric().distance(v, parent), 1));
        }
        // Only those that floats cannot prove dearer than some other need a closer look.
        let enough = costs.iter().map(|cost| cost.price.range()[1]).fold(f64::INFINITY, f64::min);
        let rivals = parents.zip(&costs).filter(|(_, cost)| cost.price.range()[0] <= enough);
        self.best_parents_among(v, rivals.map(|(parent, _)| parent))
    }

    /// As [`Tree::best_parents`], among the given vertices, in their order. Those outside the tree are
    /// passed over.
    pub fn best_parents_among(
        &self,
        v: Vertex,
        parents: impl IntoIterator<Item = Vertex>,
    ) -> Vec<Vertex> {
        let mut best: Vec<Vertex> = Vec::new();
        for parent in parents.into_iter().filter(|&parent| self.contains(parent)) {
            let order = best.first().and_then(|&rival| {
                let top = self.common_ancestor(parent, rival)?;
                Some(Share::compare(self.offer(v, parent, top), self.offer(v, rival, top)))
            });
            if order.is_some_and(|order| order.is_lt()) {
                best.clear();
            }
            if order.is_none_or(|order| order.is_le()) {
                best.push(parent);
            }
        }
        best
    }

    /// The Nash test: an agent with a cheaper path, or `None` in an equilibrium.
    ///
    /// Some agent has a cheaper path exactly when an improving tree-follow move exists (Lemma 11).
    pub fn deviation(&self) -> Option<Deviation> {
        let (u, v) = self.improving_moves().next()?;
        let top = self.common_ancestor(u, v)?;
        let at = self.subtree(u).find(|&w| self.agents(w) > 0)?;
        let onward = self.path(v).map(Edge::child).chain([self.root()]);
        let path = self.path_to(at, u).map(Edge::child).chain([u]).chain(onward).collect();
        let old: Share = self.path_to(u, top).map(Edge::share).collect();
        let new: Share = self.offer(u, v, top).collect();
        Some(Deviation { agent: 0, path, saving: old.exact() - new.exact() })
    }
}
