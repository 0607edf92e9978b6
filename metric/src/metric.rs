//! The [`Metric`] trait, its ids, and the test of its laws.

use std::fmt;

use crate::{Graph, Points, Stop};

/// A length, as a whole number of ticks. A [`Unit`](crate::Unit) says how long a tick is.
///
/// ```
/// use shapcast_metric::{Rational, Ticks, Unit};
///
/// let ticks: Ticks = Unit::new(Rational::new(1, 10))?.ticks(&"12.5".parse()?)?;
/// assert_eq!(ticks, 125);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Ticks = u64;

/// The longest distance a metric may hold: 2^62 ticks, so that a sum of three fits in [`Ticks`].
pub const MAX_DISTANCE: Ticks = 1 << 62;

/// A vertex of a metric: an index below [`Metric::vertex_count`].
///
/// ```
/// use shapcast_metric::Vertex;
///
/// assert_eq!(Vertex::new(2).index(), 2);
/// assert_eq!(Vertex::all(3).last(), Some(Vertex::new(2)));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex(u32);

impl Vertex {
    /// The vertex with this index.
    ///
    /// # Panics
    /// If the index does not fit in 32 bits.
    #[inline]
    pub const fn new(index: usize) -> Self {
        assert!(index <= u32::MAX as usize, "a vertex index must fit in 32 bits");
        Self(index as u32)
    }

    /// The index, counted from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` vertices, in order.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..count).map(Self::new)
    }
}

impl fmt::Debug for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// A finite metric. Distinct vertices may be at distance zero.
///
/// An implementation must be symmetric, zero from a vertex to itself, at most [`MAX_DISTANCE`], and
/// obey the triangle inequality. Algorithms assume all this; [`validate`] tests it.
///
/// ```
/// use shapcast_metric::{Metric, Ticks, Vertex, validate};
///
/// struct Hypercube(u32);
///
/// impl Metric for Hypercube {
///     fn vertex_count(&self) -> usize {
///         1 << self.0
///     }
///     fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
///         (u.index() ^ v.index()).count_ones().into()
///     }
/// }
///
/// assert!(validate(&Hypercube(3)).is_ok());
/// ```
pub trait Metric: Send + Sync {
    /// The number of vertices.
    fn vertex_count(&self) -> usize;

    /// The distance between two vertices. May panic on a vertex that is out of range.
    fn distance(&self, u: Vertex, v: Vertex) -> Ticks;

    /// What lets searches skip most vertices. By default nothing does, and they scan.
    ///
    /// A type that wraps one of this crate's metrics, with the same distances, should forward this.
    fn structure(&self) -> Structure<'_> {
        Structure(Shape::Opaque)
    }
}

impl fmt::Debug for dyn Metric + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Metric({} vertices)", self.vertex_count())
    }
}

/// What a metric is made of, as told by [`Metric::structure`].
///
/// ```
/// use shapcast_metric::{Graph, Metric, Vertex};
///
/// let metric: &dyn Metric = &Graph::new(2, [(Vertex::new(0), Vertex::new(1), 5)])?;
/// assert_eq!(metric.structure().graph().map(|graph| graph.edges().count()), Some(1));
/// assert!(metric.structure().points().is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Structure<'a>(pub(crate) Shape<'a>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape<'a> {
    Opaque,
    Points(&'a Points),
    Graph(&'a Graph),
}

impl<'a> Structure<'a> {
    /// The graph whose shortest paths are the metric, if it is one.
    pub fn graph(self) -> Option<&'a Graph> {
        if let Shape::Graph(graph) = self.0 { Some(graph) } else { None }
    }

    /// The points whose distances are the metric, if it is made of points.
    pub fn points(self) -> Option<&'a Points> {
        if let Shape::Points(points) = self.0 { Some(points) } else { None }
    }
}

/// A broken law of metrics, with the vertices that break it.
///
/// ```
/// use shapcast_metric::{Error, Matrix, Vertex, Violation};
///
/// let error = Matrix::new(vec![vec![0, 1], vec![1, 7]]).unwrap_err();
/// assert_eq!(error, Error::NotAMetric(Violation::Diagonal(Vertex::new(1))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The vertex is not at distance zero from itself.
    #[error("vertex {0:?} is not at distance 0 from itself")]
    Diagonal(Vertex),
    /// The distance depends on the direction.
    #[error("the distance from {0:?} to {1:?} differs from the distance back")]
    Asymmetric(Vertex, Vertex),
    /// The distance is above [`MAX_DISTANCE`].
    #[error("the distance from {0:?} to {1:?} is above 2^62 ticks")]
    TooLong(Vertex, Vertex),
    /// The way from the first vertex to the third is shorter through the second.
    #[error("the way from {0:?} to {2:?} is shorter through {1:?}")]
    Triangle(Vertex, Vertex, Vertex),
}

/// Tests every law of a metric, and returns the first violation.
///
/// # Complexity
/// `O(n³)` distances, for `n` vertices.
pub fn validate(metric: &dyn Metric) -> Result<(), Violation> {
    validate_pairs(metric)?;
    let vertices = Vertex::all(metric.vertex_count());
    for u in vertices.clone() {
        Stop::checkpoint();
        for w in vertices.clone().skip(u.index() + 1) {
            let direct = metric.distance(u, w);
            let shorter = |&v: &Vertex| metric.distance(u, v) + metric.distance(v, w) < direct;
            if let Some(v) = vertices.clone().find(shorter) {
                return Err(Violation::Triangle(u, v, w));
            }
        }
    }
    Ok(())
}

/// Every law but the triangle inequality.
pub(crate) fn validate_pairs(metric: &dyn Metric) -> Result<(), Violation> {
    for u in Vertex::all(metric.vertex_count()) {
        if metric.distance(u, u) != 0 {
            return Err(Violation::Diagonal(u));
        }
        for v in Vertex::all(u.index()) {
            if metric.distance(u, v) != metric.distance(v, u) {
                return Err(Violation::Asymmetric(v, u));
            }
            if metric.distance(u, v) > MAX_DISTANCE {
                return Err(Violation::TooLong(v, u));
            }
        }
    }
    Ok(())
}
