//! A metric given pair by pair.

use crate::metric::validate_pairs;
use crate::{Error, Metric, Stop, Ticks, Vertex, validate};

/// A metric stored as a full table of distances.
///
/// ```
/// use shapcast_metric::{Matrix, Metric, Vertex};
///
/// let rows = vec![vec![0, 1, 9], vec![1, 0, 1], vec![9, 1, 0]];
/// assert!(Matrix::new(rows.clone()).is_err());
/// let matrix = Matrix::closed(rows)?;
/// assert_eq!(matrix.distance(Vertex::new(0), Vertex::new(2)), 2);
/// assert_eq!(matrix.closure().map(|closure| closure.changed_pairs()), Some(1));
/// # Ok::<(), shapcast_metric::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    count: usize,
    entries: Vec<Ticks>,
    closure: Option<Closure>,
}

/// What [`Matrix::closed`] changed.
///
/// ```
/// use shapcast_metric::{Matrix, Vertex};
///
/// let matrix = Matrix::closed(vec![vec![0, 1, 9], vec![1, 0, 1], vec![9, 1, 0]])?;
/// let [_, through, _] = matrix.closure().expect("9 is more than 1 + 1").triple();
/// assert_eq!(through, Vertex::new(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closure {
    changed_pairs: usize,
    triple: [Vertex; 3],
}

impl Closure {
    /// The number of unordered pairs that became shorter.
    pub fn changed_pairs(&self) -> usize {
        self.changed_pairs
    }

    /// Vertices `[u, v, w]` where, as given, `u` to `w` was shorter through `v`.
    pub fn triple(&self) -> [Vertex; 3] {
        self.triple
    }
}

impl Matrix {
    /// The metric with these rows. Refuses rows that break any law of metrics.
    ///
    /// # Complexity
    /// `O(n³)`, for `n` rows.
    pub fn new(rows: Vec<Vec<Ticks>>) -> Result<Self, Error> {
        let matrix = Self::square(rows)?;
        validate(&matrix)?;
        Ok(matrix)
    }

    /// The shortest-path metric of these rows, which must be symmetric with a zero diagonal.
    /// [`Matrix::closure`] tells what changed.
    ///
    /// # Complexity
    /// `O(n³)`, for `n` rows.
    pub fn closed(rows: Vec<Vec<Ticks>>) -> Result<Self, Error> {
        let mut matrix = Self::square(rows)?;
        validate_pairs(&matrix)?;
        let (n, given) = (matrix.count, matrix.entries.clone());
        let mut triple = None;
        for via in 0..n {
            Stop::checkpoint();
            let onward = matrix.entries[via * n..][..n].to_vec();
            for (from, row) in matrix.entries.chunks_exact_mut(n).enumerate() {
                let first = row[via];
                // Until the first change the entries are as given, so this triple is the input's.
                if triple.is_none() {
                    let to = row.iter().zip(&onward).position(|(&c, &rest)| first + rest < c);
                    triple = to.map(|to| [from, via, to].map(Vertex::new));
                    if triple.is_none() {
                        continue;
                    }
                }
                for (entry, &rest) in row.iter_mut().zip(&onward) {
                    // Both are at most 2^62; without the overflow test the loop vectorises.
                    *entry = first.wrapping_add(rest).min(*entry);
                }
            }
        }
        let changed_pairs = given.iter().zip(&matrix.entries).filter(|(a, b)| a != b).count() / 2;
        matrix.closure = triple.map(|triple| Closure { changed_pairs, triple });
        Ok(matrix)
    }

    /// A copy of another metric's distances, which are taken on trust.
    pub fn from_metric(metric: &dyn Metric) -> Self {
        let count = metric.vertex_count();
        let row = |u| Vertex::all(count).map(move |v| metric.distance(u, v));
        Self { count, entries: Vertex::all(count).flat_map(row).collect(), closure: None }
    }

    /// What [`Matrix::closed`] changed, or `None` if the rows were a metric already.
    pub fn closure(&self) -> Option<Closure> {
        self.closure
    }

    fn square(rows: Vec<Vec<Ticks>>) -> Result<Self, Error> {
        let count = rows.len();
        match rows.iter().position(|row| row.len() != count) {
            Some(row) => Err(Error::NotSquare(Vertex::new(row))),
            None => Ok(Self { count, entries: rows.concat(), closure: None }),
        }
    }
}

impl Metric for Matrix {
    fn vertex_count(&self) -> usize {
        self.count
    }

    #[inline]
    fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
        self.entries[u.index() * self.count..][..self.count][v.index()]
    }
}
