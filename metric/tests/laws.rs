//! The laws of metrics, and each fast search against a plain one.

use std::sync::Arc;

use quickcheck::{Gen, QuickCheck, Testable};
use shapcast_metric::*;

fn check(law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(70, 1)).tests(60).quickcheck(law);
}

/// The same numbers read as every kind of metric. A small `spread` gives ties and duplicates.
fn metrics(numbers: &[(u32, u32)], spread: u8) -> Vec<Arc<dyn Metric>> {
    let cut = |x: u32| i64::from(x) % (2 << (spread % 4 * 10));
    let places = || numbers.iter().map(|&(x, y)| [cut(x), cut(y)]);
    let flat =
        [Geometry::Euclidean, Geometry::Manhattan, Geometry::Chebyshev, Geometry::PseudoEuclidean];
    let mut all: Vec<Arc<dyn Metric>> = Vec::new();
    for geometry in flat {
        all.push(Arc::new(Points::from_ticks(geometry, places()).unwrap()));
    }
    let degrees = |[x, y]: [i64; 2]| [x % 181 - 90, y % 720 - 360].map(Rational::from);
    let globe: Vec<_> = places().map(degrees).collect();
    all.push(Arc::new(Points::new(Geometry::GreatCircle, &globe).unwrap()));
    let edges = numbers.iter().enumerate().flat_map(|(i, &(x, y))| {
        let [u, v, w] = [i, x as usize % i.max(1), y as usize % numbers.len()].map(Vertex::new);
        [(u, v, cut(y) as u64), (u, w, cut(x) as u64)]
    });
    all.push(Arc::new(Graph::new(numbers.len(), edges).unwrap()));
    all
}

#[test]
fn every_kind_is_a_metric() {
    fn law(numbers: Vec<(u32, u32)>, spread: u8) -> bool {
        metrics(&numbers, spread).iter().all(|m| validate(&Matrix::from_metric(&**m)).is_ok())
    }
    check(law as fn(_, _) -> bool);
}

#[test]
fn every_spanning_tree_costs_what_prim_finds() {
    fn law(numbers: Vec<(u32, u32)>, spread: u8) {
        let chosen: Vec<_> = Vertex::all(numbers.len()).filter(|v| v.index() % 5 != 1).collect();
        for metric in metrics(&numbers, spread) {
            let tree = minimum_spanning_tree(&*metric, &chosen);
            let plain = minimum_spanning_tree(&Matrix::from_metric(&*metric), &chosen);
            assert_eq!((tree.cost(), tree.edges().len()), (plain.cost(), plain.edges().len()));
            assert!(tree.edges().iter().all(|&(u, v, c)| metric.distance(u, v) == c));
        }
    }
    check(law as fn(_, _));
}

#[test]
fn every_search_finds_what_a_scan_finds() {
    fn law(numbers: Vec<(u32, u32)>, spread: u8) {
        let n = numbers.len();
        for metric in metrics(&numbers, spread) {
            let mut set = Neighbours::new(metric.clone());
            let mut reaches = vec![None; n];
            for (i, &(x, y)) in numbers.iter().cycle().take(4 * n).enumerate() {
                let [u, v] = [x, y].map(|z| Vertex::new((z as usize + i) % n));
                let bound = metric.distance(u, v) + i as u64 % 2;
                reaches[u.index()] = (i % 4 != 3).then_some(bound);
                match reaches[u.index()] {
                    Some(reach) => set.set_reach(u, reach),
                    None => set.remove(u),
                }
                let members = || Vertex::all(n).filter(|w| reaches[w.index()].is_some());
                let members = || members().map(|w| (w, metric.distance(v, w)));
                let (mut near, mut reaching) = (Vec::new(), Vec::new());
                set.within(v, bound, |w, distance| near.push((w, distance)));
                set.reaching(v, |w, distance| reaching.push((w, distance)));
                near.sort();
                reaching.sort();
                assert_eq!(near, members().filter(|m| m.1 < bound).collect::<Vec<_>>());
                let reaches_v = |m: &(Vertex, Ticks)| Some(m.1) < reaches[m.0.index()];
                assert_eq!(reaching, members().filter(reaches_v).collect::<Vec<_>>());
                assert_eq!(set.nearest(v).map(|m| m.1), members().map(|m| m.1).min());
            }
        }
    }
    check(law as fn(_, _));
}

#[test]
fn a_closed_matrix_is_a_metric_and_names_a_true_violation() {
    fn law(entries: Vec<u8>) {
        let n = entries.len().isqrt();
        let given =
            |i: usize, j: usize| u64::from(i != j) * u64::from(entries[i.min(j) * n + i.max(j)]);
        let rows: Vec<Vec<_>> = (0..n).map(|i| (0..n).map(|j| given(i, j)).collect()).collect();
        let closed = Matrix::closed(rows.clone()).unwrap();
        assert_eq!(validate(&closed), Ok(()));
        assert_eq!(closed.closure().is_none(), Matrix::new(rows).is_ok());
        if let Some([u, v, w]) = closed.closure().map(|c| c.triple().map(Vertex::index)) {
            assert!(given(u, v) + given(v, w) < given(u, w));
        }
    }
    check(law as fn(_));
}

#[test]
fn a_rational_reads_back_what_it_prints() {
    fn law(numerator: i64, denominator: u16) -> bool {
        [
            u128::from(denominator) + 1,
            1 << (denominator % 70),
            5u128.pow(u32::from(denominator % 9)),
        ]
        .map(|denominator| Rational::new(numerator.into(), denominator))
        .iter()
        .all(|number| number.to_string().parse().as_ref() == Ok(number))
    }
    check(law as fn(_, _) -> bool);
}
