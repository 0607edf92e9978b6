//! What some runs reached. Counts add in any order and grouping to the same result.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use shapcast_dynamics::{Class, Step};

use crate::{Check, Summary};

pub(super) const REHANG: &str = "rehang";

/// The ratio histogram has this many bins to a unit, and its last bin takes all from 20 on.
const BINS: u128 = 20;
const LAST_BIN: u128 = 20 * BINS;

/// What some runs reached, and how the checks fared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    runs: u64,
    moves: u64,
    steps: BTreeMap<String, u64>,
    checks: BTreeMap<String, CheckCount>,
    changes: BTreeMap<Class, BTreeMap<Class, u64>>,
    aborted: BTreeMap<String, u64>,
    ratios: Vec<u64>,
}

/// How one check fared in many runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CheckCount {
    applied: u64,
    failed: u64,
    tightest: Option<Tightest>,
}

/// Where an inequality came nearest to failing, or failed by most. Of equal cases it is the first.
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

    /// Counts of zero for every step and these checks, so that what is never reached still shows.
    pub(super) fn zero<'a>(checks: impl Iterator<Item = &'a str>) -> Self {
        let steps = Step::ALL.iter().map(|step| step.name()).chain([REHANG]);
        Self {
            steps: steps.map(|name| (name.to_owned(), 0)).collect(),
            checks: checks.map(|id| (id.to_owned(), CheckCount::default())).collect(),
            ..Self::default()
        }
    }

    pub(in crate::sweep) fn tally(&mut self, id: &str) -> &mut CheckCount {
        entry(&mut self.checks, id)
    }

    pub(in crate::sweep) fn abort(&mut self, cause: &str) {
        self.runs += 1;
        *entry(&mut self.aborted, cause) += 1;
    }

    /// Counts a run that ended, after it went through these classes.
    pub(in crate::sweep) fn finish_run(
        &mut self,
        summary: &Summary,
        is_eq_p: bool,
        classes: &[Class],
        run: u64,
    ) {
        self.runs += 1;
        self.moves += summary.moves();
        for &step in Step::ALL {
            *entry(&mut self.steps, step.name()) += summary.moves_at(step);
        }
        *entry(&mut self.steps, REHANG) += summary.rehangs();
        for &check in Check::ALL {
            let (own, tally) = (self.tally(check.id()), summary.tally(check));
            own.count(tally.applied(), tally.failed());
            tally.tightest().inspect(|&(ratio, line)| own.measure(ratio, run, line));
        }
        for pair in classes.windows(2).filter(|pair| pair[0] != pair[1]) {
            *self.changes.entry(pair[0]).or_default().entry(pair[1]).or_default() += 1;
        }
        if is_eq_p {
            let bin = (BINS * summary.cost()).checked_div(summary.mst()).unwrap_or(BINS);
            *self.bin(bin.min(LAST_BIN) as usize) += 1;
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
        add_counts(&mut self.aborted, &other.aborted);
        for (id, count) in &other.checks {
            let own = self.tally(id);
            own.count(count.applied, count.failed);
            count.tightest.inspect(|case| own.measure(case.ratio, case.run, case.line));
        }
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
        let maps = self.steps.values().chain(self.aborted.values()).chain(checks).chain(changes);
        maps.chain(&self.ratios).fold(self.runs.max(self.moves), |most, &count| most.max(count))
    }
}

pub(super) fn entry<'a, T: Default>(map: &'a mut BTreeMap<String, T>, key: &str) -> &'a mut T {
    if !map.contains_key(key) {
        map.insert(key.to_owned(), T::default());
    }
    map.get_mut(key).expect("the key was just inserted")
}

pub(super) fn add_counts(own: &mut BTreeMap<String, u64>, other: &BTreeMap<String, u64>) {
    other.iter().for_each(|(key, count)| *entry(own, key) += count);
}
