//! Exhaustive mode: every way that EQ-P may play a small scenario, under every check.
//!
//! ```
//! use shapcast_verify::dynamics::{Rules, Scenario};
//! use shapcast_verify::explore::explore;
//!
//! // Two leaves arrive side by side, and either may move to the other.
//! let twins = Scenario::from_json(r#"{
//!     "version": 1, "root": "r",
//!     "metric": {"edges": [["r", "a", 10], ["r", "b", 11], ["a", "b", 1]]},
//!     "epochs": [{"arrive": ["a", "b"]}]
//! }"#)?;
//! let all = explore(&twins, Rules::Repaired, 1000);
//! let costs: Vec<_> = all.equilibria().iter().map(|equilibrium| equilibrium.cost()).collect();
//! assert_eq!(costs, [11, 12]);
//! assert!(all.is_complete() && all.findings().is_empty());
//! # Ok::<(), shapcast_verify::dynamics::Error>(())
//! ```

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Class, Decision, Epoch, Options, Record, Rules, Run, Scenario};
use shapcast_metric::Vertex;

use crate::{Checker, Finding, Scope};

/// All that the "any" choices can lead to.
///
/// ```
/// use shapcast_verify::dynamics::{Rules, Scenario};
/// use shapcast_verify::explore::explore;
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let found = explore(&scenario, Rules::Repaired, 1000);
/// assert!(found.is_complete() && found.findings().is_empty());
/// assert_eq!(found.equilibria().len(), 2); // Either agent may move to the other.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Exploration {
    states: u64,
    branches: u64,
    is_complete: bool,
    equilibria: Vec<Equilibrium>,
    findings: Vec<Route>,
}

impl Exploration {
    /// The distinct states that were reached.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// The records that were played and checked: one for each way out of each state.
    pub fn branches(&self) -> u64 {
        self.branches
    }

    /// Whether every choice was followed. If not, the limit was reached, and more may exist.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Each tree in which an epoch can settle, by epoch and then by cost.
    pub fn equilibria(&self) -> &[Equilibrium] {
        &self.equilibria
    }

    /// Each distinct finding, with one run that meets it. Along any one run, the checker gives at most
    /// ten findings of a check.
    pub fn findings(&self) -> &[Route] {
        &self.findings
    }
}

/// A tree in which an epoch can settle.
///
/// ```
/// use shapcast_verify::dynamics::{Rules, Scenario};
/// use shapcast_verify::explore::explore;
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let found = explore(&scenario, Rules::Repaired, 1000);
/// let cheapest = &found.equilibria()[0];
/// assert_eq!((cheapest.epoch(), cheapest.cost(), cheapest.is_balanced()), (1, 11, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equilibrium {
    epoch: u64,
    cost: u128,
    parents: Vec<(Vertex, Vertex)>,
    is_balanced: bool,
}

impl Equilibrium {
    /// The epoch, from 1; a start settles as epoch 0.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    /// The cost, in ticks.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// Each vertex of the tree but the root, with its parent, in reveal order.
    pub fn parents(&self) -> &[(Vertex, Vertex)] {
        &self.parents
    }

    /// Whether no cut is charged twice.
    pub fn is_balanced(&self) -> bool {
        self.is_balanced
    }
}

/// A finding, and a whole run that meets it.
///
/// ```
/// use shapcast_verify::dynamics::{Record, Rules, Scenario};
/// use shapcast_verify::explore::explore;
///
/// let star = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}, {"arrive": ["hub"]}],
///         "metric": {"edges": [["r", "hub", 1], ["a", "hub", 1], ["b", "hub", 1]]}}"#,
/// )?;
/// let found = explore(&star, Rules::Paper, 1000);
/// let route = &found.findings()[0];
/// assert_eq!((route.finding().check(), route.records().last()), ("lemma-5", Some(&Record::End)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Route {
    finding: Finding,
    records: Vec<Record>,
}

impl Route {
    /// What fails.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }

    /// The run, which after the finding goes on by the choice `first`.
    pub fn records(&self) -> &[Record] {
        &self.records
    }
}

/// All that a state's future and its checks depend on. Ways that lead to equal keys are merged.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Key {
    /// The arrivals, departures and ends of epochs so far.
    events: u64,
    /// The last arrivals, until the epoch settles. They tell which agents of a batch still wait.
    batch: Vec<(Vertex, u64)>,
    parents: Vec<(Vertex, Vertex)>,
    agents: Vec<u64>,
    /// It matters only while two non-leaves charge one cut.
    last_mover: Option<Vertex>,
    /// Whether the paper's induction has begun, from a leaf-unbalanced tree.
    is_covered: bool,
}

/// A state whose ways out are being followed.
struct Fork<I> {
    run: Run<I>,
    checker: Checker,
    key: Key,
    /// The records that led here.
    depth: usize,
    /// The next way out: for each decision in the step, the candidate to take and how many there are.
    way: Vec<(usize, usize)>,
}

