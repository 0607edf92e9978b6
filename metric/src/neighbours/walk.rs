//! Neighbour search for graphs, by Dijkstra searches that stop early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Graph, Metric, Ticks, Vertex};

#[derive(Clone, Debug)]
pub(super) struct Walk {
    search: Dijkstra,
    /// The reach of each member.
    reaches: Vec<Option<Ticks>>,
    /// At each vertex, at least the most reach that any member has left on getting there. A reverse
    /// search need not pass a vertex where this is no more than the distance it has come.
    cover: Vec<Ticks>,
    /// Work done by reverse searches since `cover` became too generous, if it has.
    waste: Option<usize>,
}

#[derive(Clone, Debug)]
struct Dijkstra {
    graph: Graph,
    distances: Vec<Ticks>,
    touched: Vec<Vertex>,
    heap: BinaryHeap<Reverse<(Ticks, Vertex)>>,
}

impl Dijkstra {
    /// Settles vertices nearest first. `settle` returns the bound on distances reached from each.
    fn run(&mut self, from: Vertex, mut settle: impl FnMut(Vertex, Ticks) -> Ticks) -> usize {
        self.distances[from.index()] = 0;
        self.touched.push(from);
        self.heap.push(Reverse((0, from)));
        while let Some(Reverse((distance, u))) = self.heap.pop() {
            if distance > self.distances[u.index()] {
                continue;
            }
            let bound = settle(u, distance);
            if distance >= bound {
                continue;
            }
            for &(v, length) in self.graph.adjacent(u) {
                let through = distance.saturating_add(length);
                if through < bound.min(self.distances[v.index()]) {
                    self.distances[v.index()] = through;
                    self.touched.push(v);
                    self.heap.push(Reverse((through, v)));
                }
            }
        }
        self.touched.drain(..).map(|v| self.distances[v.index()] = Ticks::MAX).count()
    }
}

impl Walk {
    pub(super) fn new(graph: Graph) -> Self {
        let count = graph.vertex_count();
        let (distances, heap) = (vec![Ticks::MAX; count], BinaryHeap::new());
        let search = Dijkstra { graph, distances, touched: Vec::new(), heap };
        Self { search, reaches: vec![None; count], cover: vec![0; count], waste: None }
    }

    pub(super) fn insert(&mut self, v: Vertex) {
        self.reaches[v.index()].get_or_insert(0);
    }

    pub(super) fn remove(&mut self, v: Vertex) {
        if self.reaches[v.index()].take() > Some(0) {
            self.waste.get_or_insert(0);
        }
    }

    pub(super) fn set_reach(&mut self, v: Vertex, reach: Ticks) {
        if self.reaches[v.index()].replace(reach) > Some(reach) {
            self.waste.get_or_insert(0);
        } else {
            self.spread(v, reach);
        }
    }

    fn spread(&mut self, from: Vertex, reach: Ticks) {
        self.search.run(from, |v, distance| {
            let (cover, left) = (&mut self.cover[v.index()], reach - distance);
            let raised = left > *cover;
            *cover = left.max(*cover);
            if raised { reach } else { 0 }
        });
    }

    pub(super) fn search(
        &mut self,
        from: Vertex,
        mut bound: Ticks,
        mut visit: impl FnMut(Vertex, Ticks) -> Ticks,
    ) {
        self.search.run(from, |v, distance| {
            if distance < bound && self.reaches[v.index()].is_some() {
                bound = bound.min(visit(v, distance));
            }
            bound
        });
    }

    pub(super) fn reaching(
        &mut self,
        to: Vertex,
        spare: Ticks,
        mut visit: impl FnMut(Vertex, Ticks),
    ) {
        let work = self.search.run(to, |v, distance| {
            let needed = distance.saturating_add(spare);
            if Some(needed) < self.reaches[v.index()] {
                visit(v, distance);
            }
            if needed < self.cover[v.index()] { Ticks::MAX } else { 0 }
        });
        self.waste = self.waste.map(|waste| waste + work);
        // Rebuilding once the searches have cost as much keeps it a constant share of the time.
        if self.waste > Some(2 * self.search.graph.size()) {
            self.waste = None;
            self.cover.fill(0);
            let members = self.reaches.iter().zip(Vertex::all(self.reaches.len()));
            let mut members: Vec<_> = members.filter_map(|(&reach, v)| Some((reach?, v))).collect();
            members.sort_unstable();
            members.into_iter().rev().for_each(|(reach, v)| self.spread(v, reach));
        }
    }
}
