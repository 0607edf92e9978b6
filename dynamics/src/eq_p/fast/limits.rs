//! For each vertex, a bound on its share that seldom needs changing.
//!
//! Each edge has a *floor* a little under its load. A vertex's *ceiling* is its share were every load at
//! its floor, and its *limit* is a little over that. Only when a load falls through its floor are the
//! ceilings below it renewed, and a crowded edge's load must fall a long way for that.

use shapcast_metric::{Ticks, Vertex};
use shapcast_routing::{Edge, Tree};

use super::slop::SLOP;

/// A new limit, as a multiple of the ceiling.
const HEADROOM: f64 = 1.03;
/// A limit is lowered once it is this multiple of the ceiling.
const STALE: f64 = 1.1;
/// Certificates may rely on a floor this high, so a fall through it wakes all those below.
pub(super) const CROWDED: u64 = 24;

/// No edge with this load has a lower floor.
pub(super) fn lowest_floor(load: u64) -> u64 {
    load - load / 4
}

#[derive(Clone, Debug)]
pub(super) struct Limits {
    entries: Vec<Entry>,
    /// Ceilings worked out since the last arrival are near enough, and are not worked out again.
    arrivals: u32,
    path: Vec<Vertex>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    floor: u64,
    /// The edge's length over its floor.
    term: f64,
    /// At least the float sum of the terms up to the root; raising a floor leaves it too high.
    ceiling: f64,
    /// At least the share. Negative while the vertex waits for a new one.
    limit: f64,
    as_of: u32,
}

impl Limits {
    pub(super) fn new(count: usize) -> Self {
        Self { entries: vec![Entry::default(); count], arrivals: 0, path: Vec::new() }
    }

    /// Follows a change of load, and returns the floor that it fell through, if it did.
    #[inline]
    pub(super) fn track(&mut self, edge: Edge) -> Option<u64> {
        let (load, floor) = (edge.load(), self.entries[edge.child().index()].floor);
        if load < floor || lowest_floor(load) > floor {
            self.set_floor(edge);
        }
        (load < floor).then_some(floor)
    }

    fn set_floor(&mut self, edge: Edge) {
        let entry = &mut self.entries[edge.child().index()];
        entry.floor = edge.load() - edge.load() / 8;
        entry.term = edge.length() as f64 / entry.floor as f64;
    }

    /// Works out the ceilings at and below `top`, and lists the vertices that now need a new limit.
    pub(super) fn renew(
        &mut self,
        tree: &Tree,
        top: Vertex,
        is_new: bool,
        passed: &mut Vec<Vertex>,
    ) {
        if is_new {
            self.arrivals = self.arrivals.wrapping_add(1);
            self.entries[top.index()].limit = -1.0;
            passed.push(top);
        }
        let Some(edge) = tree.edge(top) else { return };
        self.set_floor(edge);
        self.ceiling(tree, edge.parent());
        for edge in tree.subtree(top).filter_map(|v| tree.edge(v)) {
            let above = self.entries[edge.parent().index()].ceiling;
            let entry = &mut self.entries[edge.child().index()];
            (entry.ceiling, entry.as_of) = (above + entry.term, self.arrivals);
            if entry.limit >= 0.0 && entry.ceiling * (1.0 + SLOP) > entry.limit {
                entry.limit = -1.0;
                passed.push(edge.child());
            }
        }
    }

    #[inline]
    fn ceiling(&mut self, tree: &Tree, v: Vertex) -> f64 {
        if self.entries[v.index()].as_of != self.arrivals {
            self.refresh(tree, v);
        }
        self.entries[v.index()].ceiling
    }

    fn refresh(&mut self, tree: &Tree, v: Vertex) {
        let mut top = v;
        for edge in tree
            .path(v)
            .take_while(|edge| self.entries[edge.child().index()].as_of != self.arrivals)
        {
            self.path.push(edge.child());
            top = edge.parent();
        }
        let mut ceiling = self.entries[top.index()].ceiling;
        while let Some(v) = self.path.pop() {
            let entry = &mut self.entries[v.index()];
            ceiling += entry.term;
            (entry.ceiling, entry.as_of) = (ceiling, self.arrivals);
        }
    }

    pub(super) fn is_passed(&self, v: Vertex) -> bool {
        self.entries[v.index()].limit < 0.0
    }

    pub(super) fn limit(&self, v: Vertex) -> f64 {
        self.entries[v.index()].limit
    }

    /// A whole length is under the limit only if it is under this.
    #[inline]
    pub(super) fn reach(&self, v: Vertex) -> Ticks {
        let limit = self.limit(v);
        (limit as Ticks).saturating_add(u64::from(limit > 0.0))
    }

    /// Sets a new limit, and returns the new reach.
    pub(super) fn reset(&mut self, tree: &Tree, v: Vertex) -> Ticks {
        self.entries[v.index()].limit = self.ceiling(tree, v) * HEADROOM;
        self.reach(v)
    }

    /// Lowers a limit that has become too generous. What was proved from the old limit still holds.
    #[inline]
    pub(super) fn tighten(&mut self, tree: &Tree, v: Vertex) -> Option<Ticks> {
        (self.ceiling(tree, v) * STALE < self.limit(v)).then(|| self.reset(tree, v))
    }

    /// A whole number strictly above what a newcomer would pay from `v` to the root.
    pub(super) fn above_price(&mut self, tree: &Tree, v: Vertex) -> Ticks {
        ((self.ceiling(tree, v) * (1.0 + SLOP)) as Ticks).saturating_add(1)
    }
}
