//! Every pure Nash equilibrium of a small game, exactly, and the export to Gambit.
//!
//! # What is counted
//!
//! The graph is the complete graph on the vertices given, and a strategy is a simple path to the root.
//!
//! - **A vertex with no agent** may lie on any path. The optimum is the minimum Steiner tree: it joins
//!   the agents to the root, through whichever of these vertices help.
//! - **Agents on one vertex** are separate players. By Lemma 3 the paths of an equilibrium form a tree,
//!   so they all take one path, and trees and strategy profiles give the same count.
//! - **Agents at the root** have only the empty path, and change nothing.
//! - **Vertices at distance zero** are merged into the first of them, and the count is that of the merged
//!   game. Equilibria that differ only in their edges of length zero, or in which of the merged vertices
//!   an edge ends at, thus count once. They cost the same, so merging changes no cost and no price.
//!
//! ```
//! use std::num::NonZeroUsize;
//! use shapcast_routing::equilibria::SmallGame;
//! use shapcast_routing::metric::{Graph, Vertex};
//!
//! // Ten agents at `u` pay 8/10 each for the way round through `w`, less than the direct edge alone.
//! let [r, u, w] = [0, 1, 2].map(Vertex::new);
//! let metric = Graph::new(3, [(u, r, 1), (u, w, 4), (w, r, 4)])?;
//! let found = SmallGame::new(&metric, r, [(u, 10), (w, 0)])?.equilibria(NonZeroUsize::MIN, 0);
//! assert_eq!(found.count(), 2);
//! assert_eq!(found.worst().parents(), [(u, w), (w, r)]);
//! assert_eq!(found.price_of_anarchy().to_string(), "8");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod game;
mod normal_form;
mod packed;
mod search;
mod shares;
mod tally;
mod workers;

pub use error::Error;
pub use game::{Outcome, SmallGame};
pub use normal_form::NormalForm;
pub use tally::Equilibria;
