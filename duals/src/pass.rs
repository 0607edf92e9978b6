//! One level's greedy pass over the revealed vertices.

use std::sync::Arc;

use shapcast_metric::{Metric, Neighbours, Stop, Ticks, Vertex};

#[derive(Clone, Debug, Default)]
pub(crate) struct Pass {
    /// The centre of each vertex passed so far, in reveal order.
    pub(crate) assigned: Vec<Vertex>,
    pub(crate) centres: Vec<Vertex>,
    /// With an index: for each vertex of the metric, the nearest centre that has claimed it, and how
    /// far that is. A vertex at the full radius is unclaimed.
    claims: Vec<Vertex>,
    claim_distances: Vec<Ticks>,
}

impl Pass {
    pub(crate) fn with_room(vertices: usize) -> Self {
        Self {
            assigned: Vec::with_capacity(vertices),
            centres: Vec::with_capacity(vertices),
            ..Self::default()
        }
    }

    /// Passes those of the `revealed` vertices that it has not passed yet. `gaps` may give, for the first
    /// of them, the distance to the nearest earlier one.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        revealed: &[Vertex],
        radius: Ticks,
        metric: &dyn Metric,
        gaps: &[Ticks],
        mut index: Option<&mut Index>,
    ) {
        for (rank, &v) in revealed.iter().enumerate().skip(self.assigned.len()) {
            match &mut index {
                Some(index) => self.push_by_index(v, radius, index),
                None if gaps.get(rank).is_some_and(|&gap| gap > radius) => self.push(v, None),
                None => self.push_by_scan(v, radius, metric),
            }
        }
    }

    /// The paper's procedure: look at every centre.
    fn push_by_scan(&mut self, v: Vertex, radius: Ticks, metric: &dyn Metric) {
        Stop::checkpoint();
        let near = self.centres.iter().map(|&centre| (metric.distance(v, centre), centre));
        // `min_by_key` keeps the first of equals, which is the earliest centre.
        let nearest = near.filter(|&(distance, _)| distance < radius).min_by_key(|near| near.0);
        self.push(v, nearest.map(|near| near.1));
    }

    /// The same result: each new centre claims the vertices around it before they are revealed.
    /// Centres are a radius apart, so their balls overlap little.
    fn push_by_index(&mut self, v: Vertex, radius: Ticks, index: &mut Index) {
        self.claims.resize(index.gaps.len(), v);
        self.claim_distances.resize(index.gaps.len(), radius);
        let claim = (self.claim_distances[v.index()] < radius).then(|| self.claims[v.index()]);
        if claim.is_none() && !index.is_alone(v, radius) {
            index.everyone.within(v, radius, |w, distance| {
                if distance < self.claim_distances[w.index()] {
                    self.claim_distances[w.index()] = distance;
                    self.claims[w.index()] = v;
                }
            });
        }
        self.push(v, claim);
    }

    fn push(&mut self, v: Vertex, centre: Option<Vertex>) {
        if centre.is_none() {
            self.centres.push(v);
        }
        self.assigned.push(centre.unwrap_or(v));
    }
}

/// Every vertex of the metric, revealed or not, ready to be searched.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    everyone: Neighbours,
    /// The distance from each vertex to the nearest other, once asked for.
    gaps: Vec<Option<Ticks>>,
}

impl Index {
    pub(crate) fn new(metric: Arc<dyn Metric>) -> Self {
        let count = metric.vertex_count();
        let mut everyone = Neighbours::new(metric);
        Vertex::all(count).for_each(|v| everyone.insert(v));
        Self { everyone, gaps: vec![None; count] }
    }

    /// Whether no other vertex is closer than `radius`. Such a vertex is a centre, and claims nothing.
    pub(crate) fn is_alone(&mut self, v: Vertex, radius: Ticks) -> bool {
        let gap = self.gaps[v.index()].get_or_insert_with(|| {
            let mut gap = Ticks::MAX;
            self.everyone.search(v, gap, |w, distance| {
                gap = if w == v { gap } else { distance };
                gap
            });
            gap
        });
        *gap >= radius
    }
}
