//! The routing tree: who hangs where, and how many agents use each edge.

use std::sync::Arc;

use shapcast_metric::{Metric, Ticks, Vertex};
use smallvec::SmallVec;

use crate::error::admit;
use crate::{Error, Potential, Share, Term};

/// Paths to the root that form a tree, with agents as counts on the vertices.
///
/// A vertex with no agent at or below it leaves the tree. Agents at the root pay nothing. Questions
/// about a vertex that is not of the metric panic; changes refuse it.
///
/// # Complexity
/// A change takes time in proportion to the depth. A move that leaves no vertex unused takes only
/// as long as the way between the old parent and the new.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::Tree;
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let mut tree = Tree::new(Arc::new(metric), r)?;
/// tree.attach(a, r, 1)?;
/// tree.attach(b, a, 1)?;
/// assert_eq!(tree.cost(), 11);
/// assert_eq!(tree.share(b).exact(), 6.into()); // 1 + 10/2
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tree {
    metric: Arc<dyn Metric>,
    root: Vertex,
    /// What a walk to the root reads, kept apart from the rest so that such walks stay in cache.
    nodes: Vec<Node>,
    families: Vec<Family>,
    vertices: Vec<Vertex>,
    cost: u128,
}

/// The root is its own parent, and its load is every agent. Outside the tree the load is 0.
#[derive(Clone, Copy, Debug)]
struct Node {
    parent: Vertex,
    /// The vertices at and below this one.
    size: u32,
    length: Ticks,
    load: u64,
}

#[derive(Clone, Debug, Default)]
struct Family {
    agents: u64,
    children: SmallVec<[Vertex; 4]>,
    /// Places in the parent's `children` and in `Tree::vertices`.
    child_slot: u32,
    slot: u32,
}

/// The edge from a vertex to its parent.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::Tree;
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let mut tree = Tree::new(Arc::new(metric), r)?;
/// tree.attach(a, r, 1)?;
/// tree.attach(b, a, 3)?;
/// let edge = tree.edge(a).expect("in the tree");
/// assert_eq!((edge.parent(), edge.length(), edge.load()), (r, 10, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    child: Vertex,
    parent: Vertex,
    length: Ticks,
    load: u64,
}

impl Edge {
    /// The end away from the root.
    #[inline]
    pub fn child(self) -> Vertex {
        self.child
    }

    /// The end toward the root.
    #[inline]
    pub fn parent(self) -> Vertex {
        self.parent
    }

    /// The length `c`.
    #[inline]
    pub fn length(self) -> Ticks {
        self.length
    }

    /// The number `N` of agents that use it.
    #[inline]
    pub fn load(self) -> u64 {
        self.load
    }

    /// What each of its users pays: `c/N`.
    #[inline]
    pub fn share(self) -> Term {
        Term::new(self.length, self.load)
    }

    /// What one more user would pay: `c/(N+1)`.
    #[inline]
    pub fn price(self) -> Term {
        Term::new(self.length, self.load + 1)
    }
}

impl Tree {
    /// The root alone, with no agent.
    pub fn new(metric: Arc<dyn Metric>, root: Vertex) -> Result<Self, Error> {
        let count = metric.vertex_count();
        if root.index() >= count {
            return Err(Error::NoSuchVertex(root));
        }
        let mut nodes = vec![Node { parent: root, size: 0, length: 0, load: 0 }; count];
        nodes[root.index()].size = 1;
        let families = std::iter::repeat_with(Family::default).take(count).collect();
        let mut vertices = Vec::with_capacity(count);
        vertices.push(root);
        Ok(Self { metric, root, nodes, families, vertices, cost: 0 })
    }

    /// The metric that gives edges their lengths.
    pub fn metric(&self) -> &Arc<dyn Metric> {
        &self.metric
    }

    /// The root.
    #[inline]
    pub fn root(&self) -> Vertex {
        self.root
    }

    /// The vertices in the tree, the root among them, in an order that only their history decides.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Whether `v` is in the tree.
    #[inline]
    pub fn contains(&self, v: Vertex) -> bool {
        v == self.root || self.nodes.get(v.index()).is_some_and(|node| node.load > 0)
    }

