//! The graph that is being solved, with its vertices numbered closely.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::Error;
use super::bounds::NamedEdge;
use crate::{Ticks, Vertex};

/// One direction of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc {
    pub(super) head: usize,
    /// The arc that runs the other way.
    pub(super) twin: usize,
    pub(super) length: Ticks,
}

/// A connected graph with two or more terminals, and no loop or parallel edge.
#[derive(Clone, Debug)]
pub(super) struct Links {
    /// What the caller calls each vertex.
    pub(super) names: Vec<Vertex>,
    pub(super) terminals: Vec<usize>,
    pub(super) is_terminal: Vec<bool>,
    pub(super) arcs: Vec<Arc>,
    starts: Vec<usize>,
}

impl Links {
    /// The part of a graph that holds the terminals, which must be distinct.
    pub(super) fn new(mut edges: Vec<NamedEdge>, terminals: &[Vertex]) -> Result<Self, Error> {
        edges.iter_mut().for_each(|(u, v, _)| (*u, *v) = ((*u).min(*v), (*u).max(*v)));
        edges.sort_unstable();
        edges.dedup_by_key(|&mut (u, v, _)| (u, v));
        let named = edges.iter().map(|&(_, v, _)| v).chain(terminals.iter().copied());
        let count = named.max().map_or(0, |last| last.index() + 1);
        let mut components = UnionFind::new(count);
        for &(u, v, _) in &edges {
            components.union(u.index(), v.index());
        }
        let home = components.find(terminals[0].index());
        let is_reached = |v: &Vertex| components.find(v.index()) == home;
        if let Some(&stray) = terminals.iter().find(|v| !is_reached(v)) {
            return Err(Error::Apart(terminals[0], stray));
        }
        edges.retain(|(u, v, _)| u != v && is_reached(u));

        let names: Vec<_> = Vertex::all(count).filter(is_reached).collect();
        let mut numbers = vec![0; count];
        names.iter().enumerate().for_each(|(number, v)| numbers[v.index()] = number);
        let number = |v: Vertex| numbers[v.index()];
        let mut starts = vec![0; names.len() + 1];
        for v in edges.iter().flat_map(|&(u, v, _)| [u, v]) {
            starts[number(v) + 1] += 1;
        }
        for v in 0..names.len() {
            starts[v + 1] += starts[v];
        }
        let (mut arcs, mut free) = (vec![Arc::default(); 2 * edges.len()], starts.clone());
        for (u, v, length) in edges {
            let [u, v] = [u, v].map(number);
            arcs[free[u]] = Arc { head: v, twin: free[v], length };
            arcs[free[v]] = Arc { head: u, twin: free[u], length };
            free[u] += 1;
            free[v] += 1;
        }
        let terminals: Vec<_> = terminals.iter().map(|&v| number(v)).collect();
        let mut is_terminal = vec![false; names.len()];
        terminals.iter().for_each(|&v| is_terminal[v] = true);
        Ok(Self { names, terminals, is_terminal, arcs, starts })
    }

    /// The graph of the edges that `keep` accepts, asked of one arc each, if it joins the terminals.
    pub(super) fn restricted(&self, keep: impl Fn(usize) -> bool) -> Option<Self> {
        let kept = self.edges().filter(|&arc| keep(arc)).map(|arc| self.named(arc));
        let terminals: Vec<_> = self.terminals.iter().map(|&v| self.names[v]).collect();
        Self::new(kept.collect(), &terminals).ok()
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// One arc of each edge.
    pub(super) fn edges(&self) -> impl Iterator<Item = usize> {
        (0..self.arcs.len()).filter(|&arc| arc < self.arcs[arc].twin)
    }

    #[inline]
    pub(super) fn leaving(&self, v: usize) -> Range<usize> {
        self.starts[v]..self.starts[v + 1]
    }

    #[inline]
    pub(super) fn tail(&self, arc: usize) -> usize {
        self.arcs[self.arcs[arc].twin].head
    }

    pub(super) fn named(&self, arc: usize) -> NamedEdge {
        let Arc { head, length, .. } = self.arcs[arc];
        (self.names[self.tail(arc)], self.names[head], length)
    }
}
