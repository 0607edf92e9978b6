//! Why a game was refused.

use super::{NormalForm, SmallGame};

/// Why a game was refused. Every refusal comes before any search.
///
/// ```
/// use shapcast_routing::equilibria::{Error, SmallGame};
/// use shapcast_routing::metric::{Geometry, Points, Vertex};
///
/// let line = Points::from_ticks(Geometry::Manhattan, (0..20).map(|x| [x]))?;
/// let game = SmallGame::new(&line, Vertex::new(0), Vertex::all(20).skip(1).map(|v| (v, 1)));
/// assert!(matches!(game, Err(Error::TooLarge { .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A vertex is not of the metric, or the agents are too many to add up.
    #[error(transparent)]
    Routing(#[from] crate::Error),
    /// The game has more than [`SmallGame::max_vertices`] allows for this many agents.
    #[error(
        "the game is too large to search: with {agents} agents away from the root it may have \
         {} vertices, counting the root and those with no agent; use fewer vertices",
        SmallGame::max_vertices(*agents)
    )]
    #[non_exhaustive]
    TooLarge {
        /// The agents away from the root.
        agents: u64,
    },
    /// The normal form has more than [`NormalForm::MAX_PAYOFFS`].
    #[error(
        "the normal form is too large to write: {players} players with {strategies} paths each \
         have over {} payoffs; use fewer agents or vertices",
        NormalForm::MAX_PAYOFFS
    )]
    #[non_exhaustive]
    TooManyPayoffs {
        /// The agents away from the root.
        players: u64,
        /// The simple paths that each can take.
        strategies: u64,
    },
    /// A normal form needs a player.
    #[error("no agent is away from the root, and a normal form needs a player")]
    NoPlayers,
}
