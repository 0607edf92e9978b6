#![doc = include_str!("../README.md")]

mod error;
mod geometry;
mod graph;
#[cfg(feature = "json")]
mod json;
mod limits;
mod matrix;
mod metric;
mod mst;
mod neighbours;
mod network;
mod points;
mod rational;
#[cfg(feature = "read")]
pub mod read;
pub mod steiner;
mod stop;
mod unit;

pub use error::Error;
pub use geometry::Geometry;
pub use graph::Graph;
pub use limits::Limits;
pub use matrix::{Closure, Matrix};
pub use metric::{MAX_DISTANCE, Metric, Structure, Ticks, Vertex, Violation, validate};
pub use mst::{SpanningTree, minimum_spanning_tree};
pub use neighbours::Neighbours;
pub use network::Network;
pub use points::Points;
pub use rational::Rational;
pub use stop::Stop;
pub use unit::Unit;