impl<I: Iterator<Item = Epoch> + Clone> Fork<I> {
    /// Plays and checks the next way out, and says whether it was the last.
    fn branch(&mut self) -> (Option<(Record, Self)>, bool) {
        let (mut run, mut decided) = (self.run.clone(), 0);
        let record = run.next_with(&mut |decision: &Decision<'_>| {
            if decided == self.way.len() {
                self.way.push((0, decision.candidates().len()));
            }
            decided += 1;
            self.way[decided - 1].0
        });
        while self.way.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        let is_last = self.way.last_mut().map(|(taken, _)| *taken += 1).is_none();
        let next = record.and_then(Result::ok).map(|record| {
            let mut checker = self.checker.clone();
            checker.observe(&record);
            checker.audit(run.game());
            let key = self.key.after(&record, &mut checker);
            (record, Self { run, checker, key, depth: self.depth + 1, way: Vec::new() })
        });
        (next, is_last)
    }
}

impl Key {
    fn after(&self, record: &Record, checker: &mut Checker) -> Self {
        let mut key = self.clone();
        key.events += u64::from(!matches!(record, Record::Move { .. }));
        match record {
            Record::Move { vertex, rehang, .. } => {
                key.last_mover = Some(rehang.last().map_or(*vertex, |hop| hop.0));
            }
            Record::Arrive { groups, .. } => {
                key.batch.extend(groups.iter().map(|group| (group.at(), group.agents())));
            }
            Record::Settled { .. } => key.batch.clear(),
            _ => {}
        }
        if let Some(state) = checker.state() {
            let revealed = || state.revealed().iter().copied();
            key.parents = revealed().filter_map(|v| Some((v, state.parent(v)?))).collect();
            key.agents = revealed().map(|v| state.agents(v)).collect();
            if state.class() <= Class::LeafUnbalanced {
                (key.last_mover, key.is_covered) = (None, true);
            }
        }
        key
    }
}

/// Follows every "any" choice of EQ-P: among moves, among a newcomer's tied best responses, and in a
/// rehang. It stops after `limit` branches.
///
/// # Complexity
/// Each branch costs one checked record, and each state `O(n)` memory, for `n` vertices. There may be
/// exponentially many of both.
pub fn explore(scenario: &Scenario, rules: Rules, limit: u64) -> Exploration {
    explore_until(scenario, rules, |branches| branches >= limit)
}

/// As [`explore`], but it stops once `should_stop` says so. That is given the branches played so far.
pub fn explore_until(
    scenario: &Scenario,
    rules: Rules,
    mut should_stop: impl FnMut(u64) -> bool,
) -> Exploration {
    let options = Options::default().with_rules(rules);
    let mut checker = Checker::new(&Header::of(scenario, options), Scope::All);
    let is_covered = checker.state().is_some_and(|state| state.class() <= Class::LeafUnbalanced);
    let key = Key { is_covered, ..Key::default() };
    let first = Fork { run: scenario.play(options), checker, key, depth: 0, way: Vec::new() };

    let mut all = Exploration::default();
    let (mut seen, mut equilibria) = (FxHashSet::default(), BTreeSet::new());
    let (mut path, mut known) = (Vec::new(), BTreeSet::new());
    let mut note = |all: &mut Exploration, fork: &Fork<_>, since: usize, path: &[Record]| {
        for finding in &fork.checker.findings()[since..] {
            if known.insert(Finding { line: 0, ..finding.clone() }.to_string()) {
                let records = path.iter().cloned().chain(fork.run.clone().flatten()).collect();
                all.findings.push(Route { finding: finding.clone(), records });
            }
        }
    };
    note(&mut all, &first, 0, &path);
    let mut forks = vec![first];
    while let Some(fork) = forks.last_mut().filter(|_| !should_stop(all.branches)) {
        let since = fork.checker.findings().len();
        path.truncate(fork.depth);
        let (next, is_last) = fork.branch();
        if is_last {
            forks.pop();
        }
        let Some((record, mut next)) = next else { continue };
        all.branches += 1;
        if let (Record::Settled { epoch, .. }, Some(state)) = (&record, next.checker.state()) {
            let (cost, is_balanced) = (state.cost(), state.class() <= Class::Balanced);
            let parents = next.key.parents.clone();
            equilibria.insert(Equilibrium { epoch: *epoch, cost, parents, is_balanced });
        }
        let has_ended = record == Record::End;
        path.push(record);
        note(&mut all, &next, since, &path);
        if !has_ended && seen.insert(next.key.clone()) {
            forks.push(next);
        }
    }
    all.states = seen.len() as u64 + 1;
    all.is_complete = forks.is_empty();
    all.equilibria = equilibria.into_iter().collect();
    all
}
