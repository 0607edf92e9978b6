#![doc = include_str!("../README.md")]

mod deviation;
pub mod equilibria;
mod error;
mod general;
mod potential;
mod response;
mod share;
mod tree;

pub use deviation::Deviation;
pub use error::{Error, MAX_AGENTS};
pub use general::{Convoy, Routing};
pub use potential::Potential;
pub use shapcast_metric as metric;
pub use share::{Share, Term};
pub use tree::{Edge, Tree};
