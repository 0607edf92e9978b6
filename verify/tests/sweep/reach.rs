//! The generators reach the hard steps, and the shrinker keeps what they find.

use std::collections::{BTreeMap, BTreeSet};

use shapcast_metric::{MAX_DISTANCE, Vertex, validate};
use shapcast_verify::dynamics::{Choice, Class, Dynamics, Options, Record, Rules};
use shapcast_verify::sweep::{ENGINES, SPARSE_SEARCH, Sweep, Trial};
use shapcast_verify::{Check, Scope, check_scenario};

use crate::{case, only};

#[test]
fn a_short_sweep_applies_every_check_and_finds_nothing() {
    let report = Sweep::new(0).with_runs(250).run();
    assert!(report.findings().is_empty(), "{:#?}", report.findings());
    assert!(Check::ALL.iter().all(|check| report.total().check(check.id()).applied() > 0));
    assert!(report.generators().all(|(_, runs)| runs > 0));
    assert!(report.reachable().runs() > 0 && report.arbitrary().runs() > 0);
}

#[test]
fn the_second_opinions_follow_the_first_runs_and_some_of_the_rest() {
    let followed = |runs| {
        let report = only(&["line"], runs).run();
        // Every state is compared, and so are those that a move leaves from.
        assert!(report.total().check(SPARSE_SEARCH).applied() > 10 * 200);
        report.total().check(ENGINES).applied()
    };
    assert_eq!(followed(200), 200);
    assert!((210..260).contains(&followed(1200)));
}

#[test]
fn nooses_reach_every_kind_of_rehang_in_many_shapes() {
    let sweep = only(&["nooses"], 300);
    let report = sweep.run();
    assert_eq!(report.total().rehangs().count(), 6);
    assert!(report.total().rehangs().all(|(_, count)| count >= 25), "{report}");
    assert!(report.findings().is_empty(), "{:#?}", report.findings());

    // The counts again from the records, and what else tells one rehanging move from another.
    let (mut due, mut shapes) = (BTreeMap::<&str, u64>::new(), BTreeSet::new());
    for trial in (0..300).map(|run| sweep.trial(run)) {
        for record in trial.scenario().play(trial.options()).flatten() {
            let Record::Move { step, vertex, rehang, .. } = record else { continue };
            let movers = [vertex].into_iter().chain(rehang.iter().map(|&(v, _)| v));
            let elsewhere: Vec<_> = movers.zip(&rehang).map(|(u, &(_, to))| to != u).collect();
            *due.entry("chain").or_default() += u64::from(rehang.len() >= 2);
            *due.entry("elsewhere").or_default() += elsewhere.iter().filter(|&&e| e).count() as u64;
            if !rehang.is_empty() {
                *due.entry(step.name()).or_default() += 1;
                shapes.insert((step, elsewhere));
            }
        }
    }
    assert_eq!(report.total().rehangs().collect::<BTreeMap<_, _>>(), due);
    assert!(shapes.len() >= 30, "{shapes:?}");
}

#[test]
fn lassos_reach_every_kind_of_rehang_from_the_empty_game() {
    let report = only(&["lasso", "fork-lasso"], 200).run();
    assert!(report.reachable().rehangs().all(|(_, count)| count > 0), "{report}");
    assert!(report.findings().is_empty(), "{:#?}", report.findings());
}

#[test]
fn the_stated_limits_are_reached() {
    let sweep = only(&["huge-crowds", "huge-lengths"], 120);
    let (mut most_agents, mut longest) = (0, 0);
    for trial in (0..120).map(|run| sweep.trial(run)) {
        let mut run = trial.scenario().play(trial.options());
        while run.next().is_some() {
            most_agents = most_agents.max(run.game().total_agents());
        }
        let (game, last) = (run.game(), run.game().revealed().len() - 1);
        let from_last =
            game.revealed().iter().map(|&v| game.metric().distance(v, game.revealed()[last]));
        longest = from_last.fold(longest, u64::max);
    }
    assert_eq!((most_agents, longest), (10u64.pow(18), MAX_DISTANCE));
    assert_eq!(sweep.run().findings().len(), 0);
}

#[test]
fn the_gadgets_reach_every_step_from_the_empty_game() {
    let report = only(&["fork", "lasso"], 200).run();
    for step in ["2", "3a", "3b", "3c", "3d", "4", "rehang"] {
        assert!(report.reachable().step(step) >= 5, "{step}\n{report}");
    }
    assert!(report.findings().is_empty());
}

