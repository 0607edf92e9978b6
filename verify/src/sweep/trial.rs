//! One run under every check: both engines, the checker, the audit and the user's conjectures.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use shapcast_dynamics::trace::{Header, render};
use shapcast_dynamics::{
    Chooser, Class, Dynamics, Engine, Epoch, Game, Options, Record, Run, Scenario,
};
use shapcast_metric::{Matrix, Metric};

use super::{Conjecture, Counts, ENGINES, MOVE_BUDGET, PANIC};
use crate::{Check, Checker, Comparison, Finding, Scope};

/// A scenario, and how to play it.
#[derive(Clone, Debug)]
pub struct Trial {
    pub(super) scenario: Scenario,
    pub(super) options: Options,
    pub(super) lower_bound: Option<u32>,
}

impl Trial {
    /// The engine named in `options` is passed over, since a trial plays both.
    pub fn new(scenario: Scenario, options: Options) -> Self {
        Self { scenario, options: options.with_engine(Engine::default()), lower_bound: None }
    }

    /// What is played.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// How it is played.
    pub fn options(&self) -> Options {
        self.options
    }

    /// `m`, if this is the paper's schedule on `G_m` and is held to Theorem 1.
    pub fn lower_bound(&self) -> Option<u32> {
        self.lower_bound
    }

    /// Whether it begins with the empty game, so that the dynamics can reach each of its states.
    pub fn is_reachable(&self) -> bool {
        self.scenario.start().vertices().is_empty()
    }

    pub(super) fn vertices(&self) -> usize {
        self.scenario.final_agents().len()
    }
}

/// Far more moves than any run has been seen to need: a hundred for each vertex and event, and more.
pub(super) fn move_budget(scenario: &Scenario) -> u64 {
    let events = |epoch: &Epoch| {
        epoch.arrivals().len() + epoch.departures().len() + epoch.responders().len()
    };
    let size =
        scenario.start().vertices().len() + scenario.epochs().iter().map(events).sum::<usize>();
    1000 + 100 * size as u64
}

/// Makes a fresh copy of a user's value for each run.
pub(super) type Maker<T> = Arc<dyn Fn() -> Box<T> + Send + Sync>;

/// What a trial is held to, beyond the checker's table.
#[derive(Clone, Default)]
pub(super) struct Harness {
    pub(super) is_plain: bool,
    pub(super) conjectures: Vec<(String, Maker<dyn Conjecture>)>,
    pub(super) chooser: Option<(String, Maker<dyn Chooser>)>,
}

/// How a trial went.
#[derive(Debug, Default)]
pub(super) struct Outcome {
    pub(super) counts: Counts,
    /// The first finding of each check that failed.
    pub(super) findings: Vec<Finding>,
}

impl Outcome {
    pub(super) fn finding(&self, check: &str) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.check() == check)
    }

    fn keep(&mut self, finding: Finding) {
        if self.finding(finding.check()).is_none() {
            self.findings.push(finding);
        }
    }

    pub(super) fn abort(&mut self, finding: Finding) {
        self.counts.abort(finding.check());
        self.keep(finding);
    }
}

/// Where in the trace a trial has got to.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    line: u64,
    epoch: u64,
}

impl Place {
    pub(super) fn finding(self, id: &str, message: String, compared: Vec<Comparison>) -> Finding {
        Finding { check: id.to_owned(), line: self.line, epoch: self.epoch, message, compared }
    }

    pub(super) fn panic(self, payload: &(dyn Any + Send)) -> Finding {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        self.finding(PANIC, format!("the code panicked: {text}"), Vec::new())
    }
}

/// The reference engine asks for every distance after every move, so a small metric is worked out once.
fn tabled(metric: &Arc<dyn Metric>) -> Arc<dyn Metric> {
    if metric.vertex_count() <= 256 {
        Arc::new(Matrix::from_metric(&**metric))
    } else {
        metric.clone()
    }
}

struct Player<I> {
    run: Run<I>,
    chooser: Option<Box<dyn Chooser>>,
}

impl<I: Iterator<Item = Epoch>> Player<I> {
    fn next(&mut self) -> Option<Record> {
        let record = match &mut self.chooser {
            Some(chooser) => self.run.next_with(&mut **chooser),
            None => self.run.next(),
        };
        Some(record?.expect("every epoch of a scenario is possible"))
    }
}

