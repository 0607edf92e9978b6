//! The second opinions: the reference engine beside the fast one, and the checker's sparse search beside
//! its dense one.

use std::fmt::Display;
use std::iter::Cloned;
use std::slice::Iter;

use shapcast_dynamics::trace::{Header, render};
use shapcast_dynamics::{Chooser, Engine, Epoch, Game, Record, Run};
use shapcast_metric::Network;

use super::harness::Place;
use super::{CheckCount, ENGINES, SPARSE_SEARCH, Trial};
use crate::session::next_record;
use crate::{Checker, Finding, State, Summary};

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
        next_record(&mut self.run, &mut self.chooser)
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
        let message = format!(
            "the two engines must play alike, but the fast one plays `{fast}` and the reference one `{own}`"
        );
        Some(place.finding(ENGINES, message, Vec::new()))
    }
}

/// A checker that works as it does for a large game, in step with the one that looks at every pair.
pub(super) struct SparseSearch(Checker);

impl SparseSearch {
    pub(super) fn new(header: &Header) -> Self {
        Self(Checker::with_sparse_search(header))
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
        verdict(state_difference(&self.0.state()?, &dense?), place, tally)
    }

    /// Gives a finding unless the run ends as the dense checker says.
    pub(super) fn ends_otherwise(
        self,
        dense: &Summary,
        place: Place,
        tally: &mut CheckCount,
    ) -> Option<Finding> {
        verdict(summary_difference(&self.0.finish(), dense), place, tally)
    }
}

fn verdict(difference: Option<String>, place: Place, tally: &mut CheckCount) -> Option<Finding> {
    tally.count(1, difference.is_some().into());
    let message = format!(
        "the checker's two searches, among neighbours and among all pairs, differ in {}",
        difference?
    );
    Some(place.finding(SPARSE_SEARCH, message, Vec::new()))
}

fn differ<T: Display>(what: &str, sparse: T, dense: T) -> String {
    format!("{what}: the first finds {sparse}, and the second {dense}")
}

/// The sparse search leaves some statements out, so it may miss a failure, but must not add one.
fn summary_difference(sparse: &Summary, dense: &Summary) -> Option<String> {
    if sparse.is_equilibrium() != dense.is_equilibrium() {
        let [sparse, dense] =
            [sparse, dense].map(|end| if end.is_equilibrium() { "one" } else { "none" });
        return Some(differ("whether the run ends in an equilibrium", sparse, dense));
    }
    if sparse.mst() != dense.mst() {
        return Some(differ("the final MST, in ticks", sparse.mst(), dense.mst()));
    }
    let is_added =
        |finding: &&Finding| dense.findings().iter().all(|known| known.check() != finding.check());
    let added = sparse.findings().iter().find(is_added)?;
    Some(format!("their findings: only the first says that {added}"))
}

/// The first thing that two accounts of one state disagree on.
fn state_difference(sparse: &State<'_>, dense: &State<'_>) -> Option<String> {
    if sparse.class() != dense.class() {
        return Some(differ("the class", sparse.class(), dense.class()));
    }
    if sparse.cost() != dense.cost() {
        return Some(differ("the cost, in ticks", sparse.cost(), dense.cost()));
    }
    if sparse.mst() != dense.mst() {
        return Some(differ("the MST, in ticks", sparse.mst(), dense.mst()));
    }
    if !sparse.improving_moves().eq(dense.improving_moves()) {
        let (sparse, dense) = (sparse.improving_moves().count(), dense.improving_moves().count());
        return Some(differ("which moves improve", sparse, dense));
    }
    let edge = |state: &State<'_>, v| (state.parent(v), state.load(v), state.charge(v));
    let v = *dense.revealed().iter().find(|&&v| edge(sparse, v) != edge(dense, v))?;
    Some(format!("the parent, load or charge of {:?}", dense.network().name(v)))
}

#[cfg(test)]
mod tests {
    use shapcast_dynamics::{Options, Scenario};

    use super::*;
    use crate::Scope;

    /// `b` hangs from the root, and gains by moving to `a` if the edge between them is under 5.
    fn header(between: u64, direct: u64) -> Header {
        let text = format!(
            r#"{{"version": 1, "root": "r", "epochs": [],
                "metric": {{"edges": [["r", "a", {direct}], ["r", "b", 10], ["a", "b", {between}]]}},
                "start": [{{"at": "a", "parent": "r", "agents": 1}}, {{"at": "b", "parent": "r", "agents": 1}}]}}"#
        );
        Header::of(&Scenario::from_json(&text).unwrap(), Options::default())
    }

    #[test]
    fn accounts_of_different_trees_are_told_apart() {
        let difference = |sparse: Header, dense: Header| {
            let mut sparse = Checker::with_sparse_search(&sparse);
            let mut dense = Checker::new(&dense, Scope::All);
            state_difference(&sparse.state().unwrap(), &dense.state().unwrap())
        };
        assert_eq!(difference(header(4, 10), header(4, 10)), None);
        for (sparse, dense, what) in [
            (header(4, 10), header(5, 10), "the class"),
            (header(9, 10), header(9, 11), "the cost"),
            (header(8, 10), header(9, 10), "the MST"),
        ] {
            assert!(difference(sparse, dense).is_some_and(|text| text.starts_with(what)), "{what}");
        }
    }

    #[test]
    fn an_end_that_only_one_search_calls_an_equilibrium_is_a_finding() {
        let mut sparse = SparseSearch::new(&header(4, 10));
        let mut dense = Checker::new(&header(5, 10), Scope::All);
        for record in [Record::settled(0, 20), Record::End] {
            sparse.0.observe(&record);
            dense.observe(&record);
        }
        let mut tally = CheckCount::default();
        let finding = sparse.ends_otherwise(&dense.finish(), Place::default(), &mut tally).unwrap();
        assert!(
            finding.message().contains("the first finds none, and the second one"),
            "{finding}"
        );
        assert_eq!((finding.check(), tally.failed()), (SPARSE_SEARCH, 1));
    }
}
