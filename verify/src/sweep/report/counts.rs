//! What some runs reached. Counts add in any order and grouping to the same result.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use shapcast_dynamics::{Class, Step};

use super::RunCounts;
use crate::sweep::{ENGINES, SPARSE_SEARCH};
use crate::{Check, Summary};

pub(super) const REHANG: &str = "rehang";
const CHAIN: &str = "chain";
const ELSEWHERE: &str = "elsewhere";

/// The steps that may move a non-leaf. No other can lead to a rehang.
const REHANGING_STEPS: [Step; 4] =
    [Step::Balanced, Step::NonLeafToNonLeaf, Step::NonLeafToLeaf, Step::SpecialCut];

/// The ratio histogram has this many bins to a unit, and its last bin takes all from 20 on.
const BINS: u128 = 20;
const LAST_BIN: u128 = 20 * BINS;

/// What some runs reached, and how the checks fared.
///
/// ```
/// use shapcast_verify::sweep::Sweep;
///
/// let report = Sweep::new(0).with_runs(3).with_only(&["line"])?.run();
/// // These runs all begin with the empty game, and the repaired rules always have a move.
/// assert_eq!((report.reachable().runs(), report.arbitrary().runs()), (3, 0));
/// assert_eq!(report.total().step("fallback"), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    runs: u64,
    moves: u64,
    steps: BTreeMap<String, u64>,
    /// A report of version 1 has none.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    rehangs: BTreeMap<String, u64>,
    checks: BTreeMap<String, CheckCount>,
    changes: BTreeMap<Class, BTreeMap<Class, u64>>,
    aborted: BTreeMap<String, u64>,
    ratios: Vec<u64>,
}

/// How one check fared in many runs.
///
/// ```
/// use shapcast_verify::sweep::Sweep;
///
/// let report = Sweep::new(0).with_runs(3).with_only(&["line"])?.run();
/// let count = report.total().check("theorem-2");
/// assert!(count.applied() > 0 && count.failed() == 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CheckCount {
    applied: u64,
    failed: u64,
    tightest: Option<Tightest>,
}

/// Where an inequality came nearest to failing, or failed by most. Of equal cases it is the first.
///
/// ```
/// use shapcast_verify::sweep::Sweep;
///
/// let report = Sweep::new(0).with_runs(3).with_only(&["line"])?.run();
/// let tightest = report.total().check("theorem-2").tightest().expect("an inequality");
/// assert!(tightest.ratio() < 0.1 && tightest.run() < 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tightest {
    ratio: f64,
    run: u64,
    line: u64,
}

impl Tightest {
    /// The side that should be smaller, over the other. It ranks cases and decides nothing.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }

    /// The index of the run.
    pub fn run(&self) -> u64 {
        self.run
    }

    /// The line of that run's trace.
    pub fn line(&self) -> u64 {
        self.line
    }
}

impl CheckCount {
    /// How often its premise was met.
    pub fn applied(&self) -> u64 {
        self.applied
    }

    /// How often it failed.
    pub fn failed(&self) -> u64 {
        self.failed
    }

    /// The tightest case, if the check is an inequality.
    pub fn tightest(&self) -> Option<Tightest> {
        self.tightest
    }

    pub(in crate::sweep) fn count(&mut self, applied: u64, failed: u64) {
        self.applied += applied;
        self.failed += failed;
    }

    pub(in crate::sweep) fn measure(&mut self, ratio: f64, run: u64, line: u64) {
        let is_tighter = |known: Tightest| {
            ratio > known.ratio || (ratio == known.ratio && (run, line) < (known.run, known.line))
        };
        // JSON has no infinity.
        if ratio.is_finite() && self.tightest.is_none_or(is_tighter) {
            self.tightest = Some(Tightest { ratio, run, line });
        }
    }
}

impl Counts {
    /// The number of runs.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The checked moves: tree-follow moves under EQ-P, and reroutes outside it.
    pub fn moves(&self) -> u64 {
        self.moves
    }

