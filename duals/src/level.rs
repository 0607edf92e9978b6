//! Levels, and the names of cuts.

use std::fmt;

use shapcast_metric::{Rational, Ticks, Vertex};

/// A scale: the cuts of level `j` have diameter under `2^j` ticks.
///
/// ```
/// use shapcast_duals::Level;
///
/// assert_eq!(Level::charged_by(31), Some(Level::new(2)));
/// assert_eq!(Level::charged_by(32), Some(Level::new(3)));
/// assert_eq!(Level::charged_by(0), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(i16);

impl Level {
    /// Level `j`.
    pub const fn new(j: i16) -> Self {
        Self(j)
    }

    /// The number `j`.
    pub const fn get(self) -> i16 {
        self.0
    }

    /// The level that an edge charges: `⌊log2 length⌋ - 2`. An edge of length zero charges none.
    pub fn charged_by(length: Ticks) -> Option<Self> {
        length.checked_ilog2().map(|log| Self(log as i16 - 2))
    }

    /// The corrected Lemma 5: `k · 2^(j-2)` for `k ≥ 2` cuts, and zero for fewer.
    pub(crate) fn lower_bound(self, cuts: usize) -> Rational {
        if cuts < 2 {
            return Rational::ZERO;
        }
        if let Ok(j @ 0..=62) = u32::try_from(self.0) {
            return Rational::new((cuts as i128) << j, 4);
        }
        let factor = if self.0 < 0 { Rational::new(1, 2) } else { Rational::from(2) };
        (0..self.0.unsigned_abs()).fold(Rational::new(cuts as i128, 4), |bound, _| &bound * &factor)
    }

    /// `⌈2^(j-1)⌉`: a whole distance is under `2^(j-1)` exactly when it is under this.
    pub(crate) fn radius(self) -> Ticks {
        1 << (self.0.clamp(1, 64) - 1)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One part of one level's partition, named by its centre.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_duals::metric::{Geometry, Points, Vertex};
/// use shapcast_duals::{Cut, Duals, Level};
///
/// let mut duals = Duals::new(Arc::new(Points::from_ticks(Geometry::Manhattan, [[0], [3]])?));
/// let [a, b] = [0, 1].map(Vertex::new);
/// duals.extend([a, b]);
/// assert_eq!(duals.cut(Level::new(3), b), Some(Cut::new(Level::new(3), a)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cut {
    pub(crate) level: Level,
    pub(crate) centre: Vertex,
}

impl Cut {
    /// The cut of this level that has this centre.
    pub fn new(level: Level, centre: Vertex) -> Self {
        Self { level, centre }
    }

    /// The level that the cut belongs to.
    pub fn level(self) -> Level {
        self.level
    }

    /// Its centre, which is also its earliest revealed vertex.
    pub fn centre(self) -> Vertex {
        self.centre
    }
}
