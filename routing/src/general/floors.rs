//! Lower bounds on the way to the root, which keep a search on a graph's links near the agent's path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use shapcast_metric::Vertex;

use super::edges::{EdgeLoads, HalfEdge};

/// Floors are built, and built anew, when searches have made this many labels for each vertex.
/// Building then takes a small share of the time.
const LABELS_PER_BUILD: usize = 16;
/// A load is rounded up to this many leading bits, so that most arrivals lower no floor on a busy link.
const LOAD_BITS: u32 = 2;

/// For each vertex, a float sum that is no more than that of the terms on any path from there to the
/// root, for any agent: nobody pays less for a link than a newcomer would, and rounding is monotone.
///
/// A rise in load lowers floors before the next search. A fall leaves them true, but lower than need be.
#[derive(Clone, Debug, Default)]
pub(super) struct Floors {
    /// Empty until they are first built.
    values: Vec<f64>,
    /// The ends of links whose load has risen since the floors were last true.
    risen: Vec<Vertex>,
    /// Whether a load has fallen since they were built.
    has_fallen: bool,
    labels_since_build: usize,
    /// A floor's bits, which sort as non-negative floats do, and its vertex.
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
}

impl Floors {
    /// It is zero from a rise in load to the next [`Floors::update`].
    #[inline]
    pub(super) fn at(&self, v: Vertex) -> f64 {
        let are_true = self.risen.is_empty();
        self.values.get(v.index()).copied().filter(|_| are_true).unwrap_or(0.0)
    }

    pub(super) fn count_labels(&mut self, labels: usize) {
        self.labels_since_build = self.labels_since_build.saturating_add(labels);
    }

    /// Agents have joined this path.
    pub(super) fn note_rise(&mut self, path: &[Vertex]) {
        if self.risen.len() + path.len() > self.values.len() {
            // So much has changed unasked that the floors are not worth keeping.
            self.values.clear();
            self.risen.clear();
        } else {
            self.risen.extend(path);
        }
    }

    pub(super) fn note_fall(&mut self) {
        self.has_fallen = true;
    }

    pub(super) fn update(&mut self, edges: &EdgeLoads, root: Vertex) {
        let could_be_higher = self.values.is_empty() || self.has_fallen;
        if could_be_higher && self.labels_since_build > LABELS_PER_BUILD * edges.vertex_count() {
            (self.labels_since_build, self.has_fallen) = (0, false);
            self.values.clear();
            self.values.resize(edges.vertex_count(), f64::INFINITY);
            self.values[root.index()] = 0.0;
            self.risen = vec![root];
        }
        while let Some(v) = self.risen.pop() {
            self.relax(edges, v);
        }
        while let Some(Reverse((bits, v))) = self.heap.pop() {
            if bits == self.values[v.index()].to_bits() {
                self.relax(edges, v);
            }
        }
    }

    fn relax(&mut self, edges: &EdgeLoads, v: Vertex) {
        let floor = self.values[v.index()];
        for edge in edges.at(v) {
            let through = floor + least_price(edge);
            if through < self.values[edge.to.index()] {
                self.values[edge.to.index()] = through;
                self.heap.push(Reverse((through.to_bits(), edge.to)));
            }
        }
    }
}

#[inline]
fn least_price(edge: &HalfEdge) -> f64 {
    let low_bits = edge.load.checked_ilog2().map_or(0, |log| (log + 1).saturating_sub(LOAD_BITS));
    let load = edge.load | ((1 << low_bits) - 1);
    edge.length as f64 / (load + 1) as f64
}
