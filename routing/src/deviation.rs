//! The witness that a state is no equilibrium.

use shapcast_metric::{Rational, Vertex};

/// An agent that can lower its share, and how.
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
/// tree.attach(b, r, 1)?;
///
/// // The agent at `a` pays 10. Through `b` it would pay 1 + 10/2.
/// let deviation = tree.deviation().expect("not an equilibrium");
/// assert_eq!((deviation.path(), deviation.saving()), (&[a, b, r][..], &4.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deviation {
    pub(crate) agent: u64,
    pub(crate) path: Vec<Vertex>,
    pub(crate) saving: Rational,
}

impl Deviation {
    /// The agent's vertex.
    pub fn at(&self) -> Vertex {
        self.path[0]
    }

    /// Which of the agents there it is, counted from 0 in order of arrival.
    pub fn agent(&self) -> u64 {
        self.agent
    }

    /// The better path, from the agent's vertex to the root.
    pub fn path(&self) -> &[Vertex] {
        &self.path
    }

    /// By how many ticks the agent's share would fall.
    pub fn saving(&self) -> &Rational {
        &self.saving
    }
}