    /// The edge from `v` to its parent. The root and vertices outside the tree have none.
    #[inline]
    pub fn edge(&self, v: Vertex) -> Option<Edge> {
        let Node { parent, length, load, .. } = self.nodes[v.index()];
        (v != self.root && load > 0).then_some(Edge { child: v, parent, length, load })
    }

    /// Every edge, in the order of [`Tree::vertices`].
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.vertices.iter().filter_map(|&v| self.edge(v))
    }

    /// The edges from `v` up to the root.
    #[inline]
    pub fn path(&self, v: Vertex) -> impl Iterator<Item = Edge> + Clone + '_ {
        self.path_to(v, self.root)
    }

    /// The edges from `v` up to `ancestor`, or up to the root if that is not above `v`.
    #[inline]
    pub fn path_to(&self, v: Vertex, ancestor: Vertex) -> impl Iterator<Item = Edge> + Clone + '_ {
        let mut at = v;
        std::iter::from_fn(move || {
            let edge = self.edge(at).filter(|_| at != ancestor)?;
            at = edge.parent;
            Some(edge)
        })
    }

    /// The vertices that hang from `v`, in an order that only their history decides.
    #[inline]
    pub fn children(&self, v: Vertex) -> &[Vertex] {
        &self.families[v.index()].children
    }

    /// `v` and every vertex below it, each before its children.
    pub fn subtree(&self, v: Vertex) -> impl Iterator<Item = Vertex> + '_ {
        std::iter::successors(Some(v), move |&at| self.next_below(v, at))
    }

    /// How many vertices are at or below `v`; zero outside the tree.
    #[inline]
    pub fn subtree_size(&self, v: Vertex) -> usize {
        self.nodes[v.index()].size as usize
    }

    /// The place of a vertex of the tree in [`Tree::vertices`].
    #[inline]
    pub(crate) fn slot(&self, v: Vertex) -> usize {
        self.families[v.index()].slot as usize
    }

    /// The vertex after `at` in a walk of the subtree of `top`, which needs no stack.
    fn next_below(&self, top: Vertex, at: Vertex) -> Option<Vertex> {
        let sibling = |edge: Edge| {
            let slot = self.families[edge.child.index()].child_slot as usize;
            self.children(edge.parent).get(slot + 1)
        };
        self.children(at).first().or_else(|| self.path_to(at, top).find_map(sibling)).copied()
    }

    /// The agents on `v` itself.
    pub fn agents(&self, v: Vertex) -> u64 {
        self.families[v.index()].agents
    }

    /// All the agents, those at the root too.
    pub fn total_agents(&self) -> u64 {
        self.nodes[self.root.index()].load
    }

    /// Whether `v` has no child and its edge carries one agent. The root is never a leaf.
    #[inline]
    pub fn is_leaf(&self, v: Vertex) -> bool {
        v != self.root && self.nodes[v.index()].load == 1 && self.children(v).is_empty()
    }

    /// The total length of the edges, in ticks.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// What an agent at `v` pays; zero outside the tree.
    pub fn share(&self, v: Vertex) -> Share {
        self.path(v).map(Edge::share).collect()
    }

    /// Rosenthal's potential.
    pub fn potential(&self) -> Potential {
        Potential::of_edges(self.edges().map(|edge| (edge.length, edge.load)))
    }

    /// The lowest common ancestor, or `None` unless both vertices are in the tree.
    #[inline]
    pub fn common_ancestor(&self, mut u: Vertex, mut v: Vertex) -> Option<Vertex> {
        if !self.contains(u) || !self.contains(v) {
            return None;
        }
        while u != v {
            let (a, b) = (&self.nodes[u.index()], &self.nodes[v.index()]);
            // An ancestor has a larger subtree than any vertex below it.
            u = if a.size <= b.size { a.parent } else { u };
            v = if b.size <= a.size { b.parent } else { v };
        }
        Some(u)
    }

    /// Hangs `v`, which is outside the tree, from `parent`, with this many agents on it.
    pub fn attach(&mut self, v: Vertex, parent: Vertex, agents: u64) -> Result<(), Error> {
        self.require(parent)?;
        match self.require(v) {
            Ok(()) => return Err(Error::InTree(v)),
            Err(Error::NotInTree(_)) => admit(self.total_agents(), agents)?,
            Err(error) => return Err(error),
        };
        self.families[v.index()].slot = self.vertices.len() as u32;
        self.vertices.push(v);
        self.link(v, parent);
        self.add(v, agents, 1);
        Ok(())
    }

    /// More agents arrive at `v`, which is in the tree, and take its path.
    pub fn join(&mut self, v: Vertex, agents: u64) -> Result<(), Error> {
        self.require(v)?;
        admit(self.total_agents(), agents)?;
        self.add(v, agents, 0);
        Ok(())
    }

    /// Agents leave `v`, and the vertices that no longer serve anyone leave the tree.
    pub fn leave(&mut self, v: Vertex, agents: u64) -> Result<(), Error> {
        self.require(v)?;
        let left = self.agents(v).checked_sub(agents).ok_or(Error::TooFewAgents(v))?;
        self.families[v.index()].agents = left;
        self.change_path(v, |node| node.load -= agents);
        self.prune(v);
        Ok(())
    }

    /// The tree-follow move (Definition 4): `u` hangs from `v`, and its subtree follows. This does not
    /// ask whether the move improves; [`Tree::improves`] does.
    pub fn follow(&mut self, u: Vertex, v: Vertex) -> Result<(), Error> {
        self.require(u)?;
        self.require(v)?;
        let top = self.common_ancestor(u, v).filter(|&top| top != u).ok_or(Error::Cycle(u, v))?;
        let Node { parent, load: movers, size, .. } = self.nodes[u.index()];
        self.unlink(u);
        self.link(u, v);
        self.change_below(v, top, |node| {
            node.load += movers;
            node.size += size;
        });
        self.change_below(parent, top, |node| {
            node.load -= movers;
            node.size -= size;
        });
        self.prune(parent);
        Ok(())
    }

    fn require(&self, v: Vertex) -> Result<(), Error> {
        match self.contains(v) {
            true => Ok(()),
            false if v.index() < self.nodes.len() => Err(Error::NotInTree(v)),
            false => Err(Error::NoSuchVertex(v)),
        }
    }

    fn add(&mut self, v: Vertex, agents: u64, vertices: u32) {
        self.families[v.index()].agents += agents;
        self.change_path(v, |node| {
            node.load += agents;
            node.size += vertices;
        });
    }

    /// Changes the nodes from `v` up to the root, and the root's.
    fn change_path(&mut self, v: Vertex, change: impl Fn(&mut Node)) {
        self.change_below(v, self.root, &change);
        change(&mut self.nodes[self.root.index()]);
    }

    /// Changes the nodes from `at` up to, and not including, `top`.
    fn change_below(&mut self, mut at: Vertex, top: Vertex, change: impl Fn(&mut Node)) {
        while at != top {
            let node = &mut self.nodes[at.index()];
            change(node);
            at = node.parent;
        }
    }

    fn link(&mut self, v: Vertex, parent: Vertex) {
        let length = self.metric.distance(v, parent);
        let node = &mut self.nodes[v.index()];
        (node.parent, node.length) = (parent, length);
        self.families[v.index()].child_slot = self.children(parent).len() as u32;
        self.families[parent.index()].children.push(v);
        self.cost += u128::from(length);
    }

    fn unlink(&mut self, v: Vertex) {
        let Node { parent, length, .. } = self.nodes[v.index()];
        let slot = self.families[v.index()].child_slot;
        let siblings = &mut self.families[parent.index()].children;
        siblings.swap_remove(slot as usize);
        if let Some(&moved) = siblings.get(slot as usize) {
            self.families[moved.index()].child_slot = slot;
        }
        self.cost -= u128::from(length);
    }

    fn prune(&mut self, mut at: Vertex) {
        let mut pruned = 0;
        while !self.contains(at) {
            pruned += 1;
            self.nodes[at.index()].size = 0;
            self.unlink(at);
            let slot = self.families[at.index()].slot;
            self.vertices.swap_remove(slot as usize);
            if let Some(&moved) = self.vertices.get(slot as usize) {
                self.families[moved.index()].slot = slot;
            }
            at = self.nodes[at.index()].parent;
        }
        if pruned > 0 {
            self.change_path(at, |node| node.size -= pruned);
        }
    }
}
