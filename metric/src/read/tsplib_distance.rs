//! TSPLIB's distance functions, computed in doubles as its specification prints them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::PI;
use std::sync::Arc;

use crate::{Geometry, Neighbours, Points, Ticks, Vertex};

/// TSPLIB's radius of the Earth, in metres.
pub(super) const EARTH: u32 = 6_378_388;

/// A value of `EDGE_WEIGHT_TYPE` that takes coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Euclidean,
    Ceiling,
    Floor,
    /// The straight line, not rounded.
    Exact,
    Manhattan,
    Maximum,
    Att,
    /// Degrees and minutes, to whole kilometres.
    Geo,
    /// Decimal degrees, to whole metres, as in world.tsp.
    Geom,
    Xray1,
    Xray2,
}

impl Function {
    /// The function with this name, and how many coordinates it takes.
    pub(super) fn named(name: &str) -> Option<(Self, usize)> {
        Some(match name {
            "EUC_2D" => (Self::Euclidean, 2),
            "EUC_3D" => (Self::Euclidean, 3),
            "CEIL_2D" => (Self::Ceiling, 2),
            "CEIL_3D" => (Self::Ceiling, 3),
            "FLOOR_2D" => (Self::Floor, 2),
            "FLOOR_3D" => (Self::Floor, 3),
            "EXACT_2D" => (Self::Exact, 2),
            "EXACT_3D" => (Self::Exact, 3),
            "MAN_2D" => (Self::Manhattan, 2),
            "MAN_3D" => (Self::Manhattan, 3),
            "MAX_2D" => (Self::Maximum, 2),
            "MAX_3D" => (Self::Maximum, 3),
            "ATT" => (Self::Att, 2),
            "GEO" => (Self::Geo, 2),
            "GEOM" => (Self::Geom, 2),
            "XRAY1" => (Self::Xray1, 3),
            "XRAY2" => (Self::Xray2, 3),
            _ => return None,
        })
    }

    /// The geometry that this function rounds. Crystallography's has no counterpart.
    pub(super) fn geometry(self) -> Option<Geometry> {
        match self {
            Self::Euclidean | Self::Ceiling | Self::Floor | Self::Exact => {
                Some(Geometry::Euclidean)
            }
            Self::Manhattan => Some(Geometry::Manhattan),
            Self::Maximum => Some(Geometry::Chebyshev),
            Self::Att => Some(Geometry::PseudoEuclidean),
            Self::Geo | Self::Geom => Some(Geometry::GreatCircle),
            Self::Xray1 | Self::Xray2 => None,
        }
    }

    #[expect(clippy::approx_constant, reason = "GEO is defined with this value of pi")]
    fn prepare(self, coordinate: f64) -> f64 {
        match self {
            Self::Geo => 3.141592 * (coordinate.trunc() + 5.0 * coordinate.fract() / 3.0) / 180.0,
            Self::Geom => PI * coordinate / 180.0,
            _ => coordinate,
        }
    }

    fn distance(self, a: [f64; 3], b: [f64; 3]) -> Ticks {
        use libm::{acos, atan2, cos, sin};
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let square = x * x + y * y + z * z;
        let turn = x.min((x - 360.0).abs());
        // The cast truncates, as the specification's does.
        (match self {
            Self::Euclidean => square.sqrt() + 0.5,
            Self::Ceiling => square.sqrt().ceil(),
            Self::Floor | Self::Exact => square.sqrt(),
            Self::Manhattan => x + y + z + 0.5,
            Self::Maximum => x.max(y).max(z) + 0.5,
            Self::Att => (square / 10.0).sqrt().ceil(),
            Self::Geo => {
                let cosine = 0.5 * ((1.0 + cos(y)) * cos(x) - (1.0 - cos(y)) * cos(a[0] + b[0]));
                f64::from(EARTH) / 1000.0 * acos(cosine.clamp(-1.0, 1.0)) + 1.0
            }
            Self::Geom => {
                let (near, far) = (cos(y / 2.0) * cos(y / 2.0), sin(y / 2.0) * sin(y / 2.0));
                let across = cos(b[0]) * sin(y);
                let along = sin(a[0] + b[0]) * far - sin(a[0] - b[0]) * near;
                let cosine = cos(x) * near - cos(a[0] + b[0]) * far;
                f64::from(EARTH) * atan2((across * across + along * along).sqrt(), cosine) + 1.0
            }
            Self::Xray1 => 100.0 * turn.max(y).max(z) + 0.5,
            Self::Xray2 => 100.0 * (turn / 1.25).max(y / 1.5).max(z / 1.15) + 0.5,
        }) as Ticks
    }
}

