use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use shapcast_dynamics::metric::{Geometry, Graph, Matrix, Metric, Points, Vertex};
use shapcast_dynamics::{Choice, Engine, Epoch, Game, Group, Options, Rules};

fn metric(kind: u8, places: &[[i64; 2]]) -> Arc<dyn Metric> {
    let points = |geometry, spread: i64| {
        Points::from_ticks(geometry, places.iter().map(|place| place.map(|c| c % spread))).unwrap()
    };
    let edges = places.iter().enumerate().flat_map(|(i, &[x, y])| {
        let [u, v, w] = [i, x as usize % i.max(1), y as usize % places.len()].map(Vertex::new);
        [(u, v, 1 << (y % 12)), (u, w, x as u64 % 3000)]
    });
    match kind {
        0 => Arc::new(points(Geometry::Euclidean, 1 << 40)),
        1 => Arc::new(points(Geometry::Manhattan, 9)),
        2 => Arc::new(Matrix::from_metric(&points(Geometry::Chebyshev, 200))),
        _ => Arc::new(Graph::new(places.len(), edges).unwrap()),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default()
    })]

    /// Large enough for the indexes, with crowds that come and go.
    #[test]
    fn the_fast_engine_gives_the_reference_trace(
        kind in 0..4u8,
        places in vec([0..1i64 << 40, 0..1i64 << 40], 30..90),
        epochs in vec(vec((any::<usize>(), 0..12u32), 1..5), 1..90),
        is_paper: bool,
        seed: Option<u64>,
    ) {
        let options = Options::default()
            .with_rules(if is_paper { Rules::Paper } else { Rules::Repaired })
            .with_choice(if seed.is_some() { Choice::Random } else { Choice::First })
            .with_seed(seed.unwrap_or(0));
        let metric = metric(kind, &places);
        let [mut fast, mut reference] = [Engine::Fast, Engine::Reference]
            .map(|engine| Game::new(metric.clone(), Vertex::new(0), options.with_engine(engine)).unwrap());
        let mut present = vec![0; places.len()];
        for events in epochs {
            let mut epoch = Epoch::new();
            for (at, what) in events {
                let (v, here) = (Vertex::new(at % places.len()), &mut present[at % places.len()]);
                if what % 2 == 0 && *here > 0 {
                    let leaving = if what % 4 == 0 { *here } else { 1 };
                    *here -= leaving;
                    epoch = epoch.depart(Group::new(v, leaving));
                } else {
                    let arriving = 30u64.pow(what.saturating_sub(7));
                    *here += arriving;
                    epoch = epoch.arrive(Group::new(v, arriving));
                }
            }
            prop_assert_eq!(fast.play(&epoch).unwrap(), reference.play(&epoch).unwrap());
            prop_assert_eq!(fast.class(), reference.class());
        }
    }
}
