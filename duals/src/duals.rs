//! The family of duals, one for each level.

use std::collections::BTreeMap;
use std::sync::Arc;

use shapcast_metric::{Metric, Rational, Ticks, Vertex};

use crate::pass::{Index, Pass};
use crate::{Cut, Dual, Level};

/// For no more vertices than this, an index costs more than it saves.
const FEW_VERTICES: usize = 24;
/// A gap costs as much as a scan, which only a game that asks for many levels gets back.
const MEASURED_GAPS: usize = 64;

/// The duals of every level, over the vertices revealed so far.
///
/// Each level is its own greedy pass in reveal order: a vertex joins the nearest centre closer than
/// `2^(j-1)`, the earliest of equals, or else becomes a centre. Levels are not nested.
///
/// There are two ways to read them, with the same answers. [`Duals::at`] takes `&self` and builds a whole
/// level anew. [`Duals::cut`] and the others that take `&mut self` keep what they build, and so suit a
/// caller that asks after every new vertex.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_duals::metric::{Geometry, Points, Vertex};
/// use shapcast_duals::Duals;
///
/// let mut duals = Duals::new(Arc::new(Points::from_ticks(Geometry::Manhattan, [[0], [3], [8]])?));
/// duals.extend(Vertex::all(3));
/// let cuts: Vec<_> = duals.levels().map(|level| duals.at(level).cuts().len()).collect();
/// assert_eq!(cuts, [3, 3, 2, 2, 1]);
/// assert_eq!(duals.best().lower_bound(), 8.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Duals {
    metric: Arc<dyn Metric>,
    revealed: Vec<Vertex>,
    ranks: Vec<Option<u32>>,
    /// By radius, since all the levels up to 1 are one partition.
    passes: BTreeMap<Ticks, Pass>,
    index: Option<Index>,
    /// With no index, the distance from each of the first vertices to the nearest earlier one. It spares
    /// the low levels their scan.
    gaps: Vec<Ticks>,
}

impl Duals {
    /// No vertex revealed yet. Asks the metric only about revealed vertices.
    ///
    /// # Complexity
    /// A level with `k` centres takes `O(k)` distances for each vertex.
    pub fn new(metric: Arc<dyn Metric>) -> Self {
        let ranks = vec![None; metric.vertex_count()];
        Self {
            metric,
            revealed: Vec::with_capacity(ranks.len()),
            ranks,
            passes: BTreeMap::new(),
            index: None,
            gaps: Vec::new(),
        }
    }

    /// As [`Duals::new`], with the same answers, but by neighbour search over the whole metric.
    ///
    /// # Complexity
    /// A level takes one search for each centre. For `n` points, or a planar graph, that is about `n log n`.
    pub fn indexed(metric: Arc<dyn Metric>) -> Self {
        let index = (metric.vertex_count() > FEW_VERTICES).then(|| Index::new(metric.clone()));
        Self { index, ..Self::new(metric) }
    }

    /// Reveals a vertex, and says whether it is new.
    ///
    /// # Panics
    /// If the vertex is not of the metric.
    pub fn reveal(&mut self, v: Vertex) -> bool {
        let is_new = self.ranks[v.index()].is_none();
        if is_new {
            self.ranks[v.index()] = Some(self.revealed.len() as u32);
            if self.index.is_none() && self.revealed.len() < MEASURED_GAPS {
                let distances =
                    self.revealed.iter().map(|&earlier| self.metric.distance(v, earlier));
                self.gaps.push(distances.min().unwrap_or(Ticks::MAX));
            }
            self.revealed.push(v);
        }
        is_new
    }

    /// The revealed vertices, in order.
    pub fn revealed(&self) -> &[Vertex] {
        &self.revealed
    }

    /// The place of a vertex in [`Duals::revealed`].
    #[inline]
    pub fn rank(&self, v: Vertex) -> Option<usize> {
        self.ranks.get(v.index()).copied().flatten().map(|rank| rank as usize)
    }

    /// The levels that differ, in rising order: from 1 to the first that has a single cut. A lower level
    /// has the cuts of level 1, since distances are whole, and a higher one a single cut too.
    pub fn levels(&self) -> impl DoubleEndedIterator<Item = Level> + Clone + use<> {
        let distances = self.revealed.iter().map(|&v| self.metric.distance(self.revealed[0], v));
        let top = distances.max().and_then(Ticks::checked_ilog2).map_or(1, |log| log as i16 + 2);
        (1..=top).map(Level::new)
    }

    /// The dual of one level, over the vertices revealed so far.
    pub fn at(&self, level: Level) -> Dual {
        let mut pass = self.passes.get(&level.radius()).cloned().unwrap_or_default();
        pass.advance(
            &self.revealed,
            level.radius(),
            &*self.metric,
            &self.gaps,
            self.index.clone().as_mut(),
        );
        Dual::new(level, &self.revealed, &pass.assigned)
    }

    /// The dual with the greatest [lower bound](Dual::lower_bound) on the minimum spanning tree. Of
    /// equals it is the lowest of [`Duals::levels`].
    pub fn best(&self) -> Dual {
        let duals = self.levels().rev().map(|level| self.at(level));
        duals.max_by_key(Dual::lower_bound).expect("level 1 is always listed")
    }

    /// The cut of this level that holds `v`, or `None` if `v` is not revealed.
    pub fn cut(&mut self, level: Level, v: Vertex) -> Option<Cut> {
        let rank = self.rank(v)?;
        let is_alone = self.index.as_mut().is_some_and(|index| index.is_alone(v, level.radius()));
        let centre = if is_alone { v } else { self.pass(level, rank + 1).assigned[rank] };
        Some(Cut { level, centre })
    }

    /// The centres of a level, in reveal order.
    pub fn centres(&mut self, level: Level) -> &[Vertex] {
        &self.pass(level, self.revealed.len()).centres
    }

    /// The cuts of a level in the order of their centres, each with its vertices in reveal order.
    pub fn cuts(&mut self, level: Level) -> Vec<(Cut, Vec<Vertex>)> {
        self.pass(level, self.revealed.len());
        let dual = Dual::new(level, &self.revealed, &self.passes[&level.radius()].assigned);
        dual.cuts().map(|(cut, vertices)| (cut, vertices.to_vec())).collect()
    }

    /// What a level proves of the revealed vertices' minimum spanning tree, in ticks: it costs at least
    /// `k · 2^(j-2)` where there are `k ≥ 2` cuts. Zero where there are fewer.
    ///
    /// This is the paper's Lemma 5, corrected: a tour of the tree costs twice the tree and passes `k`
    /// centres that are `2^(j-1)` apart. The printed `2^(j-1) · (k - 1)` can exceed the tree's cost.
    pub fn lower_bound(&mut self, level: Level) -> Rational {
        level.lower_bound(self.centres(level).len())
    }

    /// The pass of a level, taken at least as far as the first `count` revealed vertices.
    fn pass(&mut self, level: Level, count: usize) -> &Pass {
        let radius = level.radius();
        let pass = self.passes.entry(radius).or_insert_with(|| Pass::with_room(FEW_VERTICES));
        pass.advance(
            &self.revealed[..count],
            radius,
            &*self.metric,
            &self.gaps,
            self.index.as_mut(),
        );
        pass
    }
}

/// Reveals each vertex in turn.
impl Extend<Vertex> for Duals {
    fn extend<I: IntoIterator<Item = Vertex>>(&mut self, vertices: I) {
        for v in vertices {
            self.reveal(v);
        }
    }
}
