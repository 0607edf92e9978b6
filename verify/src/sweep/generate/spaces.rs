//! Random metrics on a given number of vertices.

use shapcast_metric::{Geometry, Points, Rational};

use crate::sweep::Dice;
use crate::sweep::draft::{Link, Space, names};

/// Lengths that make many shares whole, and many distances a power of two.
const STEPS: &[u64] = &[1, 1, 2, 4, 6, 12, 16, 60];

pub(super) fn any(dice: &mut Dice, count: usize) -> Space {
    let kinds = [
        uniform,
        clusters,
        clusters,
        line,
        grid,
        ties,
        near_ties,
        ultrametric,
        graph,
        graph,
        duplicates,
        huge_range,
        sphere,
    ];
    dice.pick(&kinds)(dice, count)
}

pub(super) fn plane(dice: &mut Dice, places: Vec<[u64; 2]>) -> Space {
    use Geometry::{Chebyshev, Euclidean, Manhattan, PseudoEuclidean};
    Space::Plane(dice.pick(&[Euclidean, Euclidean, Manhattan, Chebyshev, PseudoEuclidean]), places)
}

pub(super) fn uniform(dice: &mut Dice, count: usize) -> Space {
    let side = dice.spread(16..=1 << 24);
    let places = (0..count).map(|_| [(); 2].map(|()| dice.between(0..=side))).collect();
    plane(dice, places)
}

/// Each point lies near an earlier one, at a scale of its own.
pub(super) fn clusters(dice: &mut Dice, count: usize) -> Space {
    let (mut places, widest) = (vec![[1 << 24; 2]], dice.spread(1 << 8..=1 << 18));
    while places.len() < count {
        let (near, reach) = (dice.pick(&places), dice.spread(2..=widest));
        places.push(near.map(|c| c + dice.between(0..=2 * reach) - reach));
    }
    plane(dice, places)
}

pub(super) fn line(dice: &mut Dice, count: usize) -> Space {
    let (step, widest) = (dice.pick(STEPS), dice.pick(&[1, 3, 1 << 12]));
    let mut x = 0;
    let mut next = |_| {
        x += step * dice.spread(1..=widest);
        [x, 0]
    };
    let mut places: Vec<_> = (0..count).map(&mut next).collect();
    if dice.chance(50) {
        dice.shuffle(&mut places);
    }
    plane(dice, places)
}

pub(super) fn grid(dice: &mut Dice, count: usize) -> Space {
    let (step, side) = (dice.pick(STEPS), count.isqrt() as u64 + dice.between(1..=3));
    let mut places: Vec<_> = (0..side * side).map(|i| [i / side * step, i % side * step]).collect();
    dice.shuffle(&mut places);
    places.truncate(count);
    plane(dice, places)
}

/// A random tree or a ring, and up to twice as many edges again.
fn wired(dice: &mut Dice, count: usize, mut length: impl FnMut(&mut Dice) -> u64) -> Space {
    let is_ring = dice.chance(25);
    let mut ends: Vec<_> =
        (1..count).map(|v| [if is_ring { v - 1 } else { dice.below(v) }, v]).collect();
    ends.extend(is_ring.then_some([0, count - 1]));
    let extra = dice.spread(0..=2 * count as u64);
    ends.extend((0..extra).map(|_| [(); 2].map(|()| dice.below(count))));
    let links = ends.into_iter().map(|ends| Link { ends, length: length(dice) }).collect();
    if dice.chance(80) { Space::Graph(links) } else { Space::Matrix(links) }
}

pub(super) fn ties(dice: &mut Dice, count: usize) -> Space {
    let (step, most) = (dice.pick(STEPS), dice.between(1..=6));
    wired(dice, count, |dice| step * dice.between(1..=most))
}

/// Lengths of 0, 1 and 2, where whole paths tie and the rule among best responses decides.
pub(super) fn knots(dice: &mut Dice, count: usize) -> Space {
    let most = dice.between(1..=2);
    wired(dice, count, |dice| dice.between(0..=most))
}

/// Ties that are broken, or not, in a bit that a float does not hold.
pub(super) fn near_ties(dice: &mut Dice, count: usize) -> Space {
    let most = dice.between(1..=4);
    let longest = (1 << 61) / (count as u64 * (most + 1));
    let step = dice.between(longest / 2..=longest) / 60 * 60;
    wired(dice, count, |dice| step * dice.between(1..=most) + dice.between(0..=2) - 1)
}

/// Clusters merge at rising heights, and two vertices are as far apart as the height where they meet.
pub(super) fn ultrametric(dice: &mut Dice, count: usize) -> Space {
    let mut clusters: Vec<_> = (0..count).map(|v| vec![v]).collect();
    let (mut length, mut links) = (dice.pick(STEPS), Vec::new());
    while clusters.len() > 1 {
        let one = clusters.swap_remove(dice.below(clusters.len()));
        let other = dice.below(clusters.len());
        for &a in &one {
            links.extend(clusters[other].iter().map(|&b| Link { ends: [a, b], length }));
        }
        clusters[other].extend(one);
        length = (length * dice.pick(&[1, 1, 2, 2, 3, 8])).min(1 << 48);
    }
    Space::Matrix(links)
}

pub(super) fn graph(dice: &mut Dice, count: usize) -> Space {
    let longest = dice.spread(8..=1 << 14);
    let shortest = dice.spread(1..=longest / 2);
    wired(dice, count, |dice| dice.spread(shortest..=longest))
}

/// Distinct vertices at distance zero.
pub(super) fn duplicates(dice: &mut Dice, count: usize) -> Space {
    let mut space = dice.pick(&[clusters, grid, ties, graph])(dice, count);
    for _ in 0..dice.between(1..=count as u64 / 2) {
        if let Space::Plane(_, places) = &mut space {
            places[dice.below(count)] = dice.pick(places);
        } else if let Some(length) = dice.pick_mut(&mut space.numbers()) {
            **length = 0;
        }
    }
    space
}

pub(super) fn huge_range(dice: &mut Dice, count: usize) -> Space {
    wired(dice, count, |dice| dice.spread(1..=10u64.pow(15)))
}

/// Places on the Earth, poles and date line included.
pub(super) fn sphere(dice: &mut Dice, count: usize) -> Space {
    let step = dice.pick(&[1, 1, 30]);
    let mut angle =
        |most: u64| Rational::from(step * dice.between(0..=2 * most / step)) - Rational::from(most);
    let places: Vec<_> = (0..count).map(|_| [angle(90), angle(180)]).collect();
    let points = Points::new(Geometry::GreatCircle, &places).expect("the angles are in range");
    Space::of_points(names(count), points).expect("the names are distinct")
}
