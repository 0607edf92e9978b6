use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use shapcast_metric::{Geometry, Network, Points, Vertex};
use shapcast_verify::dynamics::trace::Header;
use shapcast_verify::dynamics::{
    Choice, Class, Dynamics, Epoch, Group, Options, Scenario, Schedule,
};
use shapcast_verify::{Check, Checker, Scope, check_scenario};

fn network(geometry: Geometry, places: Vec<[i64; 2]>) -> Network {
    let names = (0..places.len()).map(|i| format!("v{i}")).collect();
    Network::from_points(names, Points::from_ticks(geometry, places).unwrap()).unwrap()
}

/// Points at several scales, with ties and duplicates, and crowds that come, go and respond.
fn scenario() -> impl Strategy<Value = Scenario> {
    let coordinate = || (0..5i64, 0..4u32).prop_map(|(digit, scale)| digit * 12i64.pow(scale));
    let events = vec(vec((any::<usize>(), 0..16u32), 1..4), 1..25);
    (any::<bool>(), vec([coordinate(), coordinate()], 2..16), events).prop_map(
        |(is_round, places, events)| {
            let mut present = vec![0; places.len()];
            let epochs = events.iter().map(|events| {
                let mut epoch = Epoch::new();
                for &(at, what) in events {
                    let (v, slot) = (Vertex::new(at % places.len()), at % places.len());
                    let agents = if what > 11 { 1000u64.pow(what - 12) + 1 } else { 1 };
                    if what % 3 == 0 && present[slot] > 0 {
                        let leaving = if what % 2 == 0 { present[slot] } else { 1 };
                        present[slot] -= leaving;
                        epoch = epoch.depart(Group::new(v, leaving).with_first(0));
                    } else {
                        present[slot] += agents;
                        epoch = epoch.arrive(Group::new(v, agents));
                    }
                }
                match (events[0].1, present.iter().rposition(|&agents| agents > 0)) {
                    (1 | 2, Some(slot)) => epoch.respond(Vertex::new(slot), present[slot] / 2),
                    (4, _) => epoch.settle(),
                    _ => epoch,
                }
            });
            let (epochs, geometry) = (
                epochs.collect(),
                if is_round { Geometry::Euclidean } else { Geometry::Manhattan },
            );
            Scenario::new(network(geometry, places), Vertex::new(0), epochs).unwrap()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 250, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_checker_agrees_with_the_engine(scenario in scenario(), seed: Option<u64>) {
        let choice = if seed.is_some() { Choice::Random } else { Choice::First };
        for &dynamics in Dynamics::ALL {
            let options = Options::default().with_dynamics(dynamics).with_choice(choice).with_seed(seed.unwrap_or(0));
            let summary = check_scenario(&scenario, options, Scope::All);
            prop_assert_eq!(summary.findings(), []);
            prop_assert!(summary.is_equilibrium() || dynamics == Dynamics::NonEqP);

            let mut plain = Checker::with_plain_rationals(&Header::of(&scenario, options), Scope::All);
            let mut run = scenario.play(options);
            run.by_ref().for_each(|record| plain.observe(&record.unwrap()));
            let (plain, mut game) = (plain.finish(), run.into_game());
            prop_assert_eq!((plain.findings(), plain.class()), (summary.findings(), summary.class()));
            prop_assert_eq!((game.cost(), game.mst()), (summary.cost(), summary.mst()));
            prop_assert_eq!(game.parents(), summary.parents().map(<[_]>::to_vec));
            prop_assert!(game.class().is_none_or(|class| class == summary.class()));
        }
    }
}

#[test]
fn a_large_final_state_is_judged_without_all_pairs() {
    let places = (0..1500i64).map(|i| [i * i * 7919 % 100_003, i * i * i % 99_991]).collect();
    let terminals: Vec<_> = Vertex::all(1500).collect();
    let epochs = Schedule::new().with_churn(0.3).unwrap().epochs(&terminals);
    let scenario =
        Scenario::new(network(Geometry::Euclidean, places), terminals[0], epochs).unwrap();
    let summary = check_scenario(&scenario, Options::default(), Scope::UpTo(40));
    assert_eq!((summary.findings(), summary.class()), (&[][..], Class::BalancedEquilibrium));
    assert!(!summary.is_thorough() && summary.tally(Check::Duals).applied() > 0);

    // Without its last move and its costs, the same run is caught by the final check alone.
    let mut records: Vec<_> = scenario.play(Options::default()).map(Result::unwrap).collect();
    let last_move = records
        .iter()
        .rposition(|r| matches!(r, shapcast_verify::dynamics::Record::Move { .. }))
        .unwrap();
    records.drain(last_move..records.len() - 1);
    let mut checker = Checker::new(&Header::of(&scenario, Options::default()), Scope::Final);
    records.iter().for_each(|record| checker.observe(record));
    let summary = checker.finish();
    assert!(summary.vertices() > 1000 && !summary.is_equilibrium());
    assert!(
        summary
            .findings()
            .iter()
            .any(|finding| finding.message().contains("has an improving move"))
    );
}
