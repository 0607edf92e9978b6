//! A user's check, generator and choice rule.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use shapcast_verify::State;
use shapcast_verify::dynamics::{Decision, Record};
use shapcast_verify::sweep::{ENGINES, PANIC, Sweep, Verdict};

use crate::{case, only};

#[test]
fn a_false_conjecture_is_shrunk_to_its_least_counterexample() {
    let few = |_: &Record, state: &State<'_>| {
        let inner = state.revealed().iter().filter(|&&v| state.parent(v).is_some()).count();
        Verdict::at_most("edges, and 2", (inner as u64).into(), 2u64.into())
    };
    let report =
        only(&["uniform", "graph", "sphere"], 10).with_effort(1500).with_check("few", few).run();
    assert!(report.total().check("few").tightest().unwrap().ratio() > 1.0);
    assert_eq!(report.findings().len(), 3);
    for failure in report.findings() {
        let witness = failure.witness().unwrap();
        assert_eq!((failure.check(), witness.vertices()), ("few", 4));
        let scenario = witness.trial().unwrap().scenario().clone();
        assert_eq!(scenario.network().names().len(), 4);
        assert!(scenario.final_agents()[1..].iter().all(|group| group.agents() <= 1));
    }
}

#[test]
fn a_conjecture_remembers_one_run_only() {
    let mut has_ended = false;
    let fresh = move |record: &Record, _: &State<'_>| match std::mem::replace(
        &mut has_ended,
        *record == Record::End,
    ) {
        true => Verdict::fails("a record follows the end", Vec::new()),
        false => Verdict::holds(),
    };
    let count = only(&["line"], 5).with_check("fresh", fresh).run().total().check("fresh");
    assert!(count.applied() > 5 && count.failed() == 0);
}

fn twins(runs: u64) -> Sweep {
    let sweep = Sweep::new(0).with_generator("twins", 1, |_| case("step-3d-non-leaf"));
    sweep.with_only(&["twins"]).unwrap().with_runs(runs).with_effort(0)
}

#[test]
fn a_choice_rule_decides_the_any_choices() {
    let b_moves = |record: &Record, state: &State<'_>| match record {
        Record::Move { vertex, .. } if state.network().name(*vertex) == "b" => Verdict::holds(),
        _ => Verdict::not_applied(),
    };
    let moves_of_b = |rule: fn(&Decision<'_>) -> usize| {
        let report = twins(8).with_check("b", b_moves).with_chooser("rule", rule).run();
        report.total().check("b").applied()
    };
    assert_eq!([moves_of_b(|_| 0), moves_of_b(|d| d.candidates().len() - 1)], [0, 8]);
}

#[test]
fn a_difference_between_the_engines_is_a_finding() {
    // The engines ask in turn, so this rule gives them different answers.
    static ASKED: AtomicUsize = AtomicUsize::new(0);
    let report =
        twins(1).with_chooser("fickle", |_: &Decision<'_>| ASKED.fetch_add(1, Relaxed) % 2).run();
    assert_eq!(report.total().check(ENGINES).failed(), 1);
    assert_eq!(report.findings()[0].check(), ENGINES);
}

#[test]
fn a_panic_fails_the_sweep_and_no_lemma() {
    let in_engine = twins(2).with_chooser("wild", |_: &Decision<'_>| 99);
    let in_generator = Sweep::new(0).with_generator("broken", 1, |_| panic!("no scenario"));
    for sweep in [in_engine, in_generator.with_only(&["broken"]).unwrap().with_runs(2)] {
        let report = sweep.run();
        assert_eq!(report.total().aborted().collect::<Vec<_>>(), [(PANIC, 2)]);
        assert_eq!(report.findings().iter().filter(|failure| failure.check() == PANIC).count(), 2);
        assert!(report.total().checks().all(|(_, count)| count.failed() == 0));
    }
}
