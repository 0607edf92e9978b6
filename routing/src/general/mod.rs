//! Routings in which any agent may take any path.

mod convoy;
mod search;

use std::sync::Arc;

pub use convoy::Convoy;
use convoy::Queue;
use search::Search;
use shapcast_metric::{Metric, Neighbours, Ticks, Vertex};

use crate::error::admit;
use crate::{Deviation, Error, Potential, Share, Term};

/// Agents on any simple paths to the root, over the complete graph on the revealed vertices.
///
/// Agents share an edge whichever way they cross it. Those on one vertex stand in order of arrival,
/// numbered from 0, and may take different paths.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_routing::Routing;
/// use shapcast_routing::metric::{Graph, Vertex};
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let mut routing = Routing::new(Arc::new(Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?), r)?;
/// routing.reveal(a)?;
/// routing.arrive(&[a, r], 4)?;
/// routing.reveal(b)?;
/// assert_eq!(routing.best_response(b)?, [b, a, r]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Routing {
    graph: Usage,
    queues: Vec<Queue>,
    revealed: Vec<Vertex>,
    total_agents: u64,
    cost: u128,
    search: Search,
}

/// The graph as a search sees it.
#[derive(Clone, Debug)]
struct Usage {
    metric: Arc<dyn Metric>,
    root: Vertex,
    ranks: Vec<Option<u32>>,
    /// The edges in use, listed at both ends.
    links: Vec<Vec<Link>>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    to: Vertex,
    length: Ticks,
    load: u64,
}

impl Routing {
    /// The root alone, revealed and with no agent.
    pub fn new(metric: Arc<dyn Metric>, root: Vertex) -> Result<Self, Error> {
        let count = metric.vertex_count();
        let mut routing = Self {
            search: Search::new(Neighbours::new(metric.clone()), count),
            graph: Usage { metric, root, ranks: vec![None; count], links: vec![Vec::new(); count] },
            queues: vec![Queue::default(); count],
            revealed: Vec::new(),
            total_agents: 0,
            cost: 0,
        };
        routing.reveal(root)?;
        Ok(routing)
    }

    /// Adds a vertex to the graph, if it is not there.
    pub fn reveal(&mut self, v: Vertex) -> Result<(), Error> {
        let rank = self.graph.ranks.get_mut(v.index()).ok_or(Error::NoSuchVertex(v))?;
        if rank.is_none() {
            *rank = Some(self.revealed.len() as u32);
            self.revealed.push(v);
            self.search.revealed.insert(v);
        }
        Ok(())
    }

    /// The metric that gives edges their lengths.
    pub fn metric(&self) -> &Arc<dyn Metric> {
        &self.graph.metric
    }

    /// The root.
    pub fn root(&self) -> Vertex {
        self.graph.root
    }

    /// The revealed vertices, in order.
    pub fn revealed(&self) -> &[Vertex] {
        &self.revealed
    }

    /// The agents on `v` in order of arrival, with neighbours that share a path taken together.
    pub fn convoys(&self, v: Vertex) -> &[Convoy] {
        self.queues.get(v.index()).map_or(&[], Queue::convoys)
    }

    /// The number of agents on `v`.
    pub fn agents(&self, v: Vertex) -> u64 {
        self.convoys(v).iter().map(Convoy::agents).sum()
    }

    /// All the agents, those at the root too.
    pub fn total_agents(&self) -> u64 {
        self.total_agents
    }

