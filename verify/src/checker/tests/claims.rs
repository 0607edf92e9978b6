//! Headers that claim to be the lower bound.

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Dynamics, Epoch, Group, Options, Record, Scenario};
use shapcast_lowerbound::LowerBound;
use shapcast_metric::{Graph, Matrix, Network, Ticks, Vertex};

use super::failed;
use crate::example::Example;
use crate::{Check, Checker, Scope, Summary};

type Edges = Vec<(Vertex, Vertex, Ticks)>;

fn play(g: &LowerBound, network: Network, epochs: Vec<Epoch>, dynamics: Dynamics) -> Summary {
    let (scenario, options) = (Scenario::new(network, g.root(), epochs), Options::default());
    let (scenario, options) = (scenario.unwrap(), options.with_dynamics(dynamics));
    let mut checker =
        Checker::new(&Header::of(&scenario, options).with_lower_bound(g.m()), Scope::Final);
    scenario.play(options).for_each(|record| checker.observe(&record.unwrap()));
    checker.finish()
}

/// Why Theorem 1 refuses a run, if it does.
fn refusal(summary: &Summary) -> String {
    let finding = summary.findings().iter().find(|finding| finding.check() == "theorem-1");
    finding.map_or("", |finding| finding.message().split_once(", but ").unwrap().1).into()
}

#[test]
fn the_true_lower_bound_passes_in_any_form() {
    for m in 1..=3 {
        let g = LowerBound::new(m).unwrap();
        let (names, unit) = (g.network().names().to_vec(), g.network().unit().clone());
        let matrix =
            Network::from_matrix(names, Matrix::from_metric(&**g.network().metric()), unit);
        for network in [g.network().clone(), matrix.unwrap()] {
            let summary = play(&g, network, g.schedule().collect(), Dynamics::NonEqP);
            assert_eq!(
                (failed(&summary).as_str(), summary.tally(Check::Theorem1).applied()),
                ("", 1)
            );
        }
    }
}

#[test]
fn another_graph_is_refused_under_every_dynamics() {
    let g = LowerBound::new(2).unwrap();
    let vertex = |name| g.network().vertex(name).unwrap();
    let refusal_of = |change: &dyn Fn(&mut Edges)| {
        let mut edges: Vec<_> = g.network().metric().structure().graph().unwrap().edges().collect();
        change(&mut edges);
        let (names, unit) = (g.network().names().to_vec(), g.network().unit().clone());
        let network = Network::from_graph(names, Graph::new(13, edges).unwrap(), unit).unwrap();
        let [eq_p, non_eq_p] = [Dynamics::EqP, Dynamics::NonEqP]
            .map(|dynamics| refusal(&play(&g, network.clone(), g.schedule().collect(), dynamics)));
        assert_eq!(eq_p, non_eq_p);
        eq_p
    };
    assert_eq!(refusal_of(&|edges| edges.push((g.root(), vertex("v^2_1_1"), 6))), "");
    assert_eq!(
        refusal_of(&|edges| edges.push((g.root(), vertex("v^2_1_1"), 5))),
        r#""v^2_1_1" and "r" are 2.5 apart, and in G_2 they are 3 apart"#
    );
    assert!(refusal_of(&|edges| edges[0].2 = 3).contains("are 1.5 apart"));
    assert!(refusal_of(&|edges| _ = edges.pop()).contains("in G_2 they are 0.5 apart"));
}

#[test]
fn other_vertices_a_start_or_another_root_are_refused() {
    let g_1 = || Example::new("r v^0_1_1 1, v^0_1_1 v^1_1_1 1").non_eq_p();
    for (example, reason) in [
        (g_1().claiming(0), "m is at least 1"),
        (g_1().claiming(2), "it has 3 vertices, and G_2 has 13"),
        (g_1().claiming(1).start("v^0_1_1"), "it has a `start`"),
    ] {
        assert!(refusal(&example.summary("")).starts_with(reason), "{reason}");
    }
    let header = Header::new(g_1().header().network().clone(), Vertex::new(1), Options::default());
    let checker = Checker::new(&header.unwrap().with_lower_bound(1), Scope::All);
    assert!(refusal(&checker.finish()).starts_with("its root is"));
}

