//! A tree to begin from, in place of the empty game.

use std::collections::BTreeMap;

use shapcast_metric::Vertex;

use crate::Error;

/// A tree to begin from, reachable or not. The default is the empty game.
///
/// The root is revealed first, then these vertices in order. Under EQ-P the tree settles as epoch 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Start(Vec<(Vertex, Option<Vertex>, u64)>);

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

    /// The tree's `(vertex, parent, agents)`, each after its parent. Refuses what is no routing tree.
    pub(crate) fn top_down(
        &self,
        root: Vertex,
        count: usize,
    ) -> Result<Vec<(Vertex, Vertex, u64)>, Error> {
        let refuse = |i: usize, cause| Err(Error::about(format!("start[{i}]"), self.0[i].0, cause));
        let mut children = BTreeMap::from([(root, Vec::new())]);
        for (i, &(v, ..)) in self.0.iter().enumerate() {
            if v.index() >= count {
                return refuse(i, "is not of the metric");
            }
            if children.insert(v, Vec::new()).is_some() {
                return refuse(i, "is the root or is listed twice; list each other vertex once");
            }
        }
        for (i, &(_, parent, _)) in self.0.iter().enumerate() {
            parent
                .and_then(|parent| children.get_mut(&parent))
                .into_iter()
                .for_each(|list| list.push(i));
        }
        let (mut order, mut open) = (Vec::new(), vec![root]);
        let mut is_reached = vec![false; self.0.len()];
        while let Some(parent) = open.pop() {
            for &i in &children[&parent] {
                let (v, _, agents) = self.0[i];
                if agents == 0 && children[&v].is_empty() {
                    return refuse(i, "has no agent at or below it; give it one, or no parent");
                }
                is_reached[i] = true;
                order.push((v, parent, agents));
                open.push(v);
            }
        }
        match (0..self.0.len()).find(|&i| self.0[i].1.is_some() && !is_reached[i]) {
            Some(i) => refuse(i, "has no path to the root; mend its parent, or theirs"),
            None => Ok(order),
        }
    }
}
