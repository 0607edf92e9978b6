//! Exact best responses by shortest paths, on a graph's links or on a complete graph that is never built.
//!
//! Floats only order the work. A vertex takes a new label whenever that is exactly better, even after
//! it was expanded, and work is dropped only when floats prove it dearer than a known way to the root.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use shapcast_metric::{Ticks, Vertex};

use super::edges::EdgeLoads;
use super::floors::Floors;
use super::labels::{LabelId, Labels, VertexOrder};
use super::nearby::Nearby;

/// What one search is asked.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) edges: &'a EdgeLoads,
    pub(super) order: &'a VertexOrder,
    pub(super) root: Vertex,
    pub(super) from: Vertex,
    /// The agent's present path; empty for a newcomer.
    pub(super) own: &'a [Vertex],
}

#[derive(Clone, Debug)]
pub(super) struct Search {
    /// The edges that are not listed, if the graph is complete.
    nearby: Option<Nearby>,
    /// Built only if it is not.
    floors: Floors,
    frontier: Frontier,
    /// The next vertex on the agent's present path.
    onward: Vec<Option<Vertex>>,
}

/// The paths that one search has found, and the work that it has left.
#[derive(Clone, Debug)]
struct Frontier {
    labels: Labels,
    /// Each task with its label, in the order in which they were set.
    tasks: Vec<(LabelId, Task)>,
    /// Above, the bits of a task's cost, which sort as non-negative floats do; below, its number.
    heap: BinaryHeap<Reverse<u128>>,
    /// A float sum above this is exactly dearer than a known way to the root.
    ceiling: f64,
    /// A simple path has fewer terms than there are vertices, `n`. So its float sum, in any order, is
    /// within a factor `(1 ± 2^-53)^(n+2)` of exact. This factor covers two such errors twice over.
    margin: f64,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    ListedEdges,
    /// Try the next new edges of this length or more. Much longer ones wait their turn.
    NewEdges(Ticks),
}

impl Search {
    pub(super) fn new(edges: &EdgeLoads) -> Self {
        let count = edges.vertex_count();
        Self {
            nearby: edges.is_complete().then(|| Nearby::new(edges.metric().clone())),
            floors: Floors::default(),
            frontier: Frontier {
                labels: Labels::new(count),
                tasks: Vec::new(),
                heap: BinaryHeap::new(),
                ceiling: f64::INFINITY,
                margin: 1.0 + 2.0 * (count + 4) as f64 * f64::EPSILON,
            },
            onward: vec![None; count],
        }
    }

    pub(super) fn note_reveal(&mut self, v: Vertex) {
        if let Some(nearby) = &mut self.nearby {
            nearby.reveal(v);
        }
    }

    /// Agents have joined this path.
    pub(super) fn note_rise(&mut self, path: &[Vertex]) {
        self.floors.note_rise(path);
    }

    /// The best path. The order of paths is total, so it does not depend on how the work is pruned.
    pub(super) fn run(&mut self, query: Query<'_>) -> Vec<Vertex> {
        // Floors prune against a known way to the root, which a newcomer lacks.
        let is_guided = !query.own.is_empty() && !query.edges.is_complete();
        if is_guided {
            self.floors.update(query.edges, query.root);
        }
        self.begin(query);
        while let Some((id, task)) = self.frontier.next_task() {
            if !self.frontier.labels.is_best(id) {
                continue;
            }
            match task {
                Task::ListedEdges => self.try_listed_edges(query, id),
                Task::NewEdges(least) => self.try_new_edges(query, id, least),
            }
        }
        if is_guided {
            self.floors.count_labels(self.frontier.labels.len());
        }
        for v in query.own {
            self.onward[v.index()] = None;
        }
        self.frontier.labels.path_to(query.root).expect("the graph is connected")
    }