    /// The total length of the edges in use, in ticks.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// Each edge in use once: its ends, the lower first, then its length and its load.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex, Ticks, u64)> + '_ {
        self.revealed.iter().flat_map(|&u| {
            let links = self.graph.links[u.index()].iter().filter(move |link| u < link.to);
            links.map(move |link| (u, link.to, link.length, link.load))
        })
    }

    /// Rosenthal's potential.
    pub fn potential(&self) -> Potential {
        Potential::of_edges(self.edges().map(|(_, _, length, load)| (length, load)))
    }

    /// The next vertex on the way from each vertex that some path passes, in reveal order; `None` if
    /// two paths leave one vertex differently, so that the paths form no tree.
    pub fn parents(&self) -> Option<Vec<(Vertex, Vertex)>> {
        let mut parents = vec![None; self.queues.len()];
        let convoys = self.revealed.iter().flat_map(|&v| self.convoys(v));
        for hop in convoys.flat_map(|convoy| convoy.path().windows(2)) {
            if *parents[hop[0].index()].get_or_insert(hop[1]) != hop[1] {
                return None;
            }
        }
        Some(self.revealed.iter().filter_map(|&v| Some((v, parents[v.index()]?))).collect())
    }

    /// What an agent pays.
    pub fn share(&self, at: Vertex, agent: u64) -> Result<Share, Error> {
        let own = self.path_of(at, agent)?;
        Ok(self.price(&own, &own))
    }

    /// Agents arrive at the first vertex of `path`, and take it.
    pub fn arrive(&mut self, path: &[Vertex], agents: u64) -> Result<(), Error> {
        self.require_path(path)?;
        self.total_agents = admit(self.total_agents, agents)?;
        self.shift(path, |load| load + agents);
        let queue = &mut self.queues[path[0].index()];
        queue.insert(queue.len(), Convoy::new(path, agents));
        Ok(())
    }

    /// Agents `first`, `first + 1` and so on leave `at`. Those behind them move up.
    pub fn depart(&mut self, at: Vertex, first: u64, agents: u64) -> Result<(), Error> {
        let queue = self.queues.get_mut(at.index()).ok_or(Error::NoSuchVertex(at))?;
        for convoy in queue.remove(first, agents).ok_or(Error::TooFewAgents(at))? {
            self.shift(convoy.path(), |load| load - convoy.agents());
        }
        self.total_agents -= agents;
        Ok(())
    }

    /// Agents `first`, `first + 1` and so on, at the first vertex of `path`, change to it. This does
    /// not ask whether they gain.
    pub fn reroute(&mut self, first: u64, agents: u64, path: &[Vertex]) -> Result<(), Error> {
        self.require_path(path)?;
        admit(0, agents)?;
        self.depart(path[0], first, agents)?;
        self.total_agents += agents;
        self.shift(path, |load| load + agents);
        self.queues[path[0].index()].insert(first, Convoy::new(path, agents));
        Ok(())
    }

    /// The best response of a newcomer at the revealed vertex `at`: a path of least share.
    ///
    /// Ties go to the fewest edges that nobody else uses, as in the paper. Any tie left goes to the
    /// least length of such edges, then the fewest edges of length zero, then the path that first
    /// turns to an earlier revealed vertex.
    ///
    /// # Complexity
    /// A Dijkstra search over the vertices that are cheaper to reach than the root.
    pub fn best_response(&mut self, at: Vertex) -> Result<Vec<Vertex>, Error> {
        if !self.is_revealed(at) {
            return Err(Error::NoSuchVertex(at));
        }
        Ok(self.search.run(&self.graph, at, &[]))
    }

    /// The best response of an agent that is present, if it costs strictly less than its path does.
    ///
    /// Once one agent takes it, it is also an improving best response for the rest of its convoy.
    pub fn improvement(&mut self, at: Vertex, agent: u64) -> Result<Option<Deviation>, Error> {
        let own = self.path_of(at, agent)?;
        let path = self.search.run(&self.graph, at, &own);
        if *path == *own {
            return Ok(None);
        }
        let (old, new) = (self.price(&own, &own), self.price(&path, &own));
        Ok((new < old).then(|| Deviation { agent, path, saving: old.exact() - new.exact() }))
    }

    /// The Nash test: the first agent, in reveal order, with a cheaper path; `None` in an equilibrium.
    pub fn deviation(&mut self) -> Option<Deviation> {
        for at in self.revealed.clone() {
            let mut agent = 0;
            for convoy in self.convoys(at).to_vec() {
                if let Ok(Some(deviation)) = self.improvement(at, agent) {
                    return Some(deviation);
                }
                agent += convoy.agents();
            }
        }
        None
    }

    /// From now on, ties that the paper's rule leaves go by an order of the vertices drawn from `seed`.
    pub fn shuffle_ties(&mut self, seed: u64) {
        self.search.seed = Some(seed);
    }

    fn is_revealed(&self, v: Vertex) -> bool {
        self.graph.ranks.get(v.index()).is_some_and(Option::is_some)
    }

    fn path_of(&self, at: Vertex, agent: u64) -> Result<Arc<[Vertex]>, Error> {
        let queue = self.queues.get(at.index()).ok_or(Error::NoSuchVertex(at))?;
        queue.path_of(agent).ok_or(Error::TooFewAgents(at))
    }

    fn require_path(&self, path: &[Vertex]) -> Result<(), Error> {
        let mut sorted = path.to_vec();
        sorted.sort_unstable();
        let is_simple = sorted.windows(2).all(|pair| pair[0] != pair[1]);
        let is_known = path.iter().all(|&v| self.is_revealed(v));
        let is_path = is_simple && is_known && path.last() == Some(&self.graph.root);
        is_path.then_some(()).ok_or(Error::BadPath)
    }

    /// What an agent now on `own` would pay on `path`.
    fn price(&self, path: &[Vertex], own: &[Vertex]) -> Share {
        let ends = |hop: &[Vertex]| (hop[0].min(hop[1]), hop[0].max(hop[1]));
        let mut own: Vec<_> = own.windows(2).map(ends).collect();
        own.sort_unstable();
        let term = |hop: &[Vertex]| {
            let link = self.graph.links[hop[0].index()].iter().find(|link| link.to == hop[1]);
            let joins = u64::from(own.binary_search(&ends(hop)).is_err());
            match link {
                Some(link) => Term::new(link.length, link.load + joins),
                None => Term::new(self.graph.metric.distance(hop[0], hop[1]), 1),
            }
        };
        path.windows(2).map(term).collect()
    }

    fn shift(&mut self, path: &[Vertex], change: impl Fn(u64) -> u64) {
        let Usage { links, metric, .. } = &mut self.graph;
        for hop in path.windows(2) {
            let known = links[hop[0].index()].iter().find(|link| link.to == hop[1]).copied();
            let length = known.map_or_else(|| metric.distance(hop[0], hop[1]), |link| link.length);
            let load = change(known.map_or(0, |link| link.load));
            for (from, to) in [(hop[0], hop[1]), (hop[1], hop[0])] {
                let links = &mut links[from.index()];
                match links.iter().position(|link| link.to == to) {
                    Some(slot) if load == 0 => drop(links.swap_remove(slot)),
                    Some(slot) => links[slot].load = load,
                    None => links.push(Link { to, length, load }),
                }
            }
            self.cost += u128::from(if known.is_none() { length } else { 0 });
            self.cost -= u128::from(if load == 0 { length } else { 0 });
        }
    }
}
