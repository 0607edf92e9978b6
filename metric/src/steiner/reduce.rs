//! Reductions: edges that no tree needs, if it is to beat the best one known.

use super::ascent::Dual;
use super::budget::Budget;
use super::dijkstra::Dijkstra;
use super::links::Links;

/// The steps charged for each arc of a graph that is built anew.
const REBUILD_STEPS: usize = 12;

/// For each arc, a lower bound on any tree that has its edge, and only terminals for leaves.
pub(super) struct Prices(Vec<u128>);

impl Prices {
    pub(super) fn new(links: &Links) -> Self {
        Self(vec![0; links.arcs.len()])
    }

    /// A tree with an arc has a path from the root to it, and another from it on to a terminal. It
    /// pays what the moats have left unpaid of all three.
    pub(super) fn raise(&mut self, links: &Links, dual: &Dual, budget: &mut Budget) {
        let from_root = dual.unpaid_from_root(links, budget);
        let others = links.terminals.iter().copied().filter(|&v| v != dual.root);
        let backward = |arc: usize| dual.unpaid[links.arcs[arc].twin];
        let to_terminal = Dijkstra::run(links, others, backward, budget).distances;
        let through = |arc: usize| {
            let unpaid = u128::from(dual.unpaid[arc]);
            dual.bound + from_root[links.tail(arc)] + unpaid + to_terminal[links.arcs[arc].head]
        };
        for arc in links.edges() {
            let twin = links.arcs[arc].twin;
            let price = self.0[arc].max(through(arc).min(through(twin)));
            (self.0[arc], self.0[twin]) = (price, price);
        }
        budget.spend(2 * links.arcs.len());
    }

    /// A graph that still holds an optimal tree, if that costs less than `upper`. None if it cannot.
    pub(super) fn reduce(&self, links: &Links, upper: u128, budget: &mut Budget) -> Option<Links> {
        budget.spend(REBUILD_STEPS * links.arcs.len());
        let mut is_kept: Vec<_> = self.0.iter().map(|&price| price < upper).collect();
        let degree = |v| links.leaving(v).filter(|&arc| is_kept[arc]).count();
        let mut degrees: Vec<_> = (0..links.vertex_count()).map(degree).collect();
        // Dead ends go too, one vertex after another.
        for start in 0..links.vertex_count() {
            let mut v = start;
            while degrees[v] == 1 && !links.is_terminal[v] {
                let arc = links.leaving(v).find(|&arc| is_kept[arc]).expect("its degree is 1");
                (is_kept[arc], is_kept[links.arcs[arc].twin]) = (false, false);
                degrees[v] = 0;
                v = links.arcs[arc].head;
                degrees[v] -= 1;
            }
        }
        links.restricted(|arc| is_kept[arc])
    }
}
