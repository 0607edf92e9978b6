//! True lemmas fail on no trace, so here their checks are shown states that have been tampered with.

use std::sync::Arc;

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Epoch, Options, Rules, Scenario, Start};
use shapcast_metric::{Graph, Metric, Network, Ticks, Unit, Vertex};
use shapcast_routing::Potential;

use super::{Judge, moves, states};
use crate::check::amount::Float;
use crate::check::case::Case;
use crate::check::followers::{self, Wave};
use crate::check::view::View;
use crate::check::{Check, Scope, check_scenario, cuts};

/// Leaves `a` and `b` hang from the root by edges of 100, and are `gap` apart.
fn twins(gap: Ticks) -> (Case, Judge<Float>, View) {
    let [r, a, b] = [0, 1, 2].map(Vertex::new);
    let graph = Graph::new(3, [(r, a, 100), (r, b, 100), (a, b, gap)]).unwrap();
    let network =
        Network::from_graph(["r", "a", "b"].map(String::from).into(), graph, Unit::default());
    let start = Start::new().hang(a, r, 1).hang(b, r, 1);
    let scenario = Scenario::from_start(network.unwrap(), r, start, Vec::new()).unwrap();
    let (mut case, shape) = Case::open(&Header::of(&scenario, Options::default()), usize::MAX);
    let judge = Judge::new(&mut case, shape);
    assert_eq!(case.ledger.findings, []);
    let view = case.view.clone().unwrap();
    (case, judge, view)
}

fn failed(case: &Case) -> Vec<&str> {
    case.ledger.findings.iter().map(|finding| finding.check()).collect()
}

#[test]
fn claim_7_and_lemma_11_object_when_the_moves_are_hidden() {
    let (mut case, mut judge, mut view) = twins(1);
    view.moves.clear();
    judge.adopt(&mut case, view);
    assert_eq!(failed(&case), ["claim-7", "lemma-11"]);
}

#[test]
fn lemma_11_objects_to_a_move_that_no_path_backs() {
    let (mut case, mut judge, mut view) = twins(50);
    view.moves.push((1, 2, 50));
    judge.check_lemma_11(&mut case, &view);
    assert_eq!(failed(&case), ["lemma-11"]);
}

#[test]
fn claim_15_objects_to_a_move_that_was_not_there_before() {
    let (mut case, _, after) = twins(1);
    moves::check_claim_15(&mut case, &twins(50).2, &after, 1);
    assert_eq!(failed(&case), ["claim-15"]);
}

#[test]
fn lemma_6_and_theorem_2_object_to_long_edges() {
    let (mut case, mut judge, mut view) = twins(100);
    view.shape.spots[1].length = 32 * 200 - 100;
    states::check_lemma_6(&mut case, &view);
    view.shape.spots[1].length -= 1;
    view.shape.cost = 97 * 200;
    states::check_lemma_6(&mut case, &view);
    assert_eq!(failed(&case), ["lemma-6"]);
    view.shape.spots[1].length = 100;
    view.shape.cost += 1;
    judge.adopt(&mut case, view);
    judge.check_settled(&mut case);
    assert_eq!(failed(&case), ["lemma-6", "lemma-6", "theorem-2"]);
}

#[test]
fn lemma_5_objects_to_too_many_cuts() {
    let (mut case, ..) = twins(100);
    for k in [12, 13] {
        cuts::check_lemma_5(&case.world, &mut case.ledger, Rules::Repaired, 192, 6, k);
    }
    assert_eq!(failed(&case), ["lemma-5"]);
}

#[test]
fn potential_objects_when_the_result_is_not_what_the_movers_made() {
    let (mut case, mut judge, _) = twins(1);
    let wave = Wave { agents: 1, from: vec![1, 0], to: vec![1, 2, 0] };
    let wrong = |_: &_| Potential::of_edges([(1, 1), (100, 1)]);
    followers::check::<Float>(&case.world, &mut case.ledger, &mut judge.web, &[wave], wrong);
    assert_eq!(failed(&case), ["potential"]);
}

#[test]
fn duals_objects_to_distances_that_are_no_metric() {
    struct Spokes;
    impl Metric for Spokes {
        fn vertex_count(&self) -> usize {
            3
        }
        fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
            [[0, 1, 1], [1, 0, 99], [1, 99, 0]][u.index()][v.index()]
        }
    }
    let network =
        Network::new(["r", "a", "b"].map(String::from).into(), Arc::new(Spokes), Unit::default());
    let epochs = vec![Epoch::new().arrive(Vertex::new(1)).arrive(Vertex::new(2))];
    let scenario = Scenario::new(network.unwrap(), Vertex::new(0), epochs).unwrap();
    assert!(
        check_scenario(&scenario, Options::default(), Scope::All).tally(Check::Duals).failed() > 0
    );
}
