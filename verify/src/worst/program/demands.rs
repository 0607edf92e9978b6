//! What the lengths must satisfy for the agents to do as a plan says.

use super::edges::Trial;
use super::simplex::Term;
use crate::worst::schedule::Schedule;

/// A row `sum of terms >= least` of the linear program.
pub(super) struct Row<'a> {
    pub(super) terms: &'a [Term],
    pub(super) least: f64,
    /// What an agent would do if the row failed.
    pub(super) temptation: Option<Temptation>,
}

/// A new edge that the agents of a vertex would take in some stage, if it were a little cheaper.
#[derive(Clone, Copy, Debug)]
pub(in crate::worst) struct Temptation {
    pub(in crate::worst) stage: usize,
    pub(in crate::worst) vertex: usize,
    pub(in crate::worst) to: usize,
}

/// How clearly each choice must be the best.
#[derive(Clone, Copy, Debug)]
pub(in crate::worst) struct Margins {
    /// Where a tie would go the other way.
    pub(in crate::worst) strict: f64,
    /// Where an agent only has to stay, as it does in a tie.
    pub(in crate::worst) weak: f64,
}

/// What a plan comes to, step by step.
pub(super) struct Unfolded {
    pub(super) demands: Box<dyn Demands>,
    pub(super) schedule: Schedule,
    /// The variables of the edges in use at the end.
    pub(super) final_edges: Vec<usize>,
}

pub(super) trait Demands {
    /// Gives some of the rows that these lengths meet with less than `spare` to spare, and at least one
    /// if there is any.
    fn unmet(&self, trial: &Trial<'_>, margins: Margins, spare: f64, add: &mut dyn FnMut(Row<'_>));
}