/// Points under one of TSPLIB's functions. The distances are integers, and often no metric.
#[derive(Clone, Debug)]
pub(super) struct Rounded {
    function: Function,
    places: Vec<[f64; 3]>,
}

impl Rounded {
    pub(super) fn new(function: Function, places: impl Iterator<Item = [f64; 3]>) -> Self {
        Self { function, places: places.map(|p| p.map(|c| function.prepare(c))).collect() }
    }

    /// The spherical formulas put a vertex at distance 1 from itself, which is not meant.
    fn distance(&self, u: usize, v: usize) -> Ticks {
        if u == v {
            0
        } else {
            self.function.distance(self.places[u.min(v)], self.places[u.max(v)])
        }
    }

    pub(super) fn rows(&self) -> Vec<Vec<Ticks>> {
        let all = 0..self.places.len();
        all.clone().map(|u| all.clone().map(|v| self.distance(u, v)).collect()).collect()
    }

    pub(super) fn note(&self) -> String {
        let unit = match self.function {
            Function::Geo => " in km",
            Function::Geom => " in metres",
            _ => "",
        };
        let geometry = self.function.geometry().unwrap_or_default();
        format!("distances are {geometry}{unit}, without TSPLIB's rounding to whole numbers")
    }

    /// How many ticks further than another a point can be, and still be nearer by this function.
    fn slack(&self, points: &Points) -> Ticks {
        match self.function {
            // The short pi moves a point by under 10 m, and a tick is 1 mm.
            Function::Geo => 50_000,
            Function::Geom => 8,
            // Coordinates may be off by half a tick, and doubles by a few parts in 2^53.
            _ => {
                let largest = self.places.iter().flatten().fold(0.0, |most, c| c.abs().max(most));
                8 + (largest / points.unit().tick().to_f64() * 1e-14) as Ticks
            }
        }
    }

    /// The weight of a minimum spanning tree, by Prim's algorithm. Each function grows with its
    /// geometry, so only the few points within the slack of the nearest need be measured.
    pub(super) fn spanning_cost(&self, points: &Points) -> u128 {
        let (count, slack) = (self.places.len(), self.slack(points));
        let mut outside = Neighbours::new(Arc::new(points.clone()));
        Vertex::all(count).for_each(|v| outside.insert(v));
        let (mut inside, mut cost, mut step) = (vec![false; count], 0, 0usize);
        // Of equal links the latest is taken first, or coincident points would keep going stale.
        let mut links = BinaryHeap::from([(Reverse(0), step, Vertex::new(0), Vertex::new(0))]);
        while let Some((Reverse(length), _, from, to)) = links.pop() {
            let is_new = !std::mem::replace(&mut inside[to.index()], true);
            if is_new {
                cost += u128::from(length);
                outside.remove(to);
            }
            for u in [from].into_iter().chain((is_new && to != from).then_some(to)) {
                let mut best = None::<(Ticks, Vertex)>;
                outside.search(u, Ticks::MAX, |v, ticks| {
                    let link = (self.distance(u.index(), v.index()), v);
                    best = Some(best.map_or(link, |best| best.min(link)));
                    if self.places[u.index()] == self.places[v.index()] { 0 } else { ticks + slack }
                });
                step += 1;
                links.extend(best.map(|(length, v)| (Reverse(length), step, u, v)));
            }
        }
        cost
    }
}
