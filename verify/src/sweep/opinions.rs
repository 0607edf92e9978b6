//! The second opinions: the reference engine beside the fast one, and the checker's sparse search beside
//! its dense one.

use std::iter::Cloned;
use std::slice::Iter;

use shapcast_dynamics::trace::{Header, render};
use shapcast_dynamics::{Chooser, Engine, Epoch, Game, Record, Run};
use shapcast_metric::Network;

use super::harness::Place;
use super::{CheckCount, ENGINES, SPARSE_SEARCH, Trial};
use crate::{Checker, Finding, Scope, State};

/// One engine, playing a trial.
pub(super) struct Player<'a> {
    run: Run<Cloned<Iter<'a, Epoch>>>,
    chooser: Option<Box<dyn Chooser>>,
}

impl<'a> Player<'a> {
    pub(super) fn new(trial: &'a Trial, engine: Engine, chooser: Option<Box<dyn Chooser>>) -> Self {
        let game = trial.scenario.game(trial.options.with_engine(engine));
        Self { run: Run::new(game, trial.scenario.epochs().iter().cloned()), chooser }
    }

    pub(super) fn next(&mut self) -> Option<Record> {
        let record = match &mut self.chooser {
            Some(chooser) => self.run.next_with(&mut **chooser),
            None => self.run.next(),
        };
        Some(record?.expect("every epoch of a scenario is possible"))
    }

    pub(super) fn game(&self) -> &Game {
        self.run.game()
    }
}

/// The engine that tries every pair, in step with the fast one.
pub(super) struct ReferenceEngine<'a> {
    player: Player<'a>,
    network: &'a Network,
}

impl<'a> ReferenceEngine<'a> {
    pub(super) fn new(trial: &'a Trial, chooser: Option<Box<dyn Chooser>>) -> Self {
        let player = Player::new(trial, Engine::Reference, chooser);
        Self { player, network: trial.scenario.network() }
    }

    /// Plays one record, and gives a finding unless it is the fast engine's.
    pub(super) fn differs(&mut self, fast: &Record, place: Place) -> Option<Finding> {
        let own = self.player.next();
        if own.as_ref() == Some(fast) {
            return None;
        }
        let [fast, own] = [Some(fast), own.as_ref()].map(|record| {
            render(self.network, record).split_whitespace().collect::<Vec<_>>().join(" ")
        });
        let message = format!("the fast engine plays `{fast}`, and the reference engine `{own}`");
        Some(place.finding(ENGINES, message, Vec::new()))
    }
}

/// A checker that works as it does for a large game, in step with the one that looks at every pair.
pub(super) struct SparseSearch(Checker);

impl SparseSearch {
    pub(super) fn new(header: &Header) -> Self {
        Self(Checker::new(header, Scope::Final))
    }

    /// Judges one record, and gives a finding unless that leads to the dense checker's state.
    pub(super) fn differs(
        &mut self,
        record: &Record,
        dense: Option<State<'_>>,
        place: Place,
        tally: &mut CheckCount,
    ) -> Option<Finding> {
        self.0.observe(record);
        let difference = difference(&self.0.state()?, &dense?);
        tally.count(1, difference.is_some().into());
        let message = format!("the sparse search and the dense one differ in {}", difference?);
        Some(place.finding(SPARSE_SEARCH, message, Vec::new()))
    }
}

/// The first thing that two accounts of one state disagree on, with both answers.
fn difference(sparse: &State<'_>, dense: &State<'_>) -> Option<String> {
    if sparse.class() != dense.class() {
        return Some(format!("the class: {} and {}", sparse.class(), dense.class()));
    }
    if sparse.cost() != dense.cost() {
        return Some(format!("the cost: {} and {} ticks", sparse.cost(), dense.cost()));
    }
    if sparse.mst() != dense.mst() {
        return Some(format!("the MST: {} and {} ticks", sparse.mst(), dense.mst()));
    }
    let edge = |state: &State<'_>, v| (state.parent(v), state.load(v), state.charge(v));
    let v = *dense.revealed().iter().find(|&&v| edge(sparse, v) != edge(dense, v))?;
    Some(format!("the parent, load or charge of {:?}", dense.network().name(v)))
}
