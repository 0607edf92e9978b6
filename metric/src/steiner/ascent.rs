//! Wong's dual ascent: a lower bound from moats that grow round the terminals.
//!
//! Trees are directed away from a root. A moat's rim is crossed by every such tree, so it can be
//! deepened until some arc into it is paid for in full. The moat with the fewest arcs on its rim goes
//! first, as it uses up the least.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bounds::{Certificate, Moat};
use super::budget::Budget;
use super::dijkstra::Dijkstra;
use super::links::Links;
use crate::Ticks;

/// A moat keeps its turn until its rim is larger than the next one's by this part of it.
const TURN_SLACK: usize = 4;

/// Feasible moats. A tree costs at least `bound`, plus the `unpaid` lengths of its arcs.
pub(super) struct Dual {
    pub(super) root: usize,
    pub(super) bound: u128,
    /// By arc.
    pub(super) unpaid: Vec<Ticks>,
    /// For each terminal, in their order, the vertices in its moat with their depths.
    pub(super) moats: Vec<Vec<(usize, u128)>>,
}

impl Dual {
    /// Grows moats until the root reaches every terminal over paid arcs, or the budget ends.
    pub(super) fn ascend(links: &Links, root: usize, budget: &mut Budget) -> Self {
        let unpaid = links.arcs.iter().map(|arc| arc.length).collect();
        let moats = vec![Vec::new(); links.terminals.len()];
        let mut ascent = Ascent {
            links,
            dual: Self { root, bound: 0, unpaid, moats },
            is_goal: links.is_terminal.clone(),
            search: Dijkstra::new(links),
            inside: Vec::new(),
            is_inside: vec![false; links.vertex_count()],
        };
        budget.spend(links.arcs.len() + links.vertex_count());
        let others = links.terminals.iter().enumerate().filter(|&(_, &v)| v != root);
        let mut turns: BinaryHeap<_> =
            others.map(|(moat, &v)| Reverse((links.leaving(v).len(), moat))).collect();
        while let Some(Reverse((_, moat))) = turns.pop()
            && !budget.is_spent()
        {
            let widest =
                turns.peek().map_or(usize::MAX, |Reverse((rim, _))| rim + rim / TURN_SLACK);
            if let Some(rim) = ascent.take_turn(moat, widest, budget) {
                turns.push(Reverse((rim, moat)));
            }
        }
        ascent.dual
    }

    pub(super) fn certificate(&self, links: &Links) -> Certificate {
        let named = |(&terminal, depths): (&usize, &Vec<(usize, u128)>)| Moat {
            terminal: links.names[terminal],
            depths: depths.iter().map(|&(v, depth)| (links.names[v], depth)).collect(),
        };
        let moats = links.terminals.iter().zip(&self.moats).filter(|(_, moat)| !moat.is_empty());
        Certificate::Moats { root: links.names[self.root], moats: moats.map(named).collect() }
    }

    /// For each vertex, the least that is unpaid on a path from the root.
    pub(super) fn unpaid_from_root(&self, links: &Links, budget: &mut Budget) -> Vec<u128> {
        Dijkstra::run(links, [self.root], |arc| self.unpaid[arc], budget).distances
    }
}

struct Ascent<'a> {
    links: &'a Links,
    dual: Dual,
    /// The root, and the terminals whose moats still grow. A moat that reaches one is finished.
    is_goal: Vec<bool>,
    search: Dijkstra,
    /// The vertices of the moat whose turn it is.
    inside: Vec<usize>,
    is_inside: Vec<bool>,
}

impl Ascent<'_> {
    /// Deepens a moat by a search against the arcs, until its rim has more than `widest` of them.
    /// Returns their number, unless the moat is finished.
    fn take_turn(&mut self, moat: usize, widest: usize, budget: &mut Budget) -> Option<usize> {
        let (links, terminal) = (self.links, self.links.terminals[moat]);
        let (mut depth, mut rim) = (0, 0);
        // What the moat held is joined to its terminal by paid arcs, and needs no heap.
        let mut paid = vec![terminal];
        self.search.place(terminal, 0);
        loop {
            let v = match paid.pop() {
                Some(v) => v,
                None => {
                    let (v, distance) =
                        self.search.settle(links, budget).expect("the root is ahead");
                    if distance > depth && rim > widest {
                        break;
                    }
                    depth = distance;
                    v
                }
            };
            if v != terminal && self.is_goal[v] {
                self.is_goal[terminal] = false;
                break;
            }
            self.inside.push(v);
            self.is_inside[v] = true;
            budget.spend(4 + 3 * links.leaving(v).len());
            for arc in &links.arcs[links.leaving(v)] {
                if self.is_inside[arc.head] {
                    rim -= 1;
                    continue;
                }
                rim += 1;
                match self.dual.unpaid[arc.twin] {
                    0 if self.search.distances[arc.head] > depth => {
                        self.search.place(arc.head, depth);
                        paid.push(arc.head);
                    }
                    unpaid => self.search.offer(arc.head, depth + u128::from(unpaid), None),
                }
            }
        }
        if depth > 0 {
            self.deepen(moat, depth);
        }
        self.inside.drain(..).for_each(|v| self.is_inside[v] = false);
        self.search.clear(budget);
        self.is_goal[terminal].then_some(rim)
    }

    /// Each vertex inside gets deeper by `depth`, less its distance, and the arcs pay for that.
    fn deepen(&mut self, moat: usize, depth: u128) {
        let (links, distances) = (self.links, &mut self.search.distances);
        for &v in &self.inside {
            for arc in &links.arcs[links.leaving(v)] {
                let descent = distances[arc.head].min(depth).saturating_sub(distances[v]);
                self.dual.unpaid[arc.twin] -= descent as Ticks;
            }
        }
        self.dual.bound += depth;
        // The search is over, so its table can hold the new depths. The old moat lies within the new.
        self.inside.iter().for_each(|&v| distances[v] = depth - distances[v]);
        self.dual.moats[moat].iter().for_each(|&(v, old)| distances[v] += old);
        let depths = self.inside.iter().map(|&v| (v, distances[v]));
        self.dual.moats[moat] = depths.filter(|&(_, depth)| depth > 0).collect();
    }
}
