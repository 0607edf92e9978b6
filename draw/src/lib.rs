#![doc = include_str!("../README.md")]

mod appearances;
mod canvas;
mod drawing;
mod error;
mod key;
mod layout;
#[cfg(test)]
mod manual;
mod page;
mod plane;
mod plot;
mod replay;
mod svg;
mod symbol;
mod text;
mod tikz;
mod trace;

pub use drawing::{Drawing, View};
pub use error::Error;
pub use page::{Page, PageOptions};
pub use plot::Plot;
pub use shapcast_dynamics as dynamics;
pub use shapcast_verify as verify;
pub use trace::Trace;
