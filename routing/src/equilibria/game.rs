//! A game small enough to search, and its optimum.

use std::num::NonZeroUsize;

use shapcast_metric::{Metric, Ticks, Vertex, minimum_spanning_tree};

use super::packed::{Parents, ROOT, SLOTS, Set};
use super::{Equilibria, Error, NormalForm, search};
use crate::error::admit;

/// A broadcast game small enough to search. The [module](super) says what its equilibria are.
///
/// ```
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::equilibria::SmallGame;
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let game = SmallGame::new(&metric, r, [(a, 1), (b, 1)])?;
///
/// // Either agent may hang from the other.
/// assert_eq!(game.equilibria(std::num::NonZeroUsize::MIN, 0).count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SmallGame {
    vertices: Vec<(Vertex, u64)>,
    merged: Vec<(Vertex, Vertex)>,
    lengths: [[Ticks; SLOTS]; SLOTS],
}

/// A tree that joins every agent to the root, with an agent on each of its leaves.
///
/// ```
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::equilibria::SmallGame;
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let optimum = SmallGame::new(&metric, r, [(a, 1), (b, 0)])?.optimum();
/// assert_eq!((optimum.cost(), optimum.parents()), (10, &[(a, r)][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    cost: u128,
    parents: Vec<(Vertex, Vertex)>,
}

impl Outcome {
    /// The total length of the edges, in ticks.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// Each vertex of the tree but the root, with its parent, in the order of [`SmallGame::vertices`].
    pub fn parents(&self) -> &[(Vertex, Vertex)] {
        &self.parents
    }
}

impl SmallGame {
    /// The most vertices that a game may have, for this many agents away from the root: 12 for up to 11
    /// agents, and 10 for more. The root and the vertices with no agent count; vertices at distance zero
    /// count once.
    ///
    /// The limit falls as agents are added because crowds make nearly every tree an equilibrium.
    pub fn max_vertices(agents: u64) -> usize {
        if agents <= 11 { 12 } else { 10 }
    }

    /// The game on the root and these vertices, each with its number of agents, which may be zero. A
    /// vertex listed twice has the sum. Refuses a game above [`SmallGame::max_vertices`].
    ///
    /// # Complexity
    /// `O(k)` distances, for `k` vertices listed.
    pub fn new(
        metric: &dyn Metric,
        root: Vertex,
        agents: impl IntoIterator<Item = (Vertex, u64)>,
    ) -> Result<Self, Error> {
        let listed: Vec<_> = std::iter::once((root, 0)).chain(agents).collect();
        let mut total = 0;
        for &(v, agents) in &listed {
            if v.index() >= metric.vertex_count() {
                return Err(crate::Error::NoSuchVertex(v).into());
            }
            if agents > 0 {
                total = admit(total, agents)?;
            }
        }
        let is_away = |entry: &&(Vertex, u64)| metric.distance(root, entry.0) > 0;
        let away = listed.iter().filter(is_away).map(|entry| entry.1).sum();

        let (mut vertices, mut merged) = (Vec::<(Vertex, u64)>::new(), Vec::new());
        for (v, agents) in listed {
            match vertices.iter().position(|known| metric.distance(known.0, v) == 0) {
                Some(place) => {
                    let (first, present) = &mut vertices[place];
                    *present += agents;
                    merged.extend((*first != v).then_some((v, *first)));
                }
                None if vertices.len() < Self::max_vertices(away) => vertices.push((v, agents)),
                None => return Err(Error::TooLarge { agents: away }),
            }
        }
        merged.sort_unstable();
        merged.dedup();

        let mut lengths = [[0; SLOTS]; SLOTS];
        for (row, from) in lengths.iter_mut().zip(&vertices) {
            for (length, to) in row.iter_mut().zip(&vertices) {
                *length = metric.distance(from.0, to.0);
            }
        }
        Ok(Self { vertices, merged, lengths })
    }

    /// The vertices that are left after merging, each with its agents: the root, then the others as listed.
    pub fn vertices(&self) -> &[(Vertex, u64)] {
        &self.vertices
    }

