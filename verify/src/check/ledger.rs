//! The count of every check, and its findings.

use super::{Check, Comparison, Finding};

/// A broken state tends to stay broken, so only this many findings of each check are kept.
const KEPT: u64 = 10;

/// How one check fared.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    applied: u64,
    failed: u64,
    tightest: Option<(f64, u64)>,
}

impl Tally {
    /// How often its premise was met.
    pub fn applied(&self) -> u64 {
        self.applied
    }

    /// How often it failed.
    pub fn failed(&self) -> u64 {
        self.failed
    }

    /// For an inequality, how near it came to failing, and at which line: the largest value of the side
    /// that should be smaller over the other. It is a float, to rank cases, and decides nothing.
    pub(crate) fn tightest(&self) -> Option<(f64, u64)> {
        self.tightest
    }
}

/// A finding, before it is given its check and its place.
#[derive(Clone, Debug)]
pub(super) struct Fault(pub(super) String, pub(super) Vec<Comparison>);

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self(message, Vec::new())
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

/// A record could not be applied, so nothing after it can be judged.
#[derive(Debug)]
pub(super) struct Halt;

#[derive(Clone, Debug, Default)]
pub(super) struct Ledger {
    pub(super) line: u64,
    pub(super) epoch: u64,
    pub(super) tallies: [Tally; Check::ALL.len()],
    pub(super) findings: Vec<Finding>,
}

impl Ledger {
    /// Counts one application of a check.
    #[inline]
    pub(super) fn test<F: Into<Fault>>(
        &mut self,
        check: Check,
        holds: bool,
        fault: impl FnOnce() -> F,
    ) {
        self.report(check, (!holds).then(|| fault().into()));
    }

    #[inline]
    pub(super) fn report(&mut self, check: Check, fault: Option<Fault>) {
        let tally = &mut self.tallies[check as usize];
        tally.applied += 1;
        if let Some(Fault(message, compared)) = fault {
            tally.failed += 1;
            if tally.failed <= KEPT {
                let (line, epoch) = (self.line, self.epoch);
                self.findings.push(Finding {
                    check: check.id().into(),
                    line,
                    epoch,
                    message,
                    compared,
                });
            }
        }
    }

    pub(super) fn fail(&mut self, check: Check, fault: impl Into<Fault>) {
        self.report(check, Some(fault.into()));
    }

    /// Reports a record that is not possible.
    pub(super) fn halt(&mut self, fault: impl Into<Fault>) -> Halt {
        self.fail(Check::Observation1, fault);
        Halt
    }

    /// Notes the two sides of an inequality, `small` being the one that should be smaller.
    #[inline]
    pub(super) fn measure(&mut self, check: Check, small: f64, large: f64) {
        let tightest = &mut self.tallies[check as usize].tightest;
        if large > 0.0 && tightest.is_none_or(|(known, _)| small / large > known) {
            *tightest = Some((small / large, self.line));
        }
    }
}
