//! Records that cannot be true, and true ones that are unusual.

use std::sync::Arc;

use shapcast_dynamics::{Arrival, Epoch, Group, Options, Record, Scenario};
use shapcast_metric::{Network, Unit, Vertex};

use super::failed;
use crate::example::{Example, Unchecked};
use crate::{Check, Omission, Scope, check_scenario};

const R: Vertex = Vertex::new(0);
const A: Vertex = Vertex::new(1);
const B: Vertex = Vertex::new(2);

fn line() -> Example {
    Example::new("r a 10, a b 1, r c 10")
}

#[test]
fn a_record_that_cannot_be_replayed_stops_the_checker() {
    let (tree, paths) = (line(), line().non_eq_p());
    let most = "arrive a:r; settled; arrive a*999999999999999999; settled";
    assert_eq!(failed(&tree.summary(most)), "");
    for (example, records, words) in [
        (&tree, "arrive a:r*0", "a group has at least 1"),
        (&tree, &format!("{most}; arrive a"), "a group has at least 1"),
        (&tree, "arrive a", "a parent in the tree"),
        (&tree, "arrive a:r b:a", "a parent in the tree"),
        (&tree, "arrive a:r c:r; settled; arrive a:c", "its own parent"),
        (&tree, "arrive a:r; settled; arrive a:c", "its own parent"),
        (&tree, "arrive r:c", "its own parent"),
        (&tree, "arrive a:r; depart a*2", "has 1 agent"),
        (&tree, "arrive a:r; depart a*0", "has 1 agent"),
        (&tree, "depart a", "has 0 agents"),
        (&tree, "arrive a:r; move 2 a:a", "cannot move"),
        (&tree, "arrive a:r; move 2 r:a", "cannot move"),
        (&tree, "arrive a:r c:r; depart c; move 2 a:c", "cannot move"),
        (&tree, "arrive a:r b:r; move 3d a:b a:r", "not below the last mover"),
        (&tree, "arrive a:r b:r c:r; move 3d a:b c:a", "not below the last mover"),
        (&tree, "arrive a:r; close", "no record of this type"),
        (&tree, "end; arrive a:r", "after the end"),
        (&paths, "arrive a:r", "must lead from"),
        (&paths, "arrive a>b>r", "must lead from"),
        (&paths, "arrive a>r; arrive b>a", "must lead from"),
        (&paths, "arrive a>r; arrive b>a>b>r", "must lead from"),
        (&paths, "arrive a>r; move 2 a:r", "only EQ-P"),
        (&paths, "arrive a>r b>r; arrive b>a>r; reroute b>r*2", "one path"),
    ] {
        let mut checker = example.checker(records);
        assert!(checker.state().is_none(), "{records}");
        let summary = checker.finish();
        let last = summary.findings().last().expect(records);
        assert!(
            last.check() == "observation-1" && last.message().contains(words),
            "{records}: {last}"
        );
        assert!(!summary.is_complete() && !summary.is_equilibrium(), "{records}");
        assert_eq!((summary.bound(), summary.parents()), (None, None), "{records}");
    }
}

#[test]
fn a_path_starts_at_its_agents() {
    let mut checker = line().non_eq_p().checker("arrive a>r");
    checker.observe(&Record::arrive(0, vec![Arrival::new(B, 1).with_path(vec![A, R])]));
    assert!(checker.findings()[0].message().contains("must lead from \"b\""));
}

#[test]
fn every_epoch_is_ended_and_so_is_the_run() {
    for example in [line(), line().non_eq_p()] {
        let arrival = if example.header().options() == Options::default() { "a:r" } else { "a>r" };
        let open = example.checker(&format!("arrive {arrival}"));
        for next in [Record::End, Record::settled(1, 10)] {
            let mut checker = open.clone();
            checker.observe(&next);
            assert!(checker.findings()[0].message().starts_with("epoch 0 has no"));
        }
        let mut earlier = example.checker("settled; settled");
        earlier.observe(&Record::settled(1, 0));
        assert_eq!(earlier.findings(), []);
        earlier.observe_at(40, &Record::settled(0, 0));
        assert_eq!((earlier.findings()[0].line(), earlier.findings()[0].epoch()), (40, 0));
        assert!(open.finish().findings()[0].message().contains("cut off"));
    }
    assert_eq!(failed(&line().start("a:r").summary("")), "observation-1");
    assert_eq!(failed(&line().start("a").summary("")), "");
}

#[test]
fn an_event_waits_for_the_tree_to_settle() {
    let twins = Example::new("r a 100, r b 100, a b 1, r c 100");
    assert_eq!(failed(&twins.summary("arrive a:r b:r; depart b; settled")), "");
    assert_eq!(failed(&twins.summary("arrive a:r b:r; move 3d a:b; arrive c:r; settled")), "");
    let hasty = twins.summary("arrive a:r b:r; arrive c:r; move 3d a:b; settled");
    assert_eq!((failed(&hasty).as_str(), hasty.findings()[0].line()), ("theorem-2", 3));
}

