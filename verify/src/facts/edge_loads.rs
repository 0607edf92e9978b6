//! The edges in use, whatever paths they come from.

use super::arithmetic::{Estimate, Part};
use super::revealed::{ROOT, Revealed};

#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeLoads {
    /// Each edge, at both its ends.
    ends: Vec<Vec<UsedEdge>>,
    /// What a newcomer would pay for the cheapest of each vertex's edges.
    cheapest: Vec<f64>,
    pub(crate) cost: u128,
}

/// An edge in use, seen from one end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UsedEdge {
    pub(crate) to: usize,
    /// Its length and its load.
    pub(crate) part: Part,
}

impl EdgeLoads {
    #[inline]
    pub(crate) fn at(&self, x: usize) -> &[UsedEdge] {
        self.ends.get(x).map_or(&[], Vec::as_slice)
    }

    /// No more than any agent pays for an edge in use at `x`, not the root.
    /// It is infinite if there is none.
    #[inline]
    pub(crate) fn cheapest_at(&self, x: usize) -> f64 {
        self.cheapest.get(x).copied().unwrap_or(f64::INFINITY)
    }

    /// The length and load of an edge in use.
    #[inline]
    pub(crate) fn used(&self, x: usize, y: usize) -> Option<Part> {
        let (from, to) = if self.at(x).len() <= self.at(y).len() { (x, y) } else { (y, x) };
        self.at(from).iter().find(|edge| edge.to == to).map(|edge| edge.part)
    }

    /// The length and load of any edge.
    pub(crate) fn edge(&self, revealed: &Revealed, x: usize, y: usize) -> Part {
        self.used(x, y).unwrap_or_else(|| Part { length: revealed.length(x, y), agents: 0 })
    }

    /// Each edge once, with its earlier end.
    pub(crate) fn all(&self) -> impl Iterator<Item = (usize, UsedEdge)> + '_ {
        let ends = self.ends.iter().enumerate();
        ends.flat_map(|(x, edges)| edges.iter().map(move |&edge| (x, edge)))
            .filter(|&(x, edge)| x < edge.to)
    }

    /// Changes the load of every edge of a path.
    pub(crate) fn shift(
        &mut self,
        revealed: &Revealed,
        path: &[usize],
        change: impl Fn(u64) -> u64,
    ) {
        self.ends.resize(revealed.len(), Vec::new());
        for &[x, y] in path.array_windows() {
            let old = self.edge(revealed, x, y);
            let part = Part { agents: change(old.agents), ..old };
            for (from, to) in [(x, y), (y, x)] {
                let edges = &mut self.ends[from];
                match edges.iter().position(|edge| edge.to == to) {
                    Some(slot) if part.agents == 0 => _ = edges.remove(slot),
                    Some(slot) => edges[slot].part = part,
                    None => edges.push(UsedEdge { to, part }),
                }
            }
            if old.agents == 0 {
                self.cost += u128::from(part.length);
            } else if part.agents == 0 {
                self.cost -= u128::from(part.length);
            }
        }
        self.cheapest.resize(revealed.len(), f64::INFINITY);
        // No path leaves the root, which has the most edges.
        for &x in path.iter().filter(|&&x| x != ROOT) {
            let prices = self.ends[x].iter().map(|edge| Estimate::of(edge.part.joined()).value);
            self.cheapest[x] = prices.fold(f64::INFINITY, f64::min);
        }
    }
}