    /// Each vertex that was merged away, with the earlier one at distance zero that stands for it.
    pub fn merged(&self) -> &[(Vertex, Vertex)] {
        &self.merged
    }

    /// A cheapest tree: the minimum Steiner tree of the root and the vertices with agents.
    ///
    /// # Complexity
    /// `2^e` spanning trees, for `e` vertices with no agent.
    pub fn optimum(&self) -> Outcome {
        let spanning = |set: Set| {
            let members: Vec<_> = set.iter().chain([ROOT]).map(Vertex::new).collect();
            (set, minimum_spanning_tree(&Places(self), &members))
        };
        let (set, tree) = (self.spans().map(spanning))
            .min_by_key(|(set, tree)| (tree.cost(), set.len(), *set))
            .expect("the vertices with agents are one span");
        let (mut parents, mut open) = (Parents::default(), vec![(ROOT, ROOT)]);
        while let Some((v, above)) = open.pop() {
            for &(a, b, _) in tree.edges() {
                for (near, far) in [(a.index(), b.index()), (b.index(), a.index())] {
                    if near == v && far != above {
                        parents = parents.hang(far, v);
                        open.push((far, v));
                    }
                }
            }
        }
        self.outcome(set, parents)
    }

    /// Finds every pure Nash equilibrium, and keeps the `listed` cheapest for [`Equilibria::cheapest`].
    /// The result does not depend on `threads`. Without the default feature `rayon`, one is used.
    ///
    /// By Lemmas 3 and 11 the equilibria are the trees with no improving tree-follow move. Whether `u`
    /// gains by moving to `v` depends only on the subtree of their lowest common ancestor, so the search
    /// builds subtrees from the leaves up, and drops each as soon as it holds such a move.
    ///
    /// # Complexity
    /// About `n·3^n` tests, for `n` vertices, times the number of equilibria that a part of the game has.
    /// Equilibria are counted one by one. The agents on a vertex are only ever a number.
    pub fn equilibria(&self, threads: NonZeroUsize, listed: usize) -> Equilibria {
        search::tally(self, threads, listed).finish(self)
    }

    /// The game as a table of payoffs. Refuses one with no player or above [`NormalForm::MAX_PAYOFFS`].
    pub fn normal_form(&self) -> Result<NormalForm<'_>, Error> {
        NormalForm::new(self)
    }

    /// The distance between the vertices at two places of [`SmallGame::vertices`].
    pub(super) fn length(&self, u: usize, v: usize) -> Ticks {
        self.lengths[u][v]
    }

    pub(super) fn agents(&self, v: usize) -> u64 {
        self.vertices[v].1
    }

    /// Every vertex but the root.
    pub(super) fn others(&self) -> Set {
        Set::of(self.vertices.len(), |_| true)
    }

    /// The vertices with agents, but the root.
    pub(super) fn occupied(&self) -> Set {
        Set::of(self.vertices.len(), |v| self.agents(v) > 0)
    }

    /// The sets that a tree may span: every vertex with agents, and any of the rest.
    pub(super) fn spans(&self) -> impl Iterator<Item = Set> + use<> {
        let occupied = self.occupied();
        self.others().without(occupied).subsets().map(move |empty| empty.with(occupied))
    }

    pub(super) fn cost(&self, set: Set, parents: Parents) -> u128 {
        set.iter().map(|v| u128::from(self.length(v, parents.of(v)))).sum()
    }

    pub(super) fn outcome(&self, set: Set, parents: Parents) -> Outcome {
        let edge = |v: usize| (self.vertices[v].0, self.vertices[parents.of(v)].0);
        Outcome { cost: self.cost(set, parents), parents: set.iter().map(edge).collect() }
    }
}

/// The game's lengths as a metric, with each vertex known by its place.
struct Places<'a>(&'a SmallGame);

impl Metric for Places<'_> {
    fn vertex_count(&self) -> usize {
        self.0.vertices.len()
    }

    fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
        self.0.length(u.index(), v.index())
    }
}