#[test]
fn a_parent_or_path_that_is_not_needed_must_still_be_true() {
    let judge = |example: Example, first: &str, arrival: Arrival| {
        let mut checker = example.checker(&format!("arrive {first}; settled"));
        checker.observe(&Record::arrive(1, vec![arrival]));
        checker.findings().len()
    };
    let newcomer =
        |parent, path: &[Vertex]| Arrival::new(B, 1).with_parent(parent).with_path(path.into());
    assert_eq!(judge(line(), "a:r", newcomer(A, &[B, A, R])), 0);
    assert_eq!(judge(line(), "a:r", newcomer(A, &[B, R])), 1);
    assert_eq!(judge(line(), "a:r", Arrival::new(A, 1).with_parent(R).with_path(vec![A, R])), 0);
    assert_eq!(judge(line().non_eq_p(), "a>r", newcomer(A, &[B, A, R])), 0);
    assert_eq!(judge(line().non_eq_p(), "a>r", newcomer(R, &[B, A, R])), 1);
}

#[test]
fn agents_on_one_vertex_keep_their_numbers() {
    // Agents 0 and 1 of `b` go straight, 2 to 4 through `a`, and 5 straight.
    let example = line().non_eq_p().bare();
    let queue = example.checker("arrive a>r b>r; arrive b>r; arrive b>a>r*3; arrive b>r");
    let after = |groups: &[(u64, u64)]| {
        let mut checker = queue.clone();
        let groups = groups.iter().map(|&(first, agents)| Group::new(B, agents).with_first(first));
        checker.observe(&Record::depart(0, groups.collect()));
        let summary = checker.finish();
        (summary.cost(), summary.agents())
    };
    assert_eq!(after(&[(2, 3)]), (21, 4));
    assert_eq!(after(&[(1, 3)]), (22, 4));
    assert_eq!(after(&[(5, 1), (0, 2)]), (11, 4));
    assert_eq!(after(&[(1, 2), (1, 2)]), (21, 3));
    assert_eq!(after(&[(4, 3)]), (22, 7));
    assert!(example.summary("arrive a>r b>r; arrive b>a>r; close").parents().is_none());
}

#[test]
fn only_ten_findings_of_a_check_are_kept() {
    let summary = line().summary(&["settled 1"; 12].join(";"));
    assert_eq!((summary.findings().len(), summary.tally(Check::Observation1).failed()), (10, 12));
}

#[test]
fn an_edge_of_length_zero_may_close_a_cycle() {
    let summary =
        Example::new("r a 0, a b 0").non_eq_p().bare().summary("arrive a>r b>r a>b>r; settled");
    assert_eq!((failed(&summary).as_str(), summary.tally(Check::Lemma3).applied()), ("", 1));
}

/// The root is 1 from all others, and they are 99 apart. One agent comes to each.
fn spokes(count: usize) -> Scenario {
    let distance = |u, v| {
        if u == v {
            0
        } else if u == 0 || v == 0 {
            1
        } else {
            99
        }
    };
    let names = (0..count).map(|i| format!("v{i}")).collect();
    let network = Network::new(names, Arc::new(Unchecked(count, distance)), Unit::default());
    let epochs = Vertex::all(count).skip(1).map(|v| Epoch::new().arrive(v)).collect();
    Scenario::new(network.unwrap(), R, epochs).unwrap()
}

#[test]
fn distances_that_are_no_metric_are_blamed_and_no_lemma_is() {
    for &dynamics in shapcast_dynamics::Dynamics::ALL {
        for scope in [Scope::All, Scope::Final] {
            let summary =
                check_scenario(&spokes(4), Options::default().with_dynamics(dynamics), scope);
            assert_eq!((failed(&summary).as_str(), summary.is_complete()), ("metric", false));
            let words = r#"from "v1" to "v2" it is 99, but only 2 through "v0""#;
            assert!(summary.findings()[0].message().ends_with(words));
        }
    }
}

#[test]
fn a_metric_that_was_taken_on_trust_is_tested_once_something_fails() {
    let example = Example::of(spokes(3).network().clone());
    let judge = |cost| {
        let mut checker = crate::Checker::with_sparse_search(&example.header());
        checker
            .observe(&Record::arrive(1, [A, B].map(|v| Arrival::new(v, 1).with_parent(R)).into()));
        checker.observe(&Record::settled(1, cost));
        checker.observe(&Record::End);
        checker.replay.may_keep_table = true;
        checker.finish()
    };
    assert!(judge(2).findings().is_empty() && judge(2).not_judged().contains(&Omission::Metric));
    assert_eq!(failed(&judge(3)), "metric observation-1");
}