    /// The moves at each step by its name, then `fallback`, then the vertices rehung as `rehang`.
    pub fn steps(&self) -> impl Iterator<Item = (&str, u64)> {
        self.steps.iter().map(|(name, &count)| (name.as_str(), count))
    }

    /// The count of [`Counts::steps`] with this name.
    pub fn step(&self, name: &str) -> u64 {
        self.steps.get(name).copied().unwrap_or(0)
    }

    /// The moves with a rehang at each of steps `2`, `3b`, `3c` and `4`. Then `chain`, the moves with two
    /// or more; and `elsewhere`, the rehangs whose target is not the vertex that moved just before.
    ///
    /// It is empty for a report of version 1, which did not count them.
    pub fn rehangs(&self) -> impl Iterator<Item = (&str, u64)> {
        self.rehangs.iter().map(|(kind, &count)| (kind.as_str(), count))
    }

    /// The count of [`Counts::rehangs`] with this name.
    pub fn rehang(&self, kind: &str) -> u64 {
        self.rehangs.get(kind).copied().unwrap_or(0)
    }

    /// Each check by its id: those of [`Check::ALL`] in order, then the others by name.
    pub fn checks(&self) -> impl Iterator<Item = (&str, CheckCount)> {
        let mut checks: Vec<_> = self.checks.iter().map(|(id, &n)| (id.as_str(), n)).collect();
        checks.sort_by_key(|(id, _)| Check::ALL.iter().take_while(|c| c.id() != *id).count());
        checks.into_iter()
    }

    /// The count of [`Counts::checks`] with this id.
    pub fn check(&self, id: &str) -> CheckCount {
        self.checks.get(id).copied().unwrap_or_default()
    }

    /// How often an event or a move took an EQ-P tree from one class to another.
    pub fn change(&self, from: Class, to: Class) -> u64 {
        self.changes.get(&from).and_then(|counts| counts.get(&to)).copied().unwrap_or(0)
    }

    /// The runs that were given up, by cause: [`MOVE_BUDGET`](crate::sweep::MOVE_BUDGET) or
    /// [`PANIC`](crate::sweep::PANIC). Their moves and the checker's tallies are not counted.
    pub fn aborted(&self) -> impl Iterator<Item = (&str, u64)> {
        self.aborted.iter().map(|(cause, &count)| (cause.as_str(), count))
    }

    /// The histogram of final cost over MST under EQ-P, as `(from, to, runs)` with `from <= ratio < to`.
    /// The bins are 0.05 wide and start at 0. A bin from 20 also holds every larger ratio.
    pub fn ratios(&self) -> impl Iterator<Item = (f64, f64, u64)> {
        let edge = |bin: usize| bin as f64 / BINS as f64;
        self.ratios.iter().enumerate().map(move |(bin, &runs)| (edge(bin), edge(bin + 1), runs))
    }

