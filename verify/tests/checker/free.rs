//! The free rules: every improving move is offered and accepted, and no other.

use std::collections::BTreeSet;

use shapcast_metric::Rational;
use shapcast_verify::dynamics::trace::Header;
use shapcast_verify::dynamics::{Decision, Engine, Options, Record, Rules, Scenario};
use shapcast_verify::sweep::Sweep;
use shapcast_verify::{Check, Checker, Omission, Scope, Summary, check_scenario};

use crate::case;

const ORDERED: [Check; 5] =
    [Check::Select, Check::Step3d, Check::Lemma12, Check::Claim8, Check::Theorem2];

fn free() -> Options {
    Options::default().with_rules(Rules::Free)
}

/// A run of the repaired rules, judged as if its header said `free`.
fn judged_as_free(scenario: &Scenario, scope: Scope) -> Summary {
    let mut checker = Checker::new(&Header::of(scenario, free()), scope);
    scenario.play(Options::default()).for_each(|record| checker.observe(&record.unwrap()));
    checker.finish()
}

#[test]
fn what_rests_on_the_order_is_not_applied_and_the_rest_is() {
    let summary = check_scenario(&case("lemma-12-leaf-target"), free(), Scope::All);
    assert_eq!((summary.findings(), summary.bound()), (&[][..], None));
    assert!(summary.is_equilibrium() && summary.not_judged().contains(&Omission::Order));
    assert!(ORDERED.iter().all(|&check| summary.tally(check).applied() == 0));
    for check in
        [Check::Definition4, Check::Potential, Check::Claim15, Check::Equilibrium, Check::Lemma11]
    {
        assert!(summary.tally(check).applied() > 0, "{check}");
    }
}

#[test]
fn any_order_is_accepted_but_no_rehang() {
    for scope in [Scope::All, Scope::Final] {
        assert_eq!(judged_as_free(&case("lemma-12-leaf-target"), scope).findings(), []);
        let rehung = judged_as_free(&case("claim-8-descendant"), scope);
        assert_eq!(rehung.findings()[0].check(), Check::Observation1.id());
    }
}

#[test]
fn a_chooser_sees_every_improving_move_with_its_gain() {
    let (sweep, mut decisions) = (Sweep::new(1).with_only(&["trees", "fork"]).unwrap(), 0);
    for (run, &engine) in (0..40).zip(Engine::ALL.iter().cycle()) {
        let trial = sweep.trial(run);
        let mut checker = Checker::new(&Header::of(trial.scenario(), free()), Scope::All);
        let mut game = trial.scenario().play(free().with_engine(engine));
        loop {
            let mut offered = BTreeSet::new();
            let mut last = |decision: &Decision<'_>| {
                for candidate in decision.candidates().iter().filter(|_| decision.step().is_some())
                {
                    assert!(decision.gain(candidate) > Rational::ZERO);
                    offered.insert((candidate.vertex(), candidate.to()));
                }
                decision.candidates().len() - 1
            };
            let Some(record) = game.next_with(&mut last).map(Result::unwrap) else { break };
            if let Record::Move { vertex, to, .. } = record {
                offered.insert((vertex, to));
                decisions += usize::from(offered.len() > 1);
                assert_eq!(offered, checker.state().unwrap().improving_moves().collect());
            }
            checker.observe(&record);
        }
        assert_eq!(checker.finish().findings(), []);
    }
    assert!(decisions > 20, "{decisions}");
}

#[test]
fn a_sweep_asks_for_nothing_that_the_free_rules_lack() {
    let report = Sweep::new(0).with_rules(Rules::Free).with_runs(60).run();
    assert!(report.findings().is_empty() && report.total().step("fallback") > 0);
    let unreached = report.unreached();
    assert!(
        !unreached.iter().any(|what| what.contains("step") || what.contains("select")),
        "{unreached:?}"
    );
}
