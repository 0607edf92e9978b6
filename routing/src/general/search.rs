//! Exact best responses by shortest paths, without building the complete graph.
//!
//! Floats only order the work. A vertex takes a new label whenever that is exactly better, even after
//! it was expanded, and work is dropped only when floats prove it dearer than a known way to the root.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use shapcast_metric::{Neighbours, Ticks, Vertex};

use super::Usage;
use crate::Term;
use crate::share::{Estimate, compare_exactly};

#[derive(Clone, Debug)]
pub(super) struct Search {
    pub(super) revealed: Neighbours,
    pub(super) seed: Option<u64>,
    labels: Vec<Label>,
    best: Vec<Option<usize>>,
    /// The next vertex on the agent's present path.
    onward: Vec<Option<Vertex>>,
    /// A cost's bits, which sort as non-negative floats do; a label; and what to do there.
    heap: BinaryHeap<Reverse<(u64, usize, Task)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    UsedEdges,
    /// Try the new edges from this length up to twice as long. Longer ones wait their turn.
    NewEdges(Ticks),
}

/// A path from the agent, as its last edge and an earlier label. Label 0 is the empty path.
#[derive(Clone, Copy, Debug)]
struct Label {
    vertex: Vertex,
    before: usize,
    term: Term,
    cost: Estimate,
    /// Edges that nobody else uses, their length, and edges of length zero: the ties, in order.
    ties: (u32, u128, u32),
    is_new: bool,
}

impl Search {
    pub(super) fn new(revealed: Neighbours, count: usize) -> Self {
        let (best, onward) = (vec![None; count], vec![None; count]);
        Self { revealed, seed: None, labels: Vec::new(), best, onward, heap: BinaryHeap::new() }
    }

    /// The best path from `from`, for an agent now on `own`; that is empty for a newcomer.
    pub(super) fn run(&mut self, graph: &Usage, from: Vertex, own: &[Vertex]) -> Vec<Vertex> {
        own.windows(2).for_each(|hop| self.onward[hop[0].index()] = Some(hop[1]));
        let (term, cost) = (Term::new(0, 1), Estimate::default());
        self.offer(
            graph,
            Label { vertex: from, before: 0, term, cost, ties: (0, 0, 0), is_new: false },
        );
        while let Some(Reverse((_, id, task))) = self.heap.pop() {
            let label = self.labels[id];
            if self.best[label.vertex.index()] != Some(id) || label.vertex == graph.root {
                continue;
            }
            match task {
                Task::UsedEdges if !self.is_hopeless(graph, label.cost) => self.expand(graph, id),
                Task::NewEdges(least)
                    if !self.is_hopeless(graph, label.cost.plus(Term::new(least, 1))) =>
                {
                    self.branch(graph, id, least);
                }
                _ => {}
            }
        }
        let last = self.best[graph.root.index()].expect("the graph is complete");
        let mut path: Vec<_> = self.back(last, 0).map(|label| label.vertex).chain([from]).collect();
        path.reverse();
        self.labels.drain(..).for_each(|label| self.best[label.vertex.index()] = None);
        own.iter().for_each(|v| self.onward[v.index()] = None);
        path
    }

    fn is_hopeless(&self, graph: &Usage, cost: Estimate) -> bool {
        let known = self.best[graph.root.index()].map(|id| self.labels[id].cost);
        known.is_some_and(|known| cost.compare(known) == Some(Ordering::Greater))
    }

    fn expand(&mut self, graph: &Usage, id: usize) {
        let Label { vertex: u, cost, is_new, .. } = self.labels[id];
        for link in &graph.links[u.index()] {
            let is_own =
                self.onward[u.index()] == Some(link.to) || self.onward[link.to.index()] == Some(u);
            self.extend(graph, id, link.to, link.length, link.load - u64::from(is_own));
        }
        // Two new edges in a row lose to the one that skips their middle: it is no longer, and fewer.
        if !is_new {
            self.heap.push(Reverse((cost.value.to_bits(), id, Task::NewEdges(0))));
        }
    }

    /// An edge in use is offered here too, at full price, but loses to its own offer from `expand`.
    fn branch(&mut self, graph: &Usage, id: usize, least: Ticks) {
        let Label { vertex, cost, .. } = self.labels[id];
        let (limit, mut next, mut found) = (least.saturating_mul(2).max(1), Ticks::MAX, Vec::new());
        self.revealed.search(vertex, next, |v, length| {
            if length >= limit {
                next = length;
            } else if length >= least && v != vertex {
                found.push((v, length));
            }
            next
        });
        found.into_iter().for_each(|(v, length)| self.extend(graph, id, v, length, 0));
        if next < Ticks::MAX {
            let due = cost.plus(Term::new(next, 1)).value;
            self.heap.push(Reverse((due.to_bits(), id, Task::NewEdges(next))));
        }
    }

    fn extend(&mut self, graph: &Usage, before: usize, vertex: Vertex, length: Ticks, others: u64) {
        let Label { cost, ties: (new, new_length, zero), .. } = self.labels[before];
        let (term, is_new) = (Term::new(length, others + 1), others == 0);
        let counted = if is_new && self.seed.is_none() { length } else { 0 };
        let ties = (
            new + u32::from(is_new),
            new_length + u128::from(counted),
            zero + u32::from(length == 0),
        );
        if !self.is_hopeless(graph, cost.plus(term)) {
            self.offer(graph, Label { vertex, before, term, cost: cost.plus(term), ties, is_new });
        }
    }

    fn offer(&mut self, graph: &Usage, label: Label) {
        let id = self.labels.len();
        self.labels.push(label);
        if self.best[label.vertex.index()]
            .is_none_or(|rival| self.compare(graph, id, rival).is_lt())
        {
            self.best[label.vertex.index()] = Some(id);
            self.heap.push(Reverse((label.cost.value.to_bits(), id, Task::UsedEdges)));
        } else {
            self.labels.pop();
        }
    }

    fn compare(&self, graph: &Usage, a: usize, b: usize) -> Ordering {
        if let Some(order) = self.labels[a].cost.compare(self.labels[b].cost) {
            return order;
        }
        // A label comes after those it extends, so this finds where the two paths part.
        let (mut fork, mut other) = (a, b);
        while fork != other {
            (fork, other) = (fork.min(other), self.labels[fork.max(other)].before);
        }
        let terms = |id| self.back(id, fork).map(|label| label.term);
        let turn = |id| self.back(id, fork).last().map(|label| self.priority(graph, label.vertex));
        compare_exactly(terms(a), terms(b))
            .then(self.labels[a].ties.cmp(&self.labels[b].ties))
            .then_with(|| turn(a).cmp(&turn(b)))
    }

    /// The labels from `id` back to `until`, which is left out.
    fn back(&self, id: usize, until: usize) -> impl Iterator<Item = &Label> + Clone {
        let ids = std::iter::successors(Some(id), |&id| Some(self.labels[id].before));
        ids.take_while(move |&id| id != until).map(|id| &self.labels[id])
    }

    /// The reveal rank, or with a seed its image under SplitMix64's one-to-one mixing.
    fn priority(&self, graph: &Usage, v: Vertex) -> u64 {
        let rank = graph.ranks[v.index()].map_or(0, u64::from);
        self.seed.map_or(rank, |seed| {
            let z = seed.wrapping_add(rank.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            z ^ (z >> 31)
        })
    }
}
