//! The state outside EQ-P, where any agent may have any path.

use std::sync::Arc;

use super::arithmetic::{Estimate, Part};
use super::context::Context;
use super::edge_loads::EdgeLoads;
use super::prices::{Floors, Prices};
use super::revealed::Revealed;
use super::search::{BetterPath, Standing};
use super::tree::{Node, Tree};

/// Agents in a row on one vertex that take one path.
#[derive(Clone, Debug)]
pub(crate) struct Convoy {
    pub(crate) path: Arc<[usize]>,
    pub(crate) agents: u64,
}

/// An agent's path, and a cheaper one that it could take.
#[derive(Clone, Debug)]
pub(crate) struct Deviation {
    pub(crate) path: Arc<[usize]>,
    pub(crate) cheaper: BetterPath,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Paths {
    /// The agents on each vertex, in order of arrival.
    queues: Vec<Vec<Convoy>>,
    pub(crate) edges: EdgeLoads,
    /// During a search, the next vertex on the agent's present path.
    onward: Vec<Option<usize>>,
}

impl Paths {
    pub(crate) fn agents(&self, x: usize) -> u64 {
        self.queues.get(x).into_iter().flatten().map(|convoy| convoy.agents).sum()
    }

    /// Adds agents at the end of their vertex's queue.
    pub(crate) fn arrive(&mut self, convoy: Convoy, revealed: &Revealed) {
        self.edges.shift(revealed, &convoy.path, |load| load + convoy.agents);
        self.queues.resize(revealed.len(), Vec::new());
        let queue = &mut self.queues[convoy.path[0]];
        match queue.last_mut() {
            Some(last) if last.path == convoy.path => last.agents += convoy.agents,
            _ => queue.push(convoy),
        }
    }

    /// The agents on `x` whose numbers are from `first` to before `end`.
    pub(crate) fn convoys(&self, x: usize, first: u64, end: u64) -> Vec<Convoy> {
        let (mut found, mut start) = (Vec::new(), 0);
        for Convoy { path, agents } in &self.queues[x] {
            let overlap = (start + agents).min(end).saturating_sub(start.max(first));
            if overlap > 0 {
                found.push(Convoy { path: path.clone(), agents: overlap });
            }
            start += agents;
        }
        found
    }

    /// Takes those agents away or, given a path, moves them to it.
    pub(crate) fn replace(
        &mut self,
        x: usize,
        (first, end): (u64, u64),
        path: Option<Arc<[usize]>>,
        revealed: &Revealed,
    ) {
        let mut queue = self.convoys(x, 0, first);
        if let Some(path) = path {
            let agents = end - first;
            self.edges.shift(revealed, &path, |load| load + agents);
            queue.push(Convoy { path, agents });
        }
        for old in self.convoys(x, first, end) {
            self.edges.shift(revealed, &old.path, |load| load - old.agents);
        }
        queue.extend(self.convoys(x, end, u64::MAX));
        self.queues[x] = queue;
    }

    /// How `path` stands for an agent that is now on `own`, which is empty for a newcomer.
    pub(crate) fn judge(
        &mut self,
        own: &[usize],
        path: &[usize],
        floors: &Floors,
        context: &mut Context,
    ) -> Standing {
        self.onward.resize(context.revealed.len(), None);
        own.array_windows().for_each(|&[x, y]| self.onward[x] = Some(y));
        let standing =
            context.search.judge_path(path, self.prices(), floors, &mut context.revealed);
        own.iter().for_each(|&x| self.onward[x] = None);
        standing
    }

    fn prices(&self) -> PathPrices<'_> {
        PathPrices { edges: &self.edges, onward: &self.onward }
    }

    /// An agent with a cheaper path, if there is one.
    pub(crate) fn deviation(&mut self, context: &mut Context) -> Option<Deviation> {
        let mut floors = Floors::default();
        if context.revealed.has_table() || context.revealed.is_on_links() {
            self.onward.resize(context.revealed.len(), None);
            floors.learn(&self.prices(), &mut context.revealed);
        }
        let mut paths: Vec<_> =
            self.queues.iter().flatten().map(|convoy| convoy.path.clone()).collect();
        if floors.are_unknown() {
            // A search then covers all that the agent's share could buy, so the quick ones go first.
            paths.sort_by_cached_key(|path| {
                let parts = path.array_windows().filter_map(|&[x, y]| self.edges.used(x, y));
                Estimate::sum(parts).value.to_bits()
            });
        }
        paths.into_iter().find_map(|path| {
            let cheaper = self.judge(&path, &path, &floors, context).cheaper()?;
            Some(Deviation { path, cheaper })
        })
    }

    /// The paths as a tree, if no two of them leave one vertex differently.
    pub(crate) fn tree(&self, revealed: &Revealed) -> Option<Tree> {
        let mut nodes = vec![Node::default(); revealed.len()];
        for Convoy { path, agents } in self.queues.iter().flatten() {
            nodes[path[0]].agents += agents;
            for &[x, y] in path.array_windows() {
                match nodes[x].parent.replace(y as u32) {
                    None => nodes[x].length = self.edges.edge(revealed, x, y).length,
                    Some(parent) if parent as usize == y => {}
                    Some(_) => return None,
                }
            }
        }
        Some(Tree::new(nodes))
    }
}

/// The edges in use, as an agent sees them whose own path is marked in `onward`.
struct PathPrices<'a> {
    edges: &'a EdgeLoads,
    onward: &'a [Option<usize>],
}

impl PathPrices<'_> {
    #[inline]
    fn price(&self, x: usize, y: usize, edge: Part) -> Part {
        let is_own = self.onward[x] == Some(y) || self.onward[y] == Some(x);
        if is_own { edge } else { edge.joined() }
    }
}

impl Prices for PathPrices<'_> {
    #[inline]
    fn least_at(&self, x: usize) -> Estimate {
        Estimate { value: self.edges.cheapest_at(x), terms: 1.0 }
    }

    #[inline]
    fn each_used(&self, x: usize, mut visit: impl FnMut(usize, Part)) {
        self.edges.at(x).iter().for_each(|edge| visit(edge.to, self.price(x, edge.to, edge.part)));
    }

    #[inline]
    fn used(&self, x: usize, y: usize) -> Option<Part> {
        self.edges.used(x, y).map(|edge| self.price(x, y, edge))
    }
}
