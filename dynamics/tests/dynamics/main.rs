//! Reference traces, the two engines against each other, and refusals.

mod cases;
mod engines;
mod refusals;
