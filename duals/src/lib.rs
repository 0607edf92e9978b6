#![doc = include_str!("../README.md")]

mod dual;
mod duals;
mod level;
mod pass;

pub use dual::Dual;
pub use duals::Duals;
pub use level::{Cut, Level};
pub use shapcast_metric as metric;
