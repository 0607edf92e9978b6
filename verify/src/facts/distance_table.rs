//! Every distance among the revealed vertices, for a game small enough to look at every pair.

use shapcast_metric::{Metric, Stop, Ticks, Vertex};

use super::spanning::Spanning;

/// Up to this many vertices, a whole row is read faster than a list of near ones is kept.
const SHORT_ROW: usize = 32;

/// A vertex, and its distance from the one that was asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Near {
    pub(crate) vertex: usize,
    pub(crate) distance: Ticks,
}

#[derive(Clone, Debug, Default)]
pub(super) struct DistanceTable {
    count: usize,
    /// The room for each row in `entries`.
    stride: usize,
    entries: Vec<Ticks>,
    balls: Vec<Ball>,
    spanning: Spanning,
}

/// The vertices closer than `radius` to some vertex, among the first `seen`.
#[derive(Clone, Debug, Default)]
struct Ball {
    radius: Ticks,
    seen: usize,
    members: Vec<Near>,
}

impl DistanceTable {
    /// Adds the vertices that it lacks.
    pub(super) fn fill(&mut self, metric: &dyn Metric, vertices: &[Vertex]) {
        if vertices.len() > self.stride {
            let stride = vertices.len().max(2 * self.stride).max(SHORT_ROW);
            self.widen(stride.min(metric.vertex_count()));
        }
        for (x, &v) in vertices.iter().enumerate().skip(self.count) {
            Stop::checkpoint();
            for (y, &w) in vertices[..x].iter().enumerate() {
                let distance = metric.distance(v, w);
                self.entries[x * self.stride + y] = distance;
                self.entries[y * self.stride + x] = distance;
            }
        }
        self.count = vertices.len();
    }

    fn widen(&mut self, stride: usize) {
        let mut entries = vec![0; stride * stride];
        for (x, row) in entries.chunks_exact_mut(stride).enumerate().take(self.count) {
            row[..self.count].copy_from_slice(self.row(x));
        }
        (self.entries, self.stride) = (entries, stride);
    }

    #[inline]
    pub(super) fn row(&self, x: usize) -> &[Ticks] {
        &self.entries[x * self.stride..][..self.count]
    }

    /// Visits the other vertices closer to `x` than `bound`, in order.
    #[inline]
    pub(super) fn each_near(&mut self, x: usize, bound: Ticks, mut visit: impl FnMut(Near)) {
        let consider = |near: Near| {
            if near.distance < bound && near.vertex != x {
                visit(near);
            }
        };
        if self.count <= SHORT_ROW {
            nears(self.row(x), 0).for_each(consider);
        } else {
            self.ball(x, bound).iter().copied().for_each(consider);
        }
    }

    /// At least the vertices closer to `x` than `bound`.
    fn ball(&mut self, x: usize, bound: Ticks) -> &[Near] {
        self.balls.resize_with(self.count, Ball::default);
        let mut ball = std::mem::take(&mut self.balls[x]);
        if ball.radius < bound {
            // Some room to spare, so that a bound that creeps up seldom needs a new ball.
            ball = Ball { radius: bound.saturating_add(bound / 4), ..Ball::default() };
        }
        let unseen = nears(self.row(x), ball.seen);
        ball.members.extend(unseen.filter(|near| near.distance < ball.radius));
        ball.seen = self.count;
        self.balls[x] = ball;
        &self.balls[x].members
    }

    /// The cost of a minimum spanning tree.
    pub(super) fn spanning_cost(&mut self) -> u128 {
        for x in self.spanning.vertex_count()..self.count {
            self.spanning.add_vertex(&self.entries[x * self.stride..][..x]);
        }
        self.spanning.cost()
    }
}

/// A row, from one vertex on.
#[inline]
fn nears(row: &[Ticks], first: usize) -> impl Iterator<Item = Near> + '_ {
    row[first..].iter().zip(first..).map(|(&distance, vertex)| Near { vertex, distance })
}
