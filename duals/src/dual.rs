//! One level's dual, built in full.

use std::collections::BTreeMap;

use shapcast_metric::{Rational, Vertex};

use crate::{Cut, Level};

/// One level's partition of the vertices that were revealed when [`Duals::at`](crate::Duals::at) made it.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_duals::metric::{Geometry, Points, Vertex};
/// use shapcast_duals::{Duals, Level};
///
/// let mut duals = Duals::new(Arc::new(Points::from_ticks(Geometry::Manhattan, [[0], [3], [8]])?));
/// let [a, b, c] = [0, 1, 2].map(Vertex::new);
/// duals.extend([a, b, c]);
///
/// // At level 3 a vertex joins a centre that is closer than 4.
/// let dual = duals.at(Level::new(3));
/// assert_eq!(dual.cut(b).map(|cut| cut.centre()), Some(a));
/// assert_eq!(dual.cuts().map(|(_, vertices)| vertices).collect::<Vec<_>>(), [&[a, b][..], &[c]]);
/// # Ok::<(), shapcast_duals::metric::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dual {
    level: Level,
    /// The vertices of each cut in reveal order, and so with its centre first.
    cuts: Vec<Vec<Vertex>>,
    /// The place of each vertex's cut in `cuts`.
    places: BTreeMap<Vertex, usize>,
}

impl Dual {
    /// `centres` has the centre of each of the `revealed` vertices.
    pub(crate) fn new(level: Level, revealed: &[Vertex], centres: &[Vertex]) -> Self {
        let (mut cuts, mut places) = (Vec::new(), BTreeMap::new());
        for (&v, centre) in revealed.iter().zip(centres) {
            let place = places.get(centre).copied().unwrap_or(cuts.len());
            if place == cuts.len() {
                cuts.push(Vec::new());
            }
            cuts[place].push(v);
            places.insert(v, place);
        }
        Self { level, cuts, places }
    }

    /// Its level.
    pub fn level(&self) -> Level {
        self.level
    }

    /// The cuts in the order of their centres, each with its vertices in reveal order.
    pub fn cuts(&self) -> impl ExactSizeIterator<Item = (Cut, &[Vertex])> {
        self.cuts.iter().map(|vertices| (Cut::new(self.level, vertices[0]), &vertices[..]))
    }

    /// The cut that holds `v`, or `None` if `v` was not revealed.
    pub fn cut(&self, v: Vertex) -> Option<Cut> {
        self.places.get(&v).map(|&place| Cut::new(self.level, self.cuts[place][0]))
    }

    /// What it proves of the vertices' minimum spanning tree; see
    /// [`Duals::lower_bound`](crate::Duals::lower_bound).
    pub fn lower_bound(&self) -> Rational {
        self.level.lower_bound(self.cuts.len())
    }
}