    /// Counts of zero for every step, kind of rehang and check, so that what is never reached still shows.
    pub(super) fn zero<'a>(conjecture_ids: impl Iterator<Item = &'a str>) -> Self {
        let steps = Step::ALL.iter().map(|step| step.name()).chain([REHANG]);
        let rehangs = REHANGING_STEPS.iter().map(|step| step.name()).chain([CHAIN, ELSEWHERE]);
        let statements = Check::ALL.iter().map(|check| check.id());
        let checks = statements.chain([ENGINES, SPARSE_SEARCH]).chain(conjecture_ids);
        Self {
            steps: steps.map(|name| (name.to_owned(), 0)).collect(),
            rehangs: rehangs.map(|kind| (kind.to_owned(), 0)).collect(),
            checks: checks.map(|id| (id.to_owned(), CheckCount::default())).collect(),
            ..Self::default()
        }
    }

    pub(in crate::sweep) fn add_run<'a>(
        &mut self,
        run: &RunCounts,
        conjecture_ids: impl Iterator<Item = &'a str>,
    ) {
        self.runs += 1;
        let opinions = [(ENGINES, &run.engines), (SPARSE_SEARCH, &run.sparse_search)];
        for (id, count) in opinions.into_iter().chain(conjecture_ids.zip(&run.conjectures)) {
            self.add_check(id, count);
        }
        if let Some(cause) = run.aborted {
            add_count(&mut self.aborted, cause, 1);
        }
        if let Some(summary) = &run.summary {
            self.add_ended_run(run, summary);
        }
    }

    fn add_ended_run(&mut self, run: &RunCounts, summary: &Summary) {
        self.moves += summary.moves();
        for &step in Step::ALL {
            add_count(&mut self.steps, step.name(), summary.moves_at(step));
        }
        add_count(&mut self.steps, REHANG, summary.rehangs());
        for step in REHANGING_STEPS {
            add_count(&mut self.rehangs, step.name(), run.rehanging[step as usize]);
        }
        add_count(&mut self.rehangs, CHAIN, run.chains);
        add_count(&mut self.rehangs, ELSEWHERE, run.elsewhere);
        for &check in Check::ALL {
            let tally = summary.tally(check);
            let mut count = CheckCount::default();
            count.count(tally.applied(), tally.failed());
            if let Some((ratio, line)) = tally.tightest() {
                count.measure(ratio, run.run, line);
            }
            self.add_check(check.id(), &count);
        }
        for (&from, counts) in Class::ALL.iter().zip(&run.changes) {
            for (&to, &count) in Class::ALL.iter().zip(counts).filter(|&(_, &count)| count > 0) {
                *self.changes.entry(from).or_default().entry(to).or_default() += count;
            }
        }
        if run.is_eq_p {
            let bin = (BINS * summary.cost()).checked_div(summary.mst()).unwrap_or(BINS);
            *self.bin(bin.min(LAST_BIN) as usize) += 1;
        }
    }

    fn add_check(&mut self, id: &str, count: &CheckCount) {
        if *count == CheckCount::default() {
            return;
        }
        let Some(own) = self.checks.get_mut(id) else {
            self.checks.insert(id.to_owned(), *count);
            return;
        };
        own.count(count.applied, count.failed);
        if let Some(case) = count.tightest {
            own.measure(case.ratio, case.run, case.line);
        }
    }

    fn bin(&mut self, bin: usize) -> &mut u64 {
        self.ratios.resize(self.ratios.len().max(bin + 1), 0);
        &mut self.ratios[bin]
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.runs += other.runs;
        self.moves += other.moves;
        add_counts(&mut self.steps, &other.steps);
        add_counts(&mut self.rehangs, &other.rehangs);
        add_counts(&mut self.aborted, &other.aborted);
        other.checks.iter().for_each(|(id, count)| self.add_check(id, count));
        for (&from, counts) in &other.changes {
            let own = self.changes.entry(from).or_default();
            counts.iter().for_each(|(&to, count)| *own.entry(to).or_default() += count);
        }
        other.ratios.iter().enumerate().for_each(|(bin, runs)| *self.bin(bin) += runs);
    }

    /// The greatest count, to refuse a file whose sums could overflow.
    pub(super) fn greatest(&self) -> u64 {
        let checks = self.checks.values().flat_map(|count| [&count.applied, &count.failed]);
        let changes = self.changes.values().flat_map(BTreeMap::values);
        let named = [&self.steps, &self.rehangs, &self.aborted].into_iter();
        let maps = named.flat_map(BTreeMap::values).chain(checks).chain(changes);
        maps.chain(&self.ratios).fold(self.runs.max(self.moves), |most, &count| most.max(count))
    }
}

pub(super) fn add_count(counts: &mut BTreeMap<String, u64>, name: &str, count: u64) {
    if count == 0 {
        return;
    }
    match counts.get_mut(name) {
        Some(own) => *own += count,
        None => _ = counts.insert(name.to_owned(), count),
    }
}

pub(super) fn add_counts(own: &mut BTreeMap<String, u64>, other: &BTreeMap<String, u64>) {
    other.iter().for_each(|(name, &count)| add_count(own, name, count));
}