impl Harness {
    /// `run` is the index under which the tightest cases are noted.
    pub(super) fn judge(&self, trial: &Trial, run: u64) -> Outcome {
        let (mut outcome, mut place) = (Outcome::default(), Place { line: 1, epoch: 0 });
        let play = AssertUnwindSafe(|| self.play(trial, run, &mut place, &mut outcome));
        if let Err(payload) = catch_unwind(play) {
            outcome.abort(place.panic(&*payload));
        }
        outcome
    }

    fn play(&self, trial: &Trial, run: u64, place: &mut Place, outcome: &mut Outcome) {
        let Trial { scenario, options, lower_bound } = trial;
        let header = Header::of(scenario, *options);
        let header = lower_bound.iter().fold(header, |header, &m| header.with_lower_bound(m));
        let open = if self.is_plain { Checker::with_plain_rationals } else { Checker::new };
        let mut checker = open(&header, Scope::All);
        let player = |metric, engine| {
            let (root, options) = (scenario.root(), options.with_engine(engine));
            let game = Game::from_start(metric, root, scenario.start(), options)
                .expect("a scenario's start is possible");
            Player {
                run: Run::new(game, scenario.epochs().iter().cloned()),
                chooser: self.chooser.as_ref().map(|(_, make)| make()),
            }
        };
        let metric = scenario.network().metric();
        let is_eq_p = options.dynamics() == Dynamics::EqP;
        let mut fast = player(metric.clone(), Engine::Fast);
        let mut reference = is_eq_p.then(|| player(tabled(metric), Engine::Reference));
        let mut conjectures: Vec<_> =
            self.conjectures.iter().map(|(id, make)| (id, make())).collect();
        let mut classes: Vec<Class> = checker.state().iter().map(|state| state.class()).collect();
        let (budget, mut moves, mut seen) = (move_budget(scenario), 0, 0);

        while let Some(record) = fast.next() {
            *place = Place { line: place.line + 1, epoch: record.epoch().unwrap_or(place.epoch) };
            if let Some(other) = reference.as_mut().map(Player::next)
                && other.as_ref() != Some(&record)
            {
                let [a, b] = [Some(&record), other.as_ref()].map(|r| render(scenario.network(), r));
                let [a, b] =
                    [a, b].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
                let message =
                    format!("the fast engine plays `{a}`, and the reference engine `{b}`");
                outcome.counts.tally(ENGINES).count(1, 1);
                outcome.keep(place.finding(ENGINES, message, Vec::new()));
                reference = None;
            }
            checker.observe(&record);
            if is_eq_p || record == Record::End {
                checker.audit(fast.run.game());
            }
            checker.findings()[seen..].iter().for_each(|finding| outcome.keep(finding.clone()));
            seen = checker.findings().len();
            if let Some(state) = checker.state().filter(|_| is_eq_p) {
                classes.push(state.class());
                for (id, conjecture) in &mut conjectures {
                    let verdict = conjecture.judge(&record, &state);
                    let tally = outcome.counts.tally(id);
                    tally.count(verdict.is_applied.into(), verdict.fault.is_some().into());
                    verdict.tightness.inspect(|&ratio| tally.measure(ratio, run, place.line));
                    if let Some((message, compared)) = verdict.fault {
                        outcome.keep(place.finding(id, message, compared));
                    }
                }
            }
            // An engine whose tree is corrupt may never finish its next step.
            if outcome.finding(Check::Observation1.id()).is_some() {
                break;
            }
            moves += u64::from(matches!(record, Record::Move { .. } | Record::Reroute { .. }));
            if moves > budget {
                let message = format!("the run has not ended after {budget} moves");
                return outcome.abort(place.finding(MOVE_BUDGET, message, Vec::new()));
            }
        }
        outcome.counts.tally(ENGINES).count(reference.is_some().into(), 0);
        let summary = checker.finish();
        summary.findings()[seen..].iter().for_each(|finding| outcome.keep(finding.clone()));
        outcome.counts.finish_run(&summary, is_eq_p, &classes, run);
    }
}