#[test]
fn another_schedule_is_refused_under_every_dynamics() {
    let g = LowerBound::new(2).unwrap();
    let vertex = |name| g.network().vertex(name).unwrap();
    let (inner, middle, end) = (vertex("v^0_1_1"), vertex("v^1_1_1"), vertex("v^2_1_1"));
    let arrive = |at, agents| Epoch::new().arrive(Group::new(at, agents));
    let depart = |at, agents| Epoch::new().depart(Group::new(at, agents));
    let is_refused = |change: &dyn Fn(&mut Vec<Epoch>)| {
        let mut epochs: Vec<_> = g.schedule().collect();
        change(&mut epochs);
        let [eq_p, non_eq_p] = [Dynamics::EqP, Dynamics::NonEqP]
            .map(|dynamics| refusal(&play(&g, g.network().clone(), epochs.clone(), dynamics)));
        assert_eq!(eq_p.is_empty(), non_eq_p.is_empty());
        !eq_p.is_empty()
    };
    // A round is three epochs, and a phase four rounds.
    let first_round =
        |round: Vec<Epoch>| is_refused(&|epochs| _ = epochs.splice(..3, round.clone()));
    let (paving, leaving) =
        ([arrive(inner, 4), arrive(middle, 4)], [depart(middle, 4), depart(inner, 4)]);
    let arrives = [arrive(end, 1)];
    assert!(!is_refused(&|epochs| epochs.chunks_mut(12).for_each(|phase| phase.rotate_left(3))));
    assert!(!first_round(vec![
        arrive(inner, 1),
        arrive(inner, 3),
        arrive(middle, 4),
        arrive(end, 1),
        depart(inner, 1),
        depart(middle, 4),
        depart(inner, 3),
    ]));

    assert!(is_refused(&|epochs| epochs[..12].rotate_left(3)));
    assert!(is_refused(&|epochs| epochs.truncate(21)));
    assert!(is_refused(&|epochs| epochs.extend_from_within(..3)));
    assert!(is_refused(&|epochs| epochs[23] = arrive(vertex("v^2_2_2"), 1)));
    assert!(is_refused(&|epochs| *epochs = [&epochs[..3]; 8].concat()));
    let at_once = [arrive(inner, 4).arrive(Group::new(middle, 4))];
    assert!(first_round([&at_once[..], &arrives, &leaving].concat()));
    assert!(first_round([&paving[..], &leaving, &arrives].concat()));
    assert!(first_round([&paving[..], &arrives].concat()));
    assert!(first_round([&paving[..], &[arrive(end, 2)], &leaving].concat()));
    assert!(first_round([&paving[..], &arrives, &leaving, &[depart(end, 1)]].concat()));
    assert!(first_round([&paving[1..], &arrives, &leaving[..1]].concat()));
}

#[test]
fn the_refusal_says_where_the_schedule_was_left() {
    let g_1 = Example::lower_bound(1);
    let round = "arrive v^0_1_1>r; arrive v^1_1_1>v^0_1_1>r";
    let refusal_of = |records: &str| refusal(&g_1.summary(&format!("{records}; close")));
    assert_eq!(refusal_of(&format!("{round}; depart v^0_1_1")), "");
    assert_eq!(refusal_of(round), "it ends after 0 of the schedule's 1 rounds");
    assert_eq!(refusal_of("arrive v^0_1_1>r"), "it ends after 0 of the schedule's 1 rounds");
    for stray in ["reroute v^1_1_1>r; depart v^0_1_1", "arrive v^0_1_1>r; depart v^0_1_1*2"] {
        assert!(refusal_of(&format!("{round}; {stray}")).starts_with("line 4 is not"));
    }
    let mut eq_p = Example::of(g_1.header().network().clone()).claiming(1).checker("settled");
    assert_eq!(eq_p.findings(), []);
    eq_p.observe(&Record::End);
    assert_eq!(eq_p.findings().len(), 1);
}
