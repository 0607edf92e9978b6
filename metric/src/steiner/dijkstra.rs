//! The state of a shortest-path search, for callers that choose the arcs and when to stop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::budget::{Budget, HEAP_STEPS};
use super::links::Links;

pub(super) const UNREACHED: u128 = u128::MAX;

/// A vertex fits in this many bits, and a path of 2^32 longest edges in the rest of a heap's key.
const VERTEX_BITS: u32 = 32;

pub(super) struct Dijkstra {
    pub(super) distances: Vec<u128>,
    /// The arc by which each vertex was reached; none for a source.
    pub(super) via: Vec<Option<usize>>,
    touched: Vec<usize>,
    heap: BinaryHeap<Reverse<u128>>,
}

impl Dijkstra {
    pub(super) fn new(links: &Links) -> Self {
        let count = links.vertex_count();
        let (touched, heap) = (Vec::new(), BinaryHeap::new());
        Self { distances: vec![UNREACHED; count], via: vec![None; count], touched, heap }
    }

    /// A whole search from these sources, with a weight for each arc.
    pub(super) fn run(
        links: &Links,
        sources: impl IntoIterator<Item = usize>,
        weight: impl Fn(usize) -> u64,
        budget: &mut Budget,
    ) -> Self {
        let mut search = Self::new(links);
        sources.into_iter().for_each(|source| search.offer(source, 0, None));
        while let Some((v, distance)) = search.settle(links, budget) {
            for arc in links.leaving(v) {
                search.offer(links.arcs[arc].head, distance + u128::from(weight(arc)), Some(arc));
            }
        }
        search
    }

    #[inline]
    pub(super) fn offer(&mut self, v: usize, distance: u128, via: Option<usize>) {
        if distance < self.distances[v] {
            self.place(v, distance);
            self.via[v] = via;
            self.heap.push(Reverse(distance * (1 << VERTEX_BITS) + v as u128));
        }
    }

    /// Sets the distance of a vertex that the caller will handle itself.
    #[inline]
    pub(super) fn place(&mut self, v: usize, distance: u128) {
        if self.distances[v] == UNREACHED {
            self.touched.push(v);
        }
        self.distances[v] = distance;
    }

    /// The nearest vertex that is waiting. Pays for it, and for a look at each of its arcs.
    #[inline]
    pub(super) fn settle(&mut self, links: &Links, budget: &mut Budget) -> Option<(usize, u128)> {
        while let Some(Reverse(key)) = self.heap.pop() {
            let (v, distance) = (key as u32 as usize, key >> VERTEX_BITS);
            budget.spend(HEAP_STEPS);
            if distance == self.distances[v] {
                budget.spend(links.leaving(v).len());
                return Some((v, distance));
            }
        }
        None
    }

    /// The vertices from `v` back to its source.
    pub(super) fn path(&self, links: &Links, v: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(v), |&w| self.via[w].map(|arc| links.tail(arc)))
    }

    pub(super) fn clear(&mut self, budget: &mut Budget) {
        budget.spend(4 * self.touched.len());
        for v in self.touched.drain(..) {
            (self.distances[v], self.via[v]) = (UNREACHED, None);
        }
        self.heap.clear();
    }
}
