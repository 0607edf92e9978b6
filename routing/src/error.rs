//! Why a change to a routing was refused.

use shapcast_metric::Vertex;

/// The most agents that a game may hold at once: 10^18, so that loads add up without overflow.
pub const MAX_AGENTS: u64 = 1_000_000_000_000_000_000;

/// Why a change was refused. A refused change leaves the routing as it was.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_routing::metric::{Graph, Vertex};
/// use shapcast_routing::{Error, Tree};
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let mut tree = Tree::new(Arc::new(metric), r)?;
/// assert_eq!(tree.attach(a, b, 1), Err(Error::NotInTree(b)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The vertex is not of the metric.
    #[error("vertex {0:?} is not of the metric")]
    NoSuchVertex(Vertex),
    /// The vertex must be in the tree.
    #[error("vertex {0:?} is not in the tree")]
    NotInTree(Vertex),
    /// The vertex must be outside the tree.
    #[error("vertex {0:?} is in the tree already")]
    InTree(Vertex),
    /// The first vertex cannot hang from the second, which is itself or below it.
    #[error("vertex {0:?} cannot hang from {1:?}, which is at or below it")]
    Cycle(Vertex, Vertex),
    /// The agents named are not all at the vertex.
    #[error("there are not so many agents at vertex {0:?}")]
    TooFewAgents(Vertex),
    /// A group has no agent.
    #[error("a group needs at least one agent")]
    NoAgents,
    /// The game would hold more than [`MAX_AGENTS`].
    #[error("a game holds at most 10^18 agents")]
    TooManyAgents,
    /// The path is not one that an agent can take.
    #[error("a path must lead from its agent to the root over revealed vertices, and repeat none")]
    BadPath,
    /// On a graph's links, a path jumps between two vertices that no link joins.
    #[error("no link joins vertex {0:?} to {1:?}")]
    NoLink(Vertex, Vertex),
}

/// The number of agents after more arrive.
pub(crate) fn admit(present: u64, arriving: u64) -> Result<u64, Error> {
    match present.checked_add(arriving) {
        _ if arriving == 0 => Err(Error::NoAgents),
        Some(total) if total <= MAX_AGENTS => Ok(total),
        _ => Err(Error::TooManyAgents),
    }
}
