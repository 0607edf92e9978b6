#![doc = include_str!("../README.md")]

mod error;
pub mod instances;
mod zigzag;

pub use error::Error;
pub use petgraph;
pub use shapcast_dynamics as dynamics;
pub use zigzag::LowerBound;
