//! Distance functions on integer coordinates, each a true metric with the same ticks everywhere.

use std::fmt;

use crate::Ticks;

/// Three integer coordinates: ticks in flat space, or a direction on the sphere.
pub(crate) type Place = [i64; 3];

/// The length of a direction vector. Its rounding moves a point on Earth by under 10 nanometres.
const SPHERE: f64 = (1u64 << 50) as f64;

/// How the distance between two points is measured.
///
/// ```
/// use shapcast_metric::{Geometry, Metric, Points, Vertex};
///
/// for (geometry, distance) in [(Geometry::Euclidean, 5), (Geometry::Manhattan, 7), (Geometry::Chebyshev, 4)] {
///     let points = Points::from_ticks(geometry, [[0, 0], [3, 4]])?;
///     assert_eq!(points.distance(Vertex::new(0), Vertex::new(1)), distance);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "json", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Geometry {
    /// The straight line, rounded up to a tick.
    #[default]
    Euclidean,
    /// The sum of the coordinate differences.
    Manhattan,
    /// The largest coordinate difference.
    Chebyshev,
    /// The straight line divided by √10, rounded up to a tick: TSPLIB's `ATT`.
    PseudoEuclidean,
    /// The arc on a sphere, rounded up to a tick, between points given as latitude and longitude.
    GreatCircle,
}

impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Euclidean => "euclidean",
            Self::Manhattan => "manhattan",
            Self::Chebyshev => "chebyshev",
            Self::PseudoEuclidean => "pseudo-euclidean",
            Self::GreatCircle => "great-circle",
        })
    }
}

/// A geometry, with the radius in ticks if it is the sphere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ruler {
    pub(crate) geometry: Geometry,
    pub(crate) radius: f64,
}

impl Ruler {
    /// Rounding up keeps the triangle inequality: `⌈a + b⌉ ≤ ⌈a⌉ + ⌈b⌉`.
    #[inline(always)]
    pub(crate) fn distance(self, a: &Place, b: &Place) -> Ticks {
        let gaps = [0, 1, 2].map(|axis| a[axis].abs_diff(b[axis]));
        // A gap is below 2^58, so this cannot wrap.
        let square =
            || squared(gaps[0]).wrapping_add(squared(gaps[1])).wrapping_add(squared(gaps[2]));
        match self.geometry {
            Geometry::Euclidean => {
                let rough: f64 = gaps.iter().map(|&gap| (gap as i64 as f64).powi(2)).sum();
                ceil_sqrt(square(), rough)
            }
            Geometry::Manhattan => gaps.iter().sum(),
            Geometry::Chebyshev => gaps[0].max(gaps[1]).max(gaps[2]),
            Geometry::PseudoEuclidean => {
                let tenth = square().div_ceil(10);
                ceil_sqrt(tenth, tenth as f64)
            }
            Geometry::GreatCircle => self.arc(a, b),
        }
    }

    /// A bound that every coordinate difference is below, for points closer than `distance`.
    #[inline]
    pub(crate) fn span(self, distance: Ticks) -> u64 {
        match self.geometry {
            Geometry::PseudoEuclidean => distance.saturating_mul(4),
            Geometry::GreatCircle if distance == 0 => 0,
            // A chord is shorter than its arc; the factor and the 8 cover rounding. `as` saturates.
            Geometry::GreatCircle => (distance as f64 / self.radius * SPHERE * 1.0001 + 8.0) as u64,
            _ => distance,
        }
    }

    /// The angle between two integer vectors is exactly a metric. The products are exact, and the
    /// rest errs by under 2^-48 radians: `ε < 2^-11` ticks at a radius of up to 10^11 ticks. Adding
    /// `3ε` or more before rounding up outweighs the errors of a triangle's three sides.
    fn arc(self, a: &Place, b: &Place) -> Ticks {
        if a == b {
            return 0;
        }
        let product = |i: usize, j: usize| i128::from(a[i]) * i128::from(b[j]);
        let [x, y, z] =
            [(1, 2), (2, 0), (0, 1)].map(|(i, j)| (product(i, j) - product(j, i)) as f64);
        let dot = (product(0, 0) + product(1, 1) + product(2, 2)) as f64;
        // `libm` computes the same bits on every platform; the standard library does not.
        let angle = libm::atan2((x * x + y * y + z * z).sqrt(), dot);
        (angle * self.radius + 1.0 / 256.0).ceil() as Ticks
    }
}

/// The direction of a latitude and longitude, in degrees.
pub(crate) fn direction(latitude: f64, longitude: f64) -> Place {
    let [(up, across), (east, front)] =
        [latitude, longitude].map(|degrees| libm::sincos(degrees * (std::f64::consts::PI / 180.0)));
    [across * front, across * east, up].map(|part| (part * SPHERE).round() as i64)
}

#[inline]
fn squared(number: u64) -> u128 {
    u128::from(number) * u128::from(number)
}

/// The least integer whose square is at least `square`. `rough`, near `square`, only gives a start.
#[inline(always)]
fn ceil_sqrt(square: u128, rough: f64) -> u64 {
    let guess = rough.sqrt() as i64 as u64;
    if squared(guess) <= square && square <= squared(guess + 1) {
        return guess + u64::from(squared(guess) < square);
    }
    ceil_sqrt_unaided(square)
}

#[cold]
fn ceil_sqrt_unaided(square: u128) -> u64 {
    let floor = square.isqrt() as u64;
    floor + u64::from(squared(floor) < square)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A span must hold by its own margin, and not lean on the way that [`Ruler::arc`] rounds.
    #[test]
    fn a_span_on_the_sphere_exceeds_the_gap_of_any_shorter_arc() {
        let ruler = Ruler { geometry: Geometry::GreatCircle, radius: (1u64 << 36) as f64 };
        for ticks in [1, 2, 1000] {
            // From (SPHERE, 0, 0) to (SPHERE, gap, 0) the angle is a little under `gap / SPHERE`.
            let gap = ticks * (SPHERE / ruler.radius) as u64;
            assert!(gap < ruler.span(ticks));
        }
    }
}
