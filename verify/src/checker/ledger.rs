//! The count of every statement, and its findings.

use crate::finding::Finding;
use crate::statements::Check;
use crate::verdict::Verdict;

/// A broken state tends to stay broken, so only this many findings of each check are kept.
const KEPT: u64 = 10;

/// How one check fared. A case that did not meet its premise is not counted.
///
/// ```
/// use shapcast_verify::dynamics::{Options, Scenario};
/// use shapcast_verify::{Check, Scope, check_scenario};
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let tally = check_scenario(&scenario, Options::default(), Scope::All).tally(Check::Potential);
/// assert_eq!((tally.applied(), tally.failed()), (1, 0)); // There was one move.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    applied: u64,
    failed: u64,
    tightest: Option<(f64, u64)>,
}

impl Tally {
    /// How often its premise was met, so that it held or failed.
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

#[derive(Clone, Debug, Default)]
pub(super) struct Ledger {
    pub(super) line: u64,
    pub(super) epoch: u64,
    pub(super) tallies: [Tally; Check::ALL.len()],
    pub(super) findings: Vec<Finding>,
}

impl Ledger {
    #[inline]
    pub(super) fn enter(&mut self, check: Check, verdict: Verdict) {
        let tally = &mut self.tallies[check as usize];
        tally.applied += u64::from(verdict.is_applied);
        if let Some(ratio) = verdict.tightness
            && tally.tightest.is_none_or(|(known, _)| ratio > known)
        {
            tally.tightest = Some((ratio, self.line));
        }
        if let Some((message, compared)) = verdict.fault {
            tally.failed += 1;
            if tally.failed <= KEPT {
                let (check, line, epoch) = (check.id().into(), self.line, self.epoch);
                self.findings.push(Finding { check, line, epoch, message, compared });
            }
        }
    }

    pub(super) fn has_failed(&self, check: Check) -> bool {
        self.tallies[check as usize].failed > 0
    }
}
