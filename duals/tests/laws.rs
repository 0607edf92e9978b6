//! The laws of a dual, and the agreement of every way to build one.

use std::sync::Arc;

use quickcheck::{Gen, QuickCheck};
use shapcast_duals::metric::*;
use shapcast_duals::{Duals, Level};

fn check(law: fn(Vec<(u8, u8)>)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(80, 2)).tests(80).quickcheck(law);
}

fn plane(points: &[(u8, u8)]) -> Arc<dyn Metric> {
    let places = points.iter().map(|&(x, y)| [i64::from(x % 64), i64::from(y % 16)]);
    Arc::new(Points::from_ticks(Geometry::Manhattan, places).unwrap())
}

fn levels() -> impl Iterator<Item = Level> {
    (-2..9).map(Level::new)
}

#[test]
fn each_level_is_a_dual_that_bounds_the_spanning_tree() {
    check(|points| {
        let metric = plane(&points);
        let vertices: Vec<_> = Vertex::all(points.len()).collect();
        let mut duals = Duals::new(metric.clone());
        assert!(vertices.iter().all(|&v| duals.reveal(v) && !duals.reveal(v)));
        let mst = Rational::from(minimum_spanning_tree(&*metric, &vertices).cost());
        for level in levels() {
            // Distances are scaled by 8, so that 2^(j-1) is whole at every level tried.
            let radius = 1 << (level.get() + 2);
            let cuts = duals.cuts(level);
            let mut covered: Vec<_> = cuts.iter().flat_map(|cut| cut.1.clone()).collect();
            covered.sort();
            assert_eq!(covered, vertices);
            for (i, (cut, members)) in cuts.iter().enumerate() {
                let apart = |u, v| 8 * metric.distance(u, v);
                assert!(members.iter().all(|&u| members.iter().all(|&v| apart(u, v) < 2 * radius)));
                assert!(
                    cuts[..i].iter().all(|other| apart(other.0.centre(), cut.centre()) >= radius)
                );
            }
            assert!(duals.lower_bound(level) <= mst);
        }
    });
}

#[test]
fn a_level_first_needed_late_equals_one_kept_from_the_start() {
    check(|points| {
        let metric = plane(&points);
        let mut kept = Duals::new(metric.clone());
        let (mut late, mut indexed) = (kept.clone(), Duals::indexed(metric));
        for v in Vertex::all(points.len()).rev().filter(|v| v.index() % 7 != 0) {
            assert!(kept.reveal(v) && late.reveal(v) && indexed.reveal(v));
            assert!(levels().all(|level| kept.cut(level, v) == indexed.cut(level, v)));
        }
        for level in levels() {
            assert_eq!(late.cuts(level), kept.cuts(level));
            assert_eq!(indexed.cuts(level), kept.cuts(level));
        }
    });
}

#[test]
fn a_vertex_joins_the_nearest_centre_and_the_earliest_of_equals() {
    let mut duals = Duals::new(plane(&[(0, 0), (10, 0), (5, 0), (6, 0), (18, 0)]));
    assert!(Vertex::all(5).all(|v| duals.reveal(v)));
    let centre = |v| duals.cut(Level::new(4), v).unwrap().centre().index();
    assert_eq!(Vertex::all(5).map(centre).collect::<Vec<_>>(), [0, 1, 0, 1, 4]);
    assert_eq!(duals.lower_bound(Level::new(4)), Rational::from(12));
    assert_eq!(duals.lower_bound(Level::new(-1)), Rational::new(5, 8));
}

#[test]
fn a_shared_reference_reads_every_level_and_finds_the_best() {
    check(|points| {
        let metric = plane(&points);
        for mut duals in [Duals::new(metric.clone()), Duals::indexed(metric.clone())] {
            // Some levels are half built when they are read.
            duals.extend(Vertex::all(points.len() / 2));
            duals.centres(Level::new(3));
            duals.extend(Vertex::all(points.len()).rev());
            let mut kept = duals.clone();
            for level in levels() {
                let dual = duals.at(level);
                assert!(dual.cuts().map(|(cut, _)| cut.centre()).eq(kept.centres(level).to_vec()));
                assert!(Vertex::all(points.len() + 1).all(|v| dual.cut(v) == kept.cut(level, v)));
            }
            let best = levels().map(|level| kept.lower_bound(level)).max();
            assert_eq!(Some(duals.best().lower_bound()), best);

            let counts: Vec<_> = duals.levels().map(|level| duals.at(level).cuts().len()).collect();
            let (top, lower) = counts.split_last().unwrap();
            assert!(*top <= 1 && lower.iter().all(|&cuts| cuts > 1), "{counts:?}");
        }
    });
}
