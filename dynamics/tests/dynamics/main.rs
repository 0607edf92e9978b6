//! Reference traces, the two engines against each other, refusals and schedules.

mod cases;
mod engines;
mod refusals;
mod schedules;
