//! Exhaustive mode, against a walk that merges nothing.

use std::collections::BTreeSet;

use shapcast_metric::Vertex;
use shapcast_verify::dynamics::trace::Header;
use shapcast_verify::dynamics::{Decision, Options, Record, Rules, Scenario};
use shapcast_verify::explore::explore;
use shapcast_verify::{Checker, Scope};

use crate::{case, only};

type Settled = BTreeSet<(u64, Vec<(Vertex, Vertex)>)>;

/// Replays the whole scenario for each sequence of choices; `None` if there are too many.
fn every_run(scenario: &Scenario, rules: Rules) -> Option<(Settled, usize)> {
    let (mut settled, mut open, mut runs) = (Settled::new(), vec![Vec::new()], 0);
    while let Some(given) = open.pop() {
        runs += 1;
        (runs < 300).then_some(())?;
        let (mut run, mut taken) =
            (scenario.play(Options::default().with_rules(rules)), Vec::new());
        let mut rule = |decision: &Decision<'_>| {
            let choice = given.get(taken.len()).copied();
            let others = (1..decision.candidates().len()).filter(|_| choice.is_none());
            open.extend(others.map(|other| [&taken[..], &[other]].concat()));
            taken.push(choice.unwrap_or(0));
            choice.unwrap_or(0)
        };
        while let Some(record) = run.next_with(&mut rule) {
            if let Record::Settled { epoch, .. } = record.unwrap() {
                settled.insert((epoch, run.game().parents().unwrap()));
            }
        }
    }
    Some((settled, runs))
}

#[test]
fn merging_states_loses_no_equilibrium() {
    let (sweep, mut branching) = (only(&["ties", "duplicates", "fork", "trees"], 0), 0);
    let trials = (0..150).map(|run| sweep.trial(run));
    for trial in trials.filter(|trial| trial.scenario().final_agents().len() <= 9) {
        for &rules in Rules::ALL {
            let Some((due, runs)) = every_run(trial.scenario(), rules) else { continue };
            let all = explore(trial.scenario(), rules, 100_000);
            let found = all.equilibria().iter().map(|e| (e.epoch(), e.parents().to_vec()));
            assert_eq!(found.collect::<Settled>(), due);
            assert!(all.is_complete() && (rules == Rules::Paper || all.findings().is_empty()));
            branching += usize::from(runs > 2);
        }
    }
    assert!(branching > 20, "{branching}");
}

#[test]
fn a_finding_comes_with_a_run_that_meets_it() {
    let scenario = case("step-3d-non-leaf");
    let all = explore(&scenario, Rules::Paper, 1000);
    let [route] = all.findings() else { panic!("{:?}", all.findings()) };
    let header = Header::of(&scenario, Options::default().with_rules(Rules::Paper));
    let mut checker = Checker::new(&header, Scope::All);
    route.records().iter().for_each(|record| checker.observe(record));
    assert_eq!(checker.finish().findings(), [route.finding().clone()]);
}

#[test]
fn the_limit_is_kept_and_told() {
    let scenario = case("step-3d-non-leaf");
    let needed = explore(&scenario, Rules::Repaired, 1000).branches();
    assert!(explore(&scenario, Rules::Repaired, needed).is_complete());
    let cut = explore(&scenario, Rules::Repaired, needed - 1);
    assert!(!cut.is_complete() && cut.branches() == needed - 1);
}