    fn begin(&mut self, Query { edges, root, from, own, .. }: Query<'_>) {
        let mut share = if own.is_empty() { f64::INFINITY } else { 0.0 };
        for &[u, v] in own.array_windows() {
            self.onward[u.index()] = Some(v);
            share += edges.term(u, v, true).to_f64();
        }
        let frontier = &mut self.frontier;
        frontier.ceiling = share * frontier.margin;
        frontier.heap.clear();
        frontier.tasks.clear();
        let start = frontier.labels.restart(from);
        if from != root {
            frontier.schedule(0.0, start, Task::ListedEdges);
        }
    }

    fn try_listed_edges(&mut self, query: Query<'_>, id: LabelId) {
        let labels = &self.frontier.labels;
        let (u, cost, ends_in_new_edge) =
            (labels.vertex(id), labels.cost(id), labels.ends_in_new_edge(id));
        let has_floors = self.floors.are_true();
        for edge in query.edges.at(u) {
            let is_own = edge.load > 0
                && (self.onward[u.index()] == Some(edge.to)
                    || self.onward[edge.to.index()] == Some(u));
            let others = edge.load - u64::from(is_own);
            let floor = if has_floors { self.floors.at(edge.to) } else { 0.0 };
            if cost + edge.length as f64 / (others + 1) as f64 + floor <= self.frontier.ceiling {
                self.frontier.extend(query, id, edge.to, edge.length, others);
            }
        }
        // In a complete graph two new edges in a row lose to the one that skips their middle: it is no
        // longer, and fewer.
        if let Some(nearby) = &self.nearby
            && !ends_in_new_edge
        {
            let least = nearby.least(u);
            self.frontier.schedule(cost + least as f64, id, Task::NewEdges(least));
        }
    }

    /// An edge in use is offered here too, at full price, but loses to its own offer as a listed edge.
    fn try_new_edges(&mut self, query: Query<'_>, id: LabelId, least: Ticks) {
        let (Some(nearby), frontier) = (&mut self.nearby, &mut self.frontier) else { return };
        let (u, cost) = (frontier.labels.vertex(id), frontier.labels.cost(id));
        // The margin covers the rounding of the difference, and `as` saturates.
        let too_long = ((frontier.ceiling * frontier.margin - cost) as Ticks).saturating_add(1);
        if least >= too_long {
            return;
        }
        let ring = nearby.ring(u, least, too_long);
        for &(length, v) in ring.edges {
            if cost + length as f64 > frontier.ceiling {
                return;
            }
            // The edge after a new one is in use.
            if v == query.root || !query.edges.at(v).is_empty() {
                frontier.extend(query, id, v, length, 0);
            }
        }
        if ring.next < too_long {
            frontier.schedule(cost + ring.next as f64, id, Task::NewEdges(ring.next));
        }
    }
}

impl Frontier {
    /// Offers the path of `before` and then an edge to `to`, which this many other agents use.
    #[inline]
    fn extend(
        &mut self,
        query: Query<'_>,
        before: LabelId,
        to: Vertex,
        length: Ticks,
        others: u64,
    ) {
        if let Some(id) = self.labels.offer(query.order, before, to, length, others) {
            let cost = self.labels.cost(id);
            if to == query.root {
                self.ceiling = self.ceiling.min(cost * self.margin);
            } else {
                self.schedule(cost, id, Task::ListedEdges);
            }
        }
    }

    #[inline]
    fn schedule(&mut self, due: f64, id: LabelId, task: Task) {
        if due <= self.ceiling {
            self.heap.push(Reverse(u128::from(due.to_bits()) << 64 | self.tasks.len() as u128));
            self.tasks.push((id, task));
        }
    }

    /// The cheapest task, unless that too is dearer than a known way to the root.
    #[inline]
    fn next_task(&mut self) -> Option<(LabelId, Task)> {
        let Reverse(key) = self.heap.pop()?;
        let (due, number) = (f64::from_bits((key >> 64) as u64), key as u64 as usize);
        (due <= self.ceiling).then(|| self.tasks[number])
    }
}
