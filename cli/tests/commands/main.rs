//! `run`, `check`, `lowerbound` and `compare`, as scripts see them.

#[path = "../common/mod.rs"]
mod common;
mod playing;
