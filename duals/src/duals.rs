//! The family of duals, one for each level.

use std::collections::BTreeMap;
use std::sync::Arc;

use shapcast_metric::{Metric, Rational, Ticks, Vertex};

use crate::pass::{Index, Pass};
use crate::{Cut, Level};

/// For no more vertices than this, an index costs more than it saves.
const FEW_VERTICES: usize = 24;

/// The duals of every level, over the vertices revealed so far.
///
/// Each level is its own greedy pass in reveal order: a vertex joins the nearest centre closer than
/// `2^(j-1)`, the earliest of equals, or else becomes a centre. Levels are not nested. A level is built
/// only as far as it is asked about, which is why questions take `&mut self`; the answers are those
/// of a level kept from the start.
#[derive(Clone, Debug)]
pub struct Duals {
    metric: Arc<dyn Metric>,
    revealed: Vec<Vertex>,
    ranks: Vec<Option<u32>>,
    /// By radius, since all the levels up to 1 are one partition.
    passes: BTreeMap<Ticks, Pass>,
    index: Option<Index>,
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
        let assigned = self.pass(level, self.revealed.len()).assigned.clone();
        let mut cuts = BTreeMap::new();
        for (&v, centre) in self.revealed.iter().zip(assigned) {
            let cut = cuts.entry(self.rank(centre)).or_insert((Cut { level, centre }, Vec::new()));
            cut.1.push(v);
        }
        cuts.into_values().collect()
    }

    /// What a level proves of the revealed vertices' minimum spanning tree, in ticks: it costs at least
    /// `k · 2^(j-2)` where there are `k ≥ 2` cuts. Zero where there are fewer.
    ///
    /// This is the paper's Lemma 5, corrected: a tour of the tree costs twice the tree and passes `k`
    /// centres that are `2^(j-1)` apart. The printed `2^(j-1) · (k - 1)` can exceed the tree's cost.
    pub fn lower_bound(&mut self, level: Level) -> Rational {
        let k = self.centres(level).len() as u64;
        if k < 2 {
            return Rational::ZERO;
        }
        let factor = if level.get() < 0 { Rational::new(1, 2) } else { Rational::from(2) };
        (0..level.get().unsigned_abs())
            .fold(Rational::new(k.into(), 4), |bound, _| &bound * &factor)
    }

    /// The pass of a level, taken at least as far as the first `count` revealed vertices.
    fn pass(&mut self, level: Level, count: usize) -> &Pass {
        let radius = level.radius();
        let pass = self.passes.entry(radius).or_insert_with(|| Pass::with_room(FEW_VERTICES));
        for &v in self.revealed[..count].iter().skip(pass.assigned.len()) {
            match &mut self.index {
                Some(index) => pass.push_by_index(v, radius, index),
                None => pass.push_by_scan(v, radius, &*self.metric),
            }
        }
        pass
    }
}