#[test]
fn as_printed_three_statements_fail_and_their_witnesses_replay() {
    let report = only(&["fork", "lasso"], 400).with_rules(Rules::Paper).run();
    for id in ["claim-8", "lemma-12", "step-3d"] {
        let failure = report.findings().iter().find(|failure| failure.check() == id).expect(id);
        let witness = failure.witness().unwrap();
        assert!(failure.is_reachable() && witness.vertices() <= failure.vertices());
        let trial = witness.trial().unwrap();
        validate(&**trial.scenario().network().metric()).unwrap();
        let replay = |options| check_scenario(trial.scenario(), options, Scope::All);
        assert!(replay(trial.options()).findings().contains(witness.finding()));
        assert_eq!(replay(trial.options().with_rules(Rules::Repaired)).findings(), []);
    }
}

#[test]
fn the_shrinker_drops_what_does_not_matter() {
    let trial =
        Trial::new(case("lemma-12-leaf-target"), Options::default().with_rules(Rules::Paper));
    let witness = Sweep::new(0).shrink(&trial, "lemma-12").unwrap();
    assert!(witness.vertices() < trial.scenario().final_agents().len());
    assert!(witness.trial().unwrap().scenario().epochs().len() < trial.scenario().epochs().len());
    assert!(Sweep::new(0).shrink(&trial, "claim-8").is_none());
}

#[test]
fn a_run_depends_on_the_seed_and_its_index_alone() {
    let text = |sweep: &Sweep, run| sweep.trial(run).scenario().to_json();
    let (sweep, other) = (Sweep::new(5), Sweep::new(5).with_rules(Rules::Paper).with_runs(7));
    assert!((0..60).all(|run| text(&sweep, run) == text(&other, run)));
    assert_ne!(text(&sweep, 0), text(&Sweep::new(6), 0));
}

#[test]
fn the_runs_cover_each_kind_of_input() {
    let sweep = only(&["large", "duplicates", "near-ties", "two-phase", "non-eq-p"], 0);
    let trials: Vec<_> = (0..150).map(|run| sweep.trial(run)).collect();
    let some = |is_kind: &dyn Fn(&Trial) -> bool| trials.iter().any(is_kind);
    let metric = |trial: &Trial| trial.scenario().network().metric().clone();
    assert!(some(&|t| metric(t).vertex_count() >= 24 && metric(t).structure().points().is_some()));
    assert!(some(&|t| metric(t).vertex_count() >= 24 && metric(t).structure().graph().is_some()));
    let first_distance = |t: &Trial| metric(t).distance(Vertex::new(0), Vertex::new(1));
    assert!(some(&|t| first_distance(t) == 0) && some(&|t| first_distance(t) > 1 << 53));
    assert!(Choice::ALL.iter().all(|&choice| some(&|t| t.options().choice() == choice)));
    assert!(Dynamics::ALL.iter().all(|&dynamics| some(&|t| t.options().dynamics() == dynamics)));
}

#[test]
fn every_arbitrary_start_is_inside_the_induction() {
    let sweep = only(&["trees", "large-trees", "nooses", "brink", "slack", "huge-crowds"], 0);
    let mut starts = 0;
    for trial in (0..400).map(|run| sweep.trial(run)).filter(|trial| !trial.is_reachable()) {
        let class = trial.scenario().game(Options::default()).class().unwrap();
        assert!(class <= Class::LeafUnbalanced);
        starts += 1;
    }
    assert!(starts > 300);
    // In these runs a guide's change puts two non-leaves of the start on one cut.
    for run in [126_179, 448_106] {
        let trial = Sweep::new(1).trial(run);
        let class = trial.scenario().game(Options::default()).class().unwrap();
        assert!(!trial.is_reachable() && class <= Class::LeafUnbalanced, "{run}");
    }
}

#[test]
fn plain_rationals_give_the_same_counts() {
    let sweep = only(&["near-ties", "ties", "fork"], 30);
    let counts = |sweep: Sweep| {
        let report = sweep.run();
        report.total().checks().map(|(_, n)| (n.applied(), n.failed())).collect::<Vec<_>>()
    };
    assert_eq!(counts(sweep.clone().with_plain_rationals()), counts(sweep));
}
