//! A tree to begin from, in place of the empty game.

use rustc_hash::{FxBuildHasher, FxHashSet};
use shapcast_metric::Vertex;

use crate::Error;

/// A tree to begin from, reachable or not. The default is the empty game.
///
/// The root is revealed first, then these vertices in order. Under EQ-P the tree settles as epoch 0.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_dynamics::metric::{Graph, Vertex};
/// use shapcast_dynamics::{Game, Options, Start};
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let start = Start::new().hang(a, r, 1).hang(b, r, 1);
/// let mut game = Game::from_start(Arc::new(metric), r, &start, Options::default())?;
/// assert_eq!(game.cost(), 20);
/// while game.step().is_some() {}
/// assert_eq!(game.cost(), 11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Start(Vec<(Vertex, Option<Vertex>, u64)>);

/// A vertex of a start tree, other than the root.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hung {
    pub(crate) vertex: Vertex,
    pub(crate) parent: Vertex,
    pub(crate) agents: u64,
}

impl Start {
    /// The empty game.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reveals `v` and hangs it from `parent`, which may be listed later. It may have no agents of its
    /// own if there are some below it.
    #[must_use]
    pub fn hang(mut self, v: Vertex, parent: Vertex, agents: u64) -> Self {
        self.0.push((v, Some(parent), agents));
        self
    }

    /// Reveals `v` outside the tree, as if its agents had come and gone.
    #[must_use]
    pub fn reveal(mut self, v: Vertex) -> Self {
        self.0.push((v, None, 0));
        self
    }

    /// Each vertex in reveal order, with its parent if it is in the tree, and its agents.
    pub fn vertices(&self) -> &[(Vertex, Option<Vertex>, u64)] {
        &self.0
    }

    /// The vertices of the tree, each after its parent. Refuses what is no routing tree.
    pub(crate) fn top_down(&self, root: Vertex, count: usize) -> Result<Vec<Hung>, Error> {
        let entries = self.vertices();
        if entries.is_empty() {
            return Ok(Vec::new());
        }
        let refuse = |i: usize, v, cause| Err(Error::about(format!("start[{i}]"), v, cause));
        let mut listed = FxHashSet::with_capacity_and_hasher(entries.len(), FxBuildHasher);
        for (i, &(v, ..)) in entries.iter().enumerate() {
            if v.index() >= count {
                return refuse(i, v, "is not of the metric");
            }
            if v == root || !listed.insert(v) {
                return refuse(i, v, "is the root or is listed twice; list each other vertex once");
            }
        }
        // Each vertex in the tree as its parent and its place in the list, so that siblings stand together.
        let hung = entries.iter().enumerate().filter_map(|(i, &(_, parent, _))| Some((parent?, i)));
        let mut by_parent: Vec<_> = hung.collect();
        by_parent.sort_unstable();
        let children = |v: Vertex| {
            let from = by_parent.partition_point(|&(parent, _)| parent < v);
            by_parent[from..].iter().take_while(move |&&(parent, _)| parent == v).map(|&(_, i)| i)
        };
        let (mut order, mut open) = (Vec::with_capacity(by_parent.len()), vec![root]);
        let mut is_reached = vec![false; entries.len()];
        while let Some(parent) = open.pop() {
            for i in children(parent) {
                let (vertex, _, agents) = entries[i];
                if agents == 0 && children(vertex).next().is_none() {
                    let cause = "has no agent at or below it; give it one, or no parent";
                    return refuse(i, vertex, cause);
                }
                is_reached[i] = true;
                order.push(Hung { vertex, parent, agents });
                open.push(vertex);
            }
        }
        for (i, &(v, parent, _)) in entries.iter().enumerate() {
            if parent.is_some() && !is_reached[i] {
                return refuse(i, v, "has no path to the root; mend its parent, or theirs");
            }
        }
        Ok(order)
    }
}
