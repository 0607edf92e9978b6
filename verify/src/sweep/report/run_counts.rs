//! What one run reached. It is kept in flat tables, so that playing a record builds no text and no map.

use shapcast_dynamics::{Class, Record, Step};

use super::CheckCount;
use crate::Summary;

const CLASSES: usize = Class::ALL.len();

#[derive(Debug, Default)]
pub(in crate::sweep) struct RunCounts {
    /// The run's index.
    pub(in crate::sweep) run: u64,
    /// The checker's account, unless the run was given up.
    pub(in crate::sweep) summary: Option<Summary>,
    /// Why the run was given up.
    pub(in crate::sweep) aborted: Option<&'static str>,
    pub(in crate::sweep) is_eq_p: bool,
    pub(in crate::sweep) engines: CheckCount,
    pub(in crate::sweep) sparse_search: CheckCount,
    /// The user's checks, in the order in which they were added.
    pub(in crate::sweep) conjectures: Vec<CheckCount>,
    /// The moves with a rehang, by step.
    pub(super) rehanging: [u64; Step::ALL.len()],
    /// The moves with two rehangs or more.
    pub(super) chains: u64,
    /// The rehangs whose target is not the vertex that moved just before.
    pub(super) elsewhere: u64,
    /// By the class before, and then the class after.
    pub(super) changes: [[u64; CLASSES]; CLASSES],
}

impl RunCounts {
    pub(in crate::sweep) fn count_rehangs(&mut self, record: &Record) {
        let Record::Move { step, vertex, rehang, .. } = record else { return };
        self.rehanging[*step as usize] += u64::from(!rehang.is_empty());
        self.chains += u64::from(rehang.len() > 1);
        let mut last_mover = *vertex;
        for &(rehung, target) in rehang {
            self.elsewhere += u64::from(target != last_mover);
            last_mover = rehung;
        }
    }

    pub(in crate::sweep) fn count_change(&mut self, from: Class, to: Class) {
        self.changes[from as usize][to as usize] += u64::from(from != to);
    }
}
