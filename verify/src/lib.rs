#![doc = include_str!("../README.md")]

mod check;
pub mod explore;
pub mod sweep;

pub use check::{
    Check, Checker, Comparison, Finding, Scope, State, Summary, Tally, check_scenario, proven_ratio,
};
pub use shapcast_dynamics as dynamics;
