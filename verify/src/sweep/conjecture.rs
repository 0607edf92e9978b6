//! A user's own check.

use shapcast_dynamics::Record;
use shapcast_metric::Rational;

use crate::{Comparison, State};

/// A statement of your own about EQ-P. A closure `FnMut(&Record, &State) -> Verdict` is one.
///
/// Each run gets a fresh clone, so it may remember what it saw earlier in that run.
pub trait Conjecture {
    /// Judges a record, given the checker's tree just after it.
    fn judge(&mut self, record: &Record, state: &State<'_>) -> Verdict;
}

impl<F: FnMut(&Record, &State<'_>) -> Verdict> Conjecture for F {
    fn judge(&mut self, record: &Record, state: &State<'_>) -> Verdict {
        self(record, state)
    }
}

/// What a [`Conjecture`] says of one record.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(super) is_applied: bool,
    pub(super) tightness: Option<f64>,
    pub(super) fault: Option<(String, Vec<Comparison>)>,
}

impl Verdict {
    /// The premise is not met, so nothing is counted.
    pub fn not_applied() -> Self {
        Self { is_applied: false, ..Self::holds() }
    }

    /// The statement holds.
    pub fn holds() -> Self {
        Self { is_applied: true, tightness: None, fault: None }
    }

    /// The statement fails, with the relations that should have held.
    pub fn fails(message: impl Into<String>, compared: Vec<Comparison>) -> Self {
        Self { fault: Some((message.into(), compared)), ..Self::holds() }
    }

    /// The statement is `small <= large`, decided exactly; `what` names the two sides. The sweep
    /// reports the case where `small / large` is greatest, and steers some runs toward it.
    pub fn at_most(what: &str, small: Rational, large: Rational) -> Self {
        let tightness = (large > Rational::ZERO).then(|| (&small / &large).to_f64());
        let fault = (small > large).then(|| {
            ("the bound is exceeded".to_owned(), vec![Comparison::new(what, small, "<=", large)])
        });
        Self { is_applied: true, tightness, fault }
    }
}
